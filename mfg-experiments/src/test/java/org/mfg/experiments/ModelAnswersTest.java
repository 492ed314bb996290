package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** The models of the gallery against an independent implementation, their closed forms, and published numbers. */
class ModelAnswersTest {
    @TempDir
    Path folder;

    static Stream<Expected> models() throws IOException {
        return Expected.models();
    }

    private Map<String, NdArray> solve(String model, String... settings) throws IOException {
        Mfg.forward(Mfg.example("models/" + model), folder, settings).exits(0);
        return Mfg.fields(folder);
    }

    private double summary(String key) throws IOException {
        return Mfg.summary(folder).number(key);
    }

    @ParameterizedTest
    @MethodSource("models")
    void agreesWithTheReference(Expected expected) throws IOException {
        expected.forward(folder).exits(0);
        compare(expected.row());
    }

    @ParameterizedTest
    @MethodSource("models")
    @Tag("slow")
    void everySolverAgreesOrRefuses(Expected expected) throws IOException {
        for (String solver : List.of("hrf", "newton", "policy")) {
            Mfg result = expected.forward(folder, "solver.type=" + solver);
            if ("policy".equals(solver) && !expected.toString().matches(".*(queue|evacuation|counterflow|traffic).*")) {
                result.isRefused("solver.type", "policy iteration cannot");
            } else {
                result.exits(0);
                compare(expected.row());
            }
        }
    }

    private void compare(Settings row) throws IOException {
        Map<String, NdArray> fields = Mfg.fields(folder);
        for (String key : List.of("max-density", "mean-value", "exits", "aggregates")) {
            for (Map.Entry<String, Object> entry :
                    (row.has(key) ? row.section(key).values() : Map.<String, Object>of()).entrySet()) {
                double wanted = ((Number) entry.getValue()).doubleValue();
                double found = switch (key) {
                    case "max-density" -> Expected.maxDensity(fields, entry.getKey());
                    case "mean-value" -> Expected.meanValue(fields, entry.getKey());
                    case "exits" -> summary("exits." + entry.getKey() + ".out");
                    default -> summary("aggregates." + entry.getKey());
                };
                assertThat(found)
                        .as("%s %s", key, entry.getKey())
                        .isCloseTo(wanted, within(1e-6 * Math.max(1, Math.abs(wanted))));
            }
        }
    }

    @FunctionalInterface
    private interface Gap {
        double at(int refinement) throws IOException;
    }

    private static void assertFirstOrder(Gap error) throws IOException {
        assertThat(error.at(1) / error.at(2)).isCloseTo(2, within(0.25));
    }

    @Test
    void aQueueApproachesItsClosedForm() throws IOException {
        double k = 1 / (Math.sqrt(2) * 0.25);
        DoubleUnaryOperator phi = x -> Math.cosh(k * x) / Math.cosh(k);
        // The integral of s / phi^2.
        DoubleUnaryOperator integral =
                s -> Math.pow(Math.cosh(k), 2) * (s * Math.tanh(k * s) / k - Math.log(Math.cosh(k * s)) / (k * k));
        Map<String, DoubleUnaryOperator> exact = Map.of(
                "u",
                x -> -0.5 * Math.log(phi.applyAsDouble(x)),
                "m",
                x -> Math.pow(phi.applyAsDouble(x), 2)
                        / 0.25
                        * (integral.applyAsDouble(1) - integral.applyAsDouble(x)));
        for (Map.Entry<String, DoubleUnaryOperator> field : exact.entrySet()) {
            assertFirstOrder(n -> {
                Map<String, NdArray> fields = solve("queue", "grid.points=[" + 200 * n + "]");
                double[] x = fields.get("x").values();
                return IntStream.range(0, x.length)
                        .mapToDouble(i -> Math.abs(fields.get(field.getKey()).values()[i]
                                - field.getValue().applyAsDouble(x[i])))
                        .max()
                        .orElseThrow();
            });
        }
    }

    @Test
    void transportApproachesTheWassersteinDistance() throws IOException {
        assertFirstOrder(n -> 2
                        * Expected.meanValue(
                                solve(
                                        "transport",
                                        "grid.points=[" + 32 * n + "]",
                                        "time.steps=" + 16 * n,
                                        "model.terminal-coupling[0].formula=1e5*ln(m)"),
                                "")
                - 1.0 / 120);
    }

    @Test
    void systemicRiskApproachesItsRiccatiEquation() throws IOException {
        // eta' = (eta - upper)(eta - lower), with eta(1) = 1.
        double root = Math.sqrt(1.5 * 1.5 + 1.25);
        double ratio = (1 - (root - 1.5)) / (1 + root + 1.5) * Math.exp(-2 * root);
        double eta = (root - 1.5 + ratio * (root + 1.5)) / (1 - ratio);
        assertFirstOrder(n -> {
            double[] u = solve("systemic-risk", "grid.points=[" + (90 * n + 1) + "]", "time.steps=" + 20 * n)
                    .get("u")
                    .values();
            return 2 * (u[60 * n] - u[45 * n]) / Math.pow(90.0 * n / (90 * n + 1), 2) - eta;
        });
    }

    @Test
    void theMeanHoldingApproachesItsLinearEquation() throws IOException {
        // 0.4 E'' + 0.4 E' - 0.2 E = 0, with E(0) = 10 and 0.2 E'(5) + 2.5 E(5) = 0.
        double up = (Math.sqrt(3) - 1) / 2;
        double down = -up - 1;
        double share = -(0.2 * down + 2.5) / (0.2 * up + 2.5) * Math.exp(5 * (down - up));
        double atOne = 10 * (share * Math.exp(up) + Math.exp(down)) / (share + 1);
        assertFirstOrder(n -> solve("trade-crowding", "grid.points=[" + 100 * n + "]", "time.steps=" + 25 * n)
                        .get("aggregate_holding")
                        .values()[5 * n - 1]
                - atOne);
    }

    @Test
    void oscillatorsSynchronizeAboveTheThresholdIfTheGuessSaysSo() throws IOException {
        double[] squares = new double[3];
        double[] kappas = {0.97, 1.01, 1.02};
        for (int i = 0; i < 3; i++) {
            solve("kuramoto", "model.scheme=centered", "model.parameters.kappa=" + kappas[i]);
            squares[i] = Math.pow(summary("aggregates.order"), 2) + Math.pow(summary("aggregates.phase"), 2);
        }
        assertThat(squares[0]).isLessThan(1e-14);
        assertThat(1.01 - 0.01 * squares[1] / (squares[2] - squares[1])).isCloseTo(1, within(2e-3));

        assertThat(Mfg.forward(
                                Mfg.example("models/kuramoto"),
                                folder,
                                "aggregates.order.guess=0",
                                "aggregates.shown.integral=x")
                        .exits(0)
                        .err())
                .contains("uniqueness is not assured", "aggregates.order.guess")
                .doesNotContain("shown");
        assertThat(summary("aggregates.order")).isCloseTo(0, within(1e-9));
    }

    @Test
    void aiyagarisRateIsThePublishedOne() throws IOException {
        solve("aiyagari");
        assertThat(summary("aggregates.rate")).isCloseTo(0.0460598, within(5e-8));
        assertThat(Mfg.summary(folder).text("solver")).isEqualTo("newton");
    }

    @ParameterizedTest
    @CsvSource({"huggett, rate, -0.2, 0.049", "aiyagari, capital, 0.1, 3"})
    void anEconomyForgetsItsGuess(String model, String price, double low, double high) throws IOException {
        for (String cost : List.of("-ln(c)", "c^-0.5/0.5", "c^-4/4")) {
            double[] found = new double[2];
            for (int i = 0; i < 2; i++) {
                solve(
                        model,
                        "model.hamiltonian.running-cost=" + cost,
                        "aggregates." + price + ".guess=" + (i == 0 ? low : high));
                found[i] = summary("aggregates." + price);
            }
            assertThat(found[0]).as(cost).isCloseTo(found[1], within(1e-8));
        }
    }

    @Test
    void aTransitionLeadsFromOneStationaryEconomyToTheOther() throws IOException {
        String[] grid = {"grid.points=[200]", "grid.size=[3]", "model.parameters.A=0.1"};
        double[] before = solve("aiyagari", grid).get("m_low").values();
        grid[2] = "model.parameters.A=0.11";
        solve("aiyagari", grid);
        Settings after = Mfg.summary(folder).section("aggregates");

        Map<String, NdArray> path = solve("transition");
        assertThat(Arrays.copyOf(path.get("m_low").values(), 200)).containsExactly(before, within(1e-8));
        assertThat(path.get("aggregate_rate").values()[0]).isGreaterThan(0.05);
        assertThat(summary("aggregates.rate")).isCloseTo(after.number("rate"), within(1e-5));
        assertThat(summary("aggregates.wage")).isCloseTo(after.number("wage"), within(1e-5));
    }

    /** Savings do not move the income, whose chain of births and deaths has its stationary law in closed form. */
    @Test
    void aDiffusingIncomeKeepsItsOwnLaw() throws IOException {
        Map<String, NdArray> fields = solve("income");
        double[] y = fields.get("y").values();
        double h = y[1] - y[0];
        IntToDoubleFunction share = j -> IntStream.range(0, 120)
                .mapToDouble(i -> fields.get("m").values()[i * y.length + j])
                .sum();
        for (int j = 0; j + 1 < y.length; j++) {
            double up = Math.max(0, 0.3 * (1 - y[j])) + 0.02 * y[j] * y[j] / h;
            double down = Math.max(0, 0.3 * (y[j + 1] - 1)) + 0.02 * y[j + 1] * y[j + 1] / h;
            assertThat(share.applyAsDouble(j + 1) / share.applyAsDouble(j))
                    .isCloseTo(up / down, withinPercentage(1e-5));
        }
    }

    @Test
    void peopleInsideAndOutAddUpToThoseWhoCame() throws IOException {
        solve("counterflow");
        double came = IntStream.rangeClosed(1, 16)
                .mapToDouble(k -> 1.25 * (1 + 2 * Math.exp(-1.25 * k / 10)))
                .sum();
        assertThat(summary("inside") + summary("exits.left.out") + summary("exits.right.out"))
                .isCloseTo(came, within(1e-9));
    }

    @Test
    void aFullGatePassesItsCapacity() throws IOException {
        Map<String, NdArray> fields = solve("bottleneck");
        assertThat(summary("half-out")).isCloseTo(37.5 / 1.15, within(1e-6));
        assertThat(Arrays.stream(fields.get("toll_gate").values())
                        .skip(23)
                        .max()
                        .orElseThrow())
                .isLessThan(1e-9);
    }

    @Test
    void twoHalvesAreOneCrowd() throws IOException {
        Map<String, NdArray> whole = solve("bottleneck");
        Map<String, NdArray> halves = solve(
                "bottleneck",
                "model.coupling[0].formula=0.02*(m_a + m_b)",
                "populations={a: {mass: 37.5}, b: {mass: 37.5}}");
        Function<NdArray, double[]> free = array ->
                DoubleStream.of(array.values()).filter(Double::isFinite).toArray();
        assertThat(Vectors.times(2, free.apply(halves.get("m_b"))))
                .containsExactly(free.apply(whole.get("m")), within(1e-7));
        assertThat(halves.get("toll_gate").values())
                .containsExactly(whole.get("toll_gate").values(), within(1e-6));
    }

    @Test
    void aDoorMayBeALine() throws IOException {
        double[] typed = solve("bottleneck").get("m").values();
        assertThat(solve("bottleneck", "model.exits[0].where=LINESTRING (-0.25 -1, 0.25 -1)")
                        .get("m")
                        .values())
                .containsExactly(typed);
    }

    /** Kilometres, hours, and thousands of people. */
    @Test
    void anEvacuationIsTheSameInOtherUnits() throws IOException {
        solve("bottleneck");
        Settings first = Mfg.summary(folder);
        solve(
                "bottleneck",
                "grid={points: [11, 15], size: [5.5e-3, 7.5e-3], origin: [-2.75e-3, -1e-3], boundary: wall, obstacle: y < 0 and abs(x) > 0.26e-3}",
                "time.horizon=0.025",
                "model={mass: 0.075, viscosity: 3.6e-5, hamiltonian: {coefficient: 3.6e-3}, coupling: [{type: local, formula: 0.072*m}], cost: 1800 + 216e3*sqrt(x^2 + y^2), initial-density: y > 0 and y < 5.5e-3,"
                        + " terminal-value: 20, exits: [{name: gate, where: y < -0.99e-3, capacity: 4.14}]}");
        assertThat(3600 * summary("nearly-out")).isCloseTo(first.number("nearly-out"), within(1e-6));
        assertThat(summary("iterations")).isCloseTo(first.number("iterations"), within(2.0));
    }
}
