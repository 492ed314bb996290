package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/** The constant in V where a steady flow shows it well. */
class ConstantTest {
    private static final String ROOM = """
            grid: {points: [14, 9], size: [6, 3.2], boundary: wall}
            model:
              viscosity: 0.15
              coupling: [{type: local, formula: 0.1*m}]
              cost: 1 + 0.6*exp(-((x - 3)^2 + (y - 1.5)^2)/0.8)
              exits: [{where: x > 5.999 and y < 1.2}]
              entrances: [{where: x < 0.5, rate: 4}]
            inverse:
              uncertainty: true
              density-data: {sample: 50, at: anywhere, noise: 0.05}
            """;

    private static final String CORRIDOR = """
            grid: {points: [24, 6], size: [12, 1.8], boundary: wall}
            model:
              viscosity: 0.15
              coupling: [{type: local, formula: 0.1*m}]
              cost: 0.6 + 0.3*sin(x/2) + 0.3*(y - 1.1)^2
              exits: [{where: x > 11.999}]
              entrances: [{where: x < 0.5, rate: 2}]
            inverse:
              density-data: {sample: 60, at: anywhere, noise: 0.02}
            """;

    @TempDir
    Path folder;

    private Path fit(String game, int seed) throws IOException {
        Path out = folder.resolve("seed" + seed);
        Mfg.run(Files.writeString(folder.resolve("game.yaml"), game), out, "seed=" + seed)
                .exits(0);
        return out;
    }

    @Test
    void theBarsHoldTheTruthAndAreAboutAsWideAsTheErrors() throws IOException {
        double[] scores = {};
        for (int seed = 1; seed <= 5; seed++) {
            Map<String, NdArray> fields = Mfg.fields(fit(ROOM, seed));
            double[] off = Vectors.plus(
                    fields.get("V").values(), -1, fields.get("V_true").values());
            double[] bars = fields.get("V_std").values();
            scores = Vectors.concat(
                    scores,
                    IntStream.range(0, off.length)
                            .mapToDouble(i -> off[i] / bars[i])
                            .toArray());
        }
        assertThat(Vectors.rms(scores)).isBetween(0.45, 1.1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 9})
    void aTallKernelDoesNotStandInForIt(int seed) throws IOException {
        assertThat(Mfg.summary(fit(CORRIDOR, seed)).number("inverse.prior.mean"))
                .isGreaterThan(0.5);
    }
}
