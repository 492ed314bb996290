package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Speeds that have no bound in a vacuum, or no slope at rest. */
class VacuumTest {
    private static final String CROWD = """
            grid: {points: [100], boundary: %s}
            time: {horizon: 1, steps: 30}
            model:
              viscosity: %s
              hamiltonian: {congestion: %s}
              coupling: [{type: local, formula: %s}]
              cost: 3*sin(2*pi*x + 3.2)
              initial-density: %s
              terminal-value: 2*(1 - cos(2*pi*(x - 0.7)))
            """;

    @TempDir
    Path folder;

    /** The twin's congestion stays positive, and differs only where there is nobody. */
    @ParameterizedTest
    @CsvSource({
        "periodic, 0.05, 0.5, m, exp(-(x - 0.25)^2/0.05), hrf",
        "wall, 0.001, 0.5, m, 1 + 0.8*cos(2*pi*x), hrf",
        "wall, 0.005, 0.3, 0.1*m, abs(x - 0.25) < 0.17, hrf",
        "wall, 0.001, 0.5, 0.1*m, exp(-(x - 0.25)^2/0.01), newton"
    })
    void congestionThatVanishesWithTheDensityIsSolved(
            String boundary, double viscosity, double power, String coupling, String crowd, String solver)
            throws IOException {
        run(CROWD.formatted(boundary, viscosity, "m^" + power, coupling, crowd), "own", "solver.type=" + solver)
                .exits(0);
        assertThat(Mfg.summary(folder.resolve("own")).integer("iterations")).isLessThanOrEqualTo(50);
        run(CROWD.formatted(boundary, viscosity, "(1e-7 + m)^" + power, coupling, crowd), "twin")
                .exits(0);
        assertThat(Mfg.fields(folder.resolve("own")).get("m").values())
                .containsExactly(Mfg.fields(folder.resolve("twin")).get("m").values(), within(1e-3));
    }

    @Test
    void oneThatVanishesTooFastIsNamedWithItsCure() throws IOException {
        String crowd = "exp(-(x - 0.25)^2/0.01)";
        assertThat(run(CROWD.formatted("wall", 0.001, "m", "m^2", crowd), "own")
                        .exits(1)
                        .out())
                .contains("speeds grow without bound", "0.01 + m");
        run(CROWD.formatted("wall", 0.001, "0.01 + m", "m^2", crowd), "twin").exits(0);
    }

    /** Nothing depends on y, so the game is the one on a line. A last bit of u along y would be a speed of 1e-6. */
    @ParameterizedTest
    @ValueSource(strings = {"hrf", "newton"})
    void aSymmetryIsKeptToTheLastBit(String solver) throws IOException {
        String game = """
                grid: {points: %s, boundary: wall}
                model:
                  viscosity: 0.1
                  hamiltonian: {exponent: 1.4}
                  coupling: [{type: local, formula: m}]
                  cost: sin(2*pi*x)
                """;
        run(game.formatted("[12, 10]"), "plane", "solver.type=" + solver).exits(0);
        run(game.formatted("[12]"), "line", "solver.type=" + solver).exits(0);
        assertThat(Mfg.summary(folder.resolve("plane")).number("lambda"))
                .isCloseTo(Mfg.summary(folder.resolve("line")).number("lambda"), within(1e-9));
    }

    /** At a flat u such a speed has no slope to follow. */
    @Test
    void newtonLeavesAFlatStartUnderALowExponent() throws IOException {
        String game = """
                grid: {points: [16], size: [2]}
                model:
                  viscosity: 0.1
                  hamiltonian: {exponent: 1.3}
                  coupling: [{type: local, formula: tanh(m)}]
                  cost: exp(-30*(x/2 - 0.4)^2)
                """;
        run(game, "newton", "solver.type=newton").exits(0);
        run(game, "hrf").exits(0);
        assertThat(Mfg.summary(folder.resolve("newton")).number("lambda"))
                .isCloseTo(Mfg.summary(folder.resolve("hrf")).number("lambda"), within(1e-9));
    }

    private Mfg run(String game, String name, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve(name + ".yaml"), game), folder.resolve(name), settings);
    }
}
