package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Animals in a quadratic well, who move as an exact Ornstein-Uhlenbeck process with a relaxation time of 2 hours. */
class CollarsTest {
    private static final String RANGE = """
            grid: {points: [60], size: [2400], origin: [-200], boundary: wall}
            model:
              parameters: {k: 0.25}
              viscosity: 20000
              scheme: centered
              cost: k/2*(x - 1000)^2
            inverse:
              recover-cost: false
              density-data: {file: fixes.csv, kind: trajectories}
              unknowns: {k: {guess: 0.15, min: 0}}
            """;

    @TempDir
    Path folder;

    private Mfg fit(IntToDoubleFunction interval, String... settings) throws IOException {
        Random random = new Random(3);
        StringBuilder rows = new StringBuilder("id,t,x\n");
        for (int id = 0; id < 60; id++) {
            double time = 0;
            double offset = 200 * random.nextGaussian();
            for (int fix = 0; fix < 200; fix++) {
                rows.append(id + "," + time + "," + (1000 + offset) + "\n");
                double kept = Math.exp(-interval.applyAsDouble(fix) / 2);
                time += interval.applyAsDouble(fix);
                offset = kept * offset + 200 * Math.sqrt(1 - kept * kept) * random.nextGaussian();
            }
        }
        Files.writeString(folder.resolve("fixes.csv"), rows);
        return Mfg.run(Files.writeString(folder.resolve("case.yaml"), RANGE), folder.resolve("run"), settings)
                .exits(0);
    }

    private void findsTheWell() throws IOException {
        double error = Mfg.summary(folder.resolve("run")).number("inverse.uncertainty.parameters.k");
        assertThat(error).isLessThan(0.04);
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.parameters.k"))
                .isCloseTo(0.25, within(2.5 * error));
    }

    @ParameterizedTest
    @CsvSource({"0.05, false", "2, true", "12, true"})
    void fixesFarApartShowNoVelocity(double hours, boolean named) throws IOException {
        assertThat(fit(fix -> hours).err().contains("too far apart in time")).isEqualTo(named);
        findsTheWell();
    }

    @Test
    void anOutageIsUnobserved() throws IOException {
        assertThat(fit(fix -> fix == 80 ? 200 : 0.1).err()).doesNotContain("gaps");
        findsTheWell();
    }

    @Test
    void anOutageInAHeadCountIsNamed() throws IOException {
        assertThat(fit(fix -> fix == 80 ? 20 : 0.1, "model.mass=60").err()).contains("50% of the tracked time");
    }
}
