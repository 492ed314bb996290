package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Speeds that leave rest steeply, where the last bit of u outweighs any tolerance, or only beyond a threshold. */
class SteepSpeedTest {
    private static final String GAME = """
            grid: {points: [48], boundary: wall}
            time: {horizon: 1, steps: 24}
            model:
              viscosity: 0.3
              hamiltonian: {exponent: 1.2}
              coupling: [{type: local, formula: m^2}]
              initial-density: 1 + 0.3*cos(2*pi*x)
            """;

    @TempDir
    Path folder;

    private Mfg run(String game, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("case.yaml"), game), folder.resolve("run"), settings);
    }

    @Test
    void theFailureComesSoonAndNamesACureThatWorks() throws IOException {
        assertThat(run(GAME).exits(1).out()).contains("rises so steeply from rest", "a^6 + 0.001*a^2");
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThan(80);
        run(GAME, "model.hamiltonian={type: control, controls: {a: {}}, velocity: [a], running-cost: a^6 + 0.001*a^2}")
                .exits(0);
    }

    @Test
    void aSpeedTooSteepToComeNearIsNamedToo() throws IOException {
        assertThat(run(GAME, "model.hamiltonian.exponent=1.1", "grid.points=[24]", "time.steps=6")
                        .exits(1)
                        .out())
                .contains("rises so steeply from rest");
    }

    /** One face, at the bottom of the well, holds the whole residual. */
    @Test
    void aFailedSolveEndsOnItsLeastResidual() throws IOException {
        String game = """
                grid: {points: [48], boundary: wall}
                model:
                  viscosity: 0.05
                  hamiltonian: {exponent: 1.25}
                  coupling: [{type: local, formula: m}]
                  cost: 3*(sin(2*pi*x + 2.0) + 0.5*cos(4*pi*x + 4.3))
                """;
        assertThat(run(game).exits(1).out()).contains("rounding errors bar");
        double[] history = Files.readAllLines(folder.resolve("run/history.csv")).stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[1]))
                .toArray();
        assertThat(history)
                .hasSizeLessThan(100)
                .endsWith(DoubleStream.of(history).min().orElseThrow());
    }

    /** Who pays a fee for moving stays put over a range of slopes, and the Jacobian must know it. */
    @ParameterizedTest
    @CsvSource({"a, 0", "a, 1", "a - 0.2*x, 0.05"})
    void aKinkInTheRunningCostKeepsNewtonsSpeed(String velocity, double discount) throws IOException {
        String game = """
            grid: {points: [64], origin: [-2], size: [4], boundary: wall}
            model:
              viscosity: 0.002
              discount: %s
              coupling: [{type: local, formula: m}]
              cost: x^2
              hamiltonian: {type: control, controls: {a: {}}, velocity: [%s], running-cost: a^2 + 0.2*abs(a)}
            """;
        run(game.formatted(discount, velocity)).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThan(20);
    }
}
