package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

/** Inversions against an independent implementation, and across solvers and optimizers. */
class InverseAnswersTest {
    private static final String[] AUTOMATIC = {"inverse.weights=auto", "inverse.prior={kernel: gaussian}"};

    @TempDir
    Path folder;

    static Stream<Arguments> measured() throws IOException {
        return Expected.rows("measured")
                .flatMap(row ->
                        Stream.of("gauss-newton", "lbfgs", "gradient-descent").map(name -> arguments(row, name)));
    }

    static Stream<Expected> twins() throws IOException {
        return Expected.rows("twins");
    }

    @ParameterizedTest
    @MethodSource("measured")
    void everyOptimizerFindsTheMinimumOfMeasuredData(Expected expected, String optimizer) throws IOException {
        Settings summary =
                invert(expected.file(), "inverse.optimizer={type: " + optimizer + ", objective-tolerance: 1e-8}");
        double[] cost = Mfg.fields(folder).get("V").values();
        assertThat(summary.number("objective")).isCloseTo(expected.row().number("objective"), within(2e-6));
        assertThat(cost[0]).isCloseTo(expected.row().number("V-first-node"), within(2e-3));
        assertThat(DoubleStream.of(cost).max().orElseThrow())
                .isCloseTo(expected.row().number("V-max"), within(2e-3));
    }

    @ParameterizedTest
    @MethodSource("twins")
    void twinExperimentsHaveTheReferenceErrors(Expected expected) throws IOException {
        List<Settings> runs = seeds(expected.file(), expected.row().integer("seeds"));
        double margin = Mfg.fields(folder).containsKey("y") ? 1.5 : 2.5;
        for (String field : List.of("m", "u", "V")) {
            assertThat(median(runs, field))
                    .as(field)
                    .isLessThanOrEqualTo(margin * expected.row().number("median-errors." + field));
        }
        assertThat(runs).allSatisfy(run -> assertThat(run.integer("iterations")).isLessThanOrEqualTo(6));
    }

    @Test
    void theRecoveredCostDoesNotDependOnTheSolver() throws IOException {
        Path file = Mfg.example("paper/solver-comparison");
        invert(file);
        double[] flow = Mfg.fields(folder).get("V").values();
        for (String solver : List.of("newton", "policy")) {
            invert(file, "solver.type=" + solver);
            assertThat(Mfg.fields(folder).get("V").values()).as(solver).containsExactly(flow, within(1e-5));
        }
    }

    @Test
    void automaticWeightsBeatThePrintedError() throws IOException {
        List<Settings> runs = seeds(Mfg.example("paper/solver-comparison"), 5, AUTOMATIC);
        assertThat(median(runs, "V")).isLessThan(1.5e-3);
        assertThat(runs).allSatisfy(run -> assertThat(run.number("noise.cost")).isCloseTo(1e-3, withinPercentage(30)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{kernel: matern, smoothness: 1.5}", "auto"})
    void chosenWeightsCanBePinned(String prior) throws IOException {
        Path file = Mfg.example("paper/evolution-1d");
        Settings chosen = invert(file, "inverse.weights=auto", "inverse.prior=" + prior);
        double[] automatic = Mfg.fields(folder).get("V").values();
        invert(
                file,
                "inverse.weights=" + Documents.compactJson(chosen.get("weights")),
                "inverse.prior=" + Documents.compactJson(chosen.get("prior")));
        assertThat(Mfg.fields(folder).get("V").values()).containsExactly(automatic, within(1e-5));
    }

    @ParameterizedTest
    @MethodSource("twins")
    @Tag("slow")
    void automaticWeightsAreNoWorseThanThePapers(Expected expected) throws IOException {
        int count = Math.min(5, expected.row().integer("seeds"));
        assertThat(median(seeds(expected.file(), count, AUTOMATIC), "V"))
                .isLessThanOrEqualTo(median(seeds(expected.file(), count), "V"));
    }

    @ParameterizedTest
    @MethodSource("twins")
    @Tag("slow")
    void gaussNewtonNeedsFarFewerIterationsThanGradientDescent(Expected expected) throws IOException {
        assertThat(invert(expected.file(), "inverse.optimizer.type=gradient-descent")
                        .integer("iterations"))
                .isGreaterThan(5 * invert(expected.file()).integer("iterations"));
    }

    private Settings invert(Path file, String... settings) throws IOException {
        Mfg.run(file, folder, settings).exits(0);
        return Mfg.summary(folder).section("inverse");
    }

    private List<Settings> seeds(Path file, int count, String... settings) throws IOException {
        List<Settings> runs = new ArrayList<>();
        for (int seed = 1; seed <= count; seed++) {
            runs.add(invert(
                    file,
                    Stream.concat(Stream.of(settings), Stream.of("seed=" + seed))
                            .toArray(String[]::new)));
        }
        return runs;
    }

    private static double median(List<Settings> runs, String field) {
        return runs.stream()
                .mapToDouble(run -> run.number("errors." + field))
                .sorted()
                .toArray()[runs.size() / 2];
    }
}
