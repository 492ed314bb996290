package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Under an exponent near 1, the last bit of u moves the speed at rest by far more than any tolerance. */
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
        assertThat(run(GAME).exits(1).out()).contains("rises so steeply from rest", "a small square");
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThan(80);
        run(GAME, "model.hamiltonian={type: control, controls: {a: {}}, velocity: [a], running-cost: a^6 + 0.001*a^2}")
                .exits(0);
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
}
