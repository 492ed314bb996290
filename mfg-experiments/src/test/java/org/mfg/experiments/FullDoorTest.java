package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;

/** Counts before a door of unknown capacity. A slow crowd that just fills a wide door fits them as a fast one that queues at a narrow door does. */
class FullDoorTest {
    private static final int CELLS = 24;
    private static final double CELL = 0.5;
    private static final double STEP = 2;

    private static final String CORRIDOR = """
            grid: {points: [24], size: [12], boundary: wall}
            time: {horizon: 24, steps: 12}
            model:
              parameters: {q: 4.8}
              mass: 80
              viscosity: 0.2
              coupling: [{type: local, formula: 0.05*m}]
              cost: 2 + 0.6*sin(0.5*x + 1)
              initial-density: x < 4
              terminal-value: 60
              exits: [{where: x > 11.999, capacity: q}]
            """;

    @TempDir
    Path folder;

    private static long poisson(Random random, double mean) {
        return DoubleStream.iterate(
                        random.nextExponential(), time -> time < mean, time -> time + random.nextExponential())
                .count();
    }

    private Path counts(double[] density, int seed) throws IOException {
        Random random = Seeds.random(seed);
        List<String> rows = new ArrayList<>(List.of("t,x,value"));
        for (int i = CELLS; i < density.length; i++) {
            rows.add(STEP * Math.floorDiv(i, CELLS) + "," + CELL * (i % CELLS + 0.5) + ","
                    + poisson(random, CELL * density[i]));
        }
        return Files.write(folder.resolve("counts.csv"), rows);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 10, 16})
    void theBarsAndTheDrawsReachAHigherCost(int seed) throws IOException {
        Path game = Files.writeString(folder.resolve("case.yaml"), CORRIDOR);
        Mfg.run(game, folder.resolve("truth")).exits(0);
        double truth = Vectors.mean(Mfg.fields(folder.resolve("truth")).get("V").values());
        Path counts = counts(Mfg.fields(folder.resolve("truth")).get("m").values(), seed);

        Path fit = folder.resolve("fit");
        Mfg.run(
                        game,
                        fit,
                        "inverse={uncertainty: true, unknowns: {q: {guess: 3.6, min: 0}}}",
                        "inverse.density-data={kind: counts, file: " + counts + "}")
                .exits(0);
        double[] draws = Mfg.fields(fit).get("draws_V").values();
        double highest = IntStream.range(0, draws.length / CELLS)
                .mapToDouble(k -> Vectors.sum(draws, k * CELLS, (k + 1) * CELLS) / CELLS)
                .max()
                .orElseThrow();
        assertThat(Vectors.mean(Mfg.fields(fit).get("V").values()))
                .isCloseTo(truth, within(2 * Mfg.summary(fit).number("inverse.uncertainty.V-mean")));
        assertThat(highest).isGreaterThan(truth);
    }
}
