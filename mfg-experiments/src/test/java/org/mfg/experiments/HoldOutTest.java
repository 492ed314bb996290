package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.yaml.Settings;

class HoldOutTest {
    private static final Path LINE = Path.of("src/test/resources/faults/line.yaml");

    @TempDir
    Path folder;

    @Test
    void theScoreIsTheErrorOnRowsThatTheFitNeverSaw() throws IOException {
        List<String> rows = Files.readAllLines(LINE.resolveSibling("line-m.csv"));
        Predicate<String> held = row -> row.startsWith("0.4") || row.startsWith("0.5");
        Path cut = Files.write(
                folder.resolve("cut.csv"), rows.stream().filter(held.negate()).toList());
        Mfg.run(LINE, folder.resolve("cut"), "inverse.density-data.file=" + cut).exits(0);
        Mfg.run(LINE, folder.resolve("held"), "inverse.hold-out=x >= 0.4 and x < 0.6")
                .exits(0);
        assertThat(Mfg.fields(folder.resolve("held")).get("V").values())
                .isEqualTo(Mfg.fields(folder.resolve("cut")).get("V").values());

        ToDoubleFunction<String> value = row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1));
        double mean = rows.stream()
                .skip(1)
                .filter(held.negate())
                .mapToDouble(value)
                .average()
                .orElseThrow();
        double[] gaps = rows.stream()
                .filter(held)
                .mapToDouble(value)
                .map(seen -> seen - mean)
                .toArray();
        Settings scores = Mfg.summary(folder.resolve("held")).section("inverse.validation");
        assertThat(scores.integer("held-out")).isEqualTo(gaps.length);
        assertThat(scores.number("density.uniform")).isCloseTo(Vectors.rms(gaps), within(1e-12));
        assertThat(scores.number("density.model")).isLessThan(scores.number("density.smoothing"));
    }

    @Test
    void outliersSpoilNeitherTheScoreNorTheRivals() throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(LINE.resolveSibling("line-m.csv")));
        Mfg.run(LINE, folder.resolve("clean"), "inverse.hold-out=x >= 0.4 and x < 0.6")
                .exits(0);
        rows.addAll(List.of("0.501,0.2,9999", "0.801,0.2,-999"));
        Path dirty = Files.write(folder.resolve("dirty.csv"), rows);

        Mfg run = Mfg.run(
                LINE,
                folder.resolve("dirty"),
                "inverse.hold-out=x >= 0.4 and x < 0.6",
                "inverse.density-data={file: " + dirty + ", outliers: true}");

        assertThat(run.exits(0).err())
                .contains("leaves out 1 outlier: row " + (rows.size() - 1))
                .doesNotContain("loses");
        for (String score : List.of("model", "uniform", "smoothing")) {
            String key = "inverse.validation.density." + score;
            assertThat(Mfg.summary(folder.resolve("dirty")).number(key))
                    .isCloseTo(Mfg.summary(folder.resolve("clean")).number(key), withinPercentage(10));
        }
    }

    /** The model is too viscous for the peak, and takes all of it for outliers. */
    @Test
    void aCrowdThatTheModelMissesIsNotScoredAway() throws IOException {
        Files.write(
                folder.resolve("peak.csv"),
                Stream.concat(
                                Stream.of("x,value"),
                                IntStream.range(0, 200)
                                        .mapToObj(i -> (i + 0.5) / 200 + ","
                                                + (0.9
                                                        + 0.003 * Math.sin(i * i)
                                                        + 4 * Math.exp(-Math.pow((i - 130) / 2.8, 2)))))
                        .toList());
        Path game = Files.writeString(folder.resolve("peak.yaml"), """
        grid: {points: [200], boundary: wall}
        model: {parameters: {c: 0}, viscosity: 0.5, cost: c*x}
        inverse:
          recover-cost: false
          density-data: {file: peak.csv, outliers: true}
          unknowns: {c: {guess: 0.5}}
          hold-out: {share: 0.25}
        """);

        assertThat(Mfg.run(game, folder.resolve("run")).err())
                .contains("the model loses to smoothing")
                .doesNotContain("add 'scale");
    }

    @Test
    void copiesOfARowAreHeldOutTogether() throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(LINE.resolveSibling("line-m.csv")));
        rows.addAll(List.copyOf(rows.subList(1, rows.size())));
        Path twice = Files.write(folder.resolve("twice.csv"), rows);

        Mfg.run(LINE, folder.resolve("once"), "inverse.hold-out={share: 0.25}").exits(0);
        Mfg.run(LINE, folder.resolve("twice"), "inverse.hold-out={share: 0.25}", "inverse.density-data.file=" + twice)
                .exits(0);

        String key = "inverse.validation.density.smoothing";
        assertThat(Mfg.summary(folder.resolve("twice")).number(key))
                .isCloseTo(Mfg.summary(folder.resolve("once")).number(key), within(1e-12));
    }

    /** Were equal counts taken for copies, a place would lose all its zeros at once. */
    @Test
    void equalCountsAreHeldOutOneByOne() throws IOException {
        Path counts = Files.write(
                folder.resolve("counts.csv"),
                Stream.concat(
                                Stream.of("x,t,count"),
                                IntStream.range(0, 400)
                                        .mapToObj(i -> i % 4 / 4.0 + ",0.5," + (i < 360 ? 0 : 1 + i / 390)))
                        .toList());
        Mfg.run(
                        LINE,
                        folder.resolve("run"),
                        "inverse.hold-out={share: 0.25}",
                        "inverse.density-data={kind: counts, file: " + counts + "}")
                .exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("inverse.validation.held-out"))
                .isEqualTo(100);
    }

    @Test
    void aModelThatLosesSaysSo() throws IOException {
        Mfg run = Mfg.run(LINE, folder, "inverse.hold-out={share: 0.25}", "inverse.weights={alpha: 1e6}");
        assertThat(run.exits(0).err()).contains("the model loses to smoothing");
        assertThat(Mfg.summary(folder).integer("inverse.validation.held-out")).isEqualTo(25);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.4})
    void aShareOfPositionsLeavesTheNumberOfIndividuals(double mass) throws IOException {
        Mfg.run(
                        Mfg.example("herd/herd"),
                        folder,
                        "inverse.hold-out={share: 0.3}",
                        "inverse.uncertainty=false",
                        "model.mass=" + mass)
                .exits(0);
        Settings inverse = Mfg.summary(folder).section("inverse");
        assertThat(inverse.number("individuals")).isCloseTo(260, within(1.0));
        assertThat(inverse.number("validation.density.model")).isLessThan(inverse.number("validation.density.uniform"));
    }

    @Test
    void theRivalsReachAcrossTheSeamOfAPeriodicAxis() throws IOException {
        double[] scores = new double[2];
        for (int turn = 0; turn < 2; turn++) {
            int shift = 7 * turn;
            Path data = Files.writeString(
                    folder.resolve("ring.csv"),
                    IntStream.range(0, 20)
                            .mapToObj(i -> (i + shift) % 20 / 20.0 + "," + (1 + 0.4 * Math.sin(Math.PI * i / 10 + 0.3)))
                            .collect(Collectors.joining("\n", "x,value\n", "\n")));
            Path game = Files.writeString(folder.resolve("ring.yaml"), """
                    grid: {points: [20]}
                    model: {viscosity: 0.1, coupling: [{type: local, formula: m}]}
                    inverse: {density-data: {file: %s, noise: 0.02}, hold-out: %s < x < %s}
                    """.formatted(
                            data.getFileName(), (shift - 0.5) / 20, (shift + 2.5) / 20));
            Mfg.run(game, folder.resolve("turn" + turn)).exits(0);
            scores[turn] = Mfg.summary(folder.resolve("turn" + turn)).number("inverse.validation.density.smoothing");
        }
        assertThat(scores[0]).isPositive().isCloseTo(scores[1], within(1e-12));
    }
}
