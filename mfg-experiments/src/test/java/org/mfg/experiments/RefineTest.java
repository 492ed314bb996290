package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

class RefineTest {
    @TempDir
    Path folder;

    private Settings refine(String example, Object... more) throws IOException {
        Mfg.call("refine", Mfg.example(example), "--out", folder, "--quiet", List.of(more))
                .exits(0);
        return Documents.readJson(folder.resolve("refine.json"));
    }

    private static double integral(DoubleUnaryOperator f) {
        return IntStream.range(0, 20_000)
                .mapToDouble(i -> f.applyAsDouble((i + 0.5) / 20_000))
                .average()
                .orElseThrow();
    }

    /** The solution of {@code y' = (y - upper)(y - lower) * factor} that ends in {@code last} after {@code left}. */
    private static double riccati(double upper, double lower, double factor, double last, double left) {
        double ratio = (last - upper) / (last - lower) * Math.exp(-factor * (upper - lower) * left);
        return (upper - ratio * lower) / (1 - ratio);
    }

    static Stream<Arguments> closedForms() {
        DoubleUnaryOperator gibbs = x -> Math.exp(2 * Math.sin(2 * Math.PI * x));
        double k = 1 / (Math.sqrt(2) * 0.25);
        DoubleUnaryOperator inner = s -> s * Math.tanh(k * s) / k - Math.log(Math.cosh(k * s)) / (k * k);
        DoubleUnaryOperator queue =
                x -> Math.pow(Math.cosh(k * x), 2) * (inner.applyAsDouble(1) - inner.applyAsDouble(x));
        DoubleUnaryOperator eta = left -> riccati(Math.sqrt(3.5) - 1.5, -Math.sqrt(3.5) - 1.5, 1, 1, left);
        return Stream.of(
                Arguments.of("exact/aversion", "lambda", Math.log(integral(gibbs)), "--levels=3"),
                Arguments.of("exact/aversion", "lambda", Math.log(integral(gibbs)), "--levels=5"),
                Arguments.of("exact/aversion", "lambda", Math.log(integral(gibbs)), "--set=model.scheme=centered"),
                Arguments.of(
                        "exact/aversion",
                        "mean-value",
                        -integral(x -> Math.sin(2 * Math.PI * x) * gibbs.applyAsDouble(x)) / integral(gibbs),
                        "--levels=3"),
                Arguments.of(
                        "models/queue",
                        "mean-value",
                        integral(x -> -0.5 * Math.log(Math.cosh(k * x) / Math.cosh(k)) * queue.applyAsDouble(x))
                                / integral(queue),
                        "--levels=4"),
                Arguments.of("models/transport", "mean-value", 1.0 / 240, "--levels=3"),
                Arguments.of(
                        "models/systemic-risk",
                        "mean-value",
                        0.125 * (eta.applyAsDouble(1) + integral(eta)),
                        "--levels=3"));
    }

    @ParameterizedTest
    @MethodSource("closedForms")
    void theErrorCoversTheTruthAndIsNotIdle(String example, String name, double exact, String flag) throws IOException {
        Settings found = refine(example, flag).section(name);
        double finest = (Double) found.list("values").get(found.list("values").size() - 1);
        assertThat(found.number("order")).isCloseTo(flag.contains("centered") ? 2 : 1, within(0.1));
        assertThat(found.number("error"))
                .isBetween(Math.abs(found.number("limit") - exact), 2 * Math.abs(finest - exact));
    }

    /** The density is a parabola of mass 1. */
    @ParameterizedTest
    @ValueSource(ints = {55, 100, 120})
    void theErrorCoversTheTruthWhereACrowdEndsInsideACell(int points) throws IOException {
        Settings lambda = refine(
                        "exact/current",
                        Mfg.sets(List.of(
                                "grid={points: [" + points + "], size: [6], origin: [-3], boundary: wall}",
                                "model={coupling: [{type: local, formula: m}], cost: x^2/2}")))
                .section("lambda");

        assertThat(lambda.number("error"))
                .isBetween(Math.abs(lambda.number("limit") + Math.pow(3 / (4 * Math.sqrt(2)), 2.0 / 3)), 1e-3);
    }

    /** Ramsey's economy settles where the marginal product is the discount plus the depreciation. */
    @ParameterizedTest
    @CsvSource({"101, 10", "101, 12", "201, 12", "60, 7"})
    void theErrorCoversTheTruthWhereACrowdGathersOnANode(int points, int size) throws IOException {
        Settings capital = refine(
                        "exact/current",
                        Mfg.sets(
                                List.of(
                                        "grid={points: [" + points + "], size: [" + size
                                                + "], origin: [1], boundary: limit}",
                                        "aggregates={k: {integral: x}}",
                                        "model={discount: 0.05, hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [x^0.3 - 0.05*x - c], running-cost: 1/c}}")))
                .section("k");
        assertThat(capital.number("error"))
                .isBetween(Math.abs(capital.number("limit") - Math.pow(3, 1 / 0.7)), 0.25 * size / (points - 1));
    }

    /** Everyone ends at the least cost, which is -1 on the circle and -0.8 at the obstacle; the discount doubles it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {points: [20]}                                     | -cos(2*pi*(x - 0.004)) | -2   | 0.002
        {points: [20], boundary: wall, obstacle: x > 0.8}  | -x                     | -1.6 | 0.007
        """)
    void aCrowdOnTheFirstNodeOrAtAnObstacleHasAFairError(String grid, String cost, double exact, double most)
            throws IOException {
        Settings value = refine(
                        "exact/current", Mfg.sets(List.of("grid=" + grid, "model={discount: 0.5, cost: " + cost + "}")))
                .section("mean-value");
        assertThat(value.number("error")).isBetween(Math.abs(value.number("limit") - exact), most);
    }

    @Test
    void aNumberThatTheGridDoesNotChangeHasNoOrder() throws IOException {
        Settings lambda = refine("exact/current").section("lambda");
        assertThat(lambda.number("order")).isNaN();
        assertThat(lambda.number("error")).isBetween(Math.abs(lambda.number("limit") - 0.171164565945), 1e-8);
    }

    @Test
    void itSaysWhenTheGridsAreTooCoarse() {
        assertThat(Mfg.call(
                                "refine",
                                Mfg.example("models/trade-crowding"),
                                "--out",
                                folder,
                                "--set",
                                "grid.points=[38]",
                                "--set",
                                "time.steps=10")
                        .exits(0)
                        .err())
                .contains("too coarse to show an order for", "--levels 4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        model.cost=(x < 0.61)*exp(y)                          | model.cost
        model.cost=(x < 0.61)*ln(m)*(t < 0.03)                | model.cost
        model.cost=(x < 0.6)*exp(9*y) + sin(40*x)*(y > 0.5)   |
        grid.obstacle=abs(x - 1) < 0.2 and y < 0.51           | grid.obstacle
        grid.obstacle=abs(x - 1) < 0.2 and y < 0.5            |
        model.exits=[{where: x > 1.99 and y < 0.53}]          | model.exits[0].where
        model.exits=[{where: x > 1.99 and y < 0.5}]           |
        model.exits=[{where: "LINESTRING (2 0, 2 0.5)"}]      |
        grid.region=POLYGON ((0 0, 2 0, 2 0.8, 0 1, 0 0))     | grid.region
        """)
    void anEdgeInsideACellIsNamed(String setting, String key) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [10, 4], size: [2, 1], boundary: wall}
        time: {horizon: 0.1, steps: 2}
        model: {viscosity: 0.3, initial-density: 1}
        """);
        assertThat(Mfg.call("refine", game, "--out", folder.resolve("run"), "--set", setting)
                        .exits(0)
                        .err()
                        .lines()
                        .filter(line -> line.contains("an edge of")))
                .hasSize(key == null ? 0 : 1)
                .allMatch(line -> line.contains("an edge of " + key + " lies"));
    }

    @Test
    void anOrderBetweenTheSchemesIsNotBelieved() throws IOException {
        Settings found = refine("models/queue", "--set=grid.points=[6]").section("mean-value");
        assertThat(found.number("order")).isNaN();
        assertThat(found.number("error")).isGreaterThan(Math.abs(found.number("limit") - 0.656131));
    }

    /** Without noise, traders' last flow is -0.0181888, by the roots of its linear equation. Two terms of its error cancel. */
    @Test
    void anOrderAboveTheSchemesIsNotBelieved() throws IOException {
        Settings found = refine(
                        "models/trade-crowding",
                        "--set=model.viscosity=0",
                        "--set=grid.origin=[-5]",
                        "--set=grid.size=[20]")
                .section("flow");
        assertThat(found.number("order")).isNaN();
        assertThat(found.number("error")).isGreaterThan(Math.abs(found.number("limit") + 0.0181888));
    }

    /** A crowd 30 m from the door, on average, pays 1.3 a metre. The errors in space and in time nearly cancel. */
    @Test
    void aSecondOrderOfTheFirstOrderSchemeMayBeChance() throws IOException {
        refineCorridor("5 < x < 15", "");
        Settings found = Documents.readJson(folder.resolve("run/refine.json")).section("mean-value");
        assertThat(found.number("order")).isGreaterThan(1.7);
        assertThat(found.number("error")).isGreaterThan(Math.abs(found.number("limit") - 39));
    }

    private Mfg refineCorridor(String crowd, String door) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [40], size: [40], boundary: wall}
        time: {horizon: 60, steps: 10}
        model: {mass: 100, cost: 0.845, initial-density: %s, terminal-value: 100, exits: [{name: gate, where: x > 39.99%s}]}
        """.formatted(crowd, door));
        return Mfg.call("refine", game, "--out", folder.resolve("run")).exits(0);
    }

    @ParameterizedTest
    @CsvSource({"28 < x < 38, true", "x > 28, false", "5 < x < 15, false"})
    void aDoorThatIsFullBeforeAnyoneCanBeThereIsNamed(String crowd, boolean named) throws IOException {
        assertThat(refineCorridor(crowd, ", capacity: 3").err().contains("gate is full from the first"))
                .isEqualTo(named);
    }

    /** The wells are dry long before the horizon. */
    @Test
    void anAggregateThatHasDiedOutIsSettled() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [50], size: [100], boundary: limit}
        time: {horizon: 60, steps: 30}
        aggregates: {Q: {integral: q}, price: {formula: 70 - 15*Q}}
        model:
          discount: 0.05
          hamiltonian: {type: control, controls: {q: {min: 0}}, velocity: [-q], running-cost: 2*q^2 - price*q}
          initial-density: exp(-(x - 40)^2/200)
        """);
        Mfg run = Mfg.call("refine", game, "--out", folder.resolve("run")).exits(0);
        assertThat(run.out()).containsPattern("Q .*the same on the last three grids");
        assertThat(run.err()).doesNotContain("too coarse");
    }

    /** The crowd splits at x = 5 + value / 2, inside a cell, so the doors' totals change by chance. */
    @ParameterizedTest
    @CsvSource({"2.2, 3", "2.6, 4"})
    void aLowOrderThatIsSeenOnceMayBeChance(double value, int levels) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [20], size: [10], boundary: wall}
        time: {horizon: 20, steps: 20}
        model:
          mass: 10
          cost: 0.5
          terminal-value: 30
          initial-density: 1 + x/10
          exits: [{name: left, where: x < 0.001}, {name: right, where: x > 9.999, value: %s}]
        """.formatted(value));
        Mfg.call("refine", game, "--out", folder.resolve("run"), "--levels", levels)
                .exits(0);
        Settings found = Documents.readJson(folder.resolve("run/refine.json")).section("left");
        double split = 5 + value / 2;
        assertThat(found.number("error"))
                .isGreaterThan(Math.abs(found.number("limit") - (split + split * split / 20) / 1.5));
    }

    /** A monopolist's wells without noise: by Lambert's W, 95% are dry at 4.12258. That time shows order 1, and hides a slower term. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5})
    void aSlowNumberWidensTheOthersErrors(int levels) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [50], boundary: wall}
        time: {horizon: 8, steps: 40}
        model:
          discount: 0.2
          hamiltonian: {type: control, controls: {q: {min: 0}}, velocity: [-q], running-cost: -q*(1 - q)}
          initial-density: x*(1 - x)^3
          exits: [{name: dry, where: x < 0.0001}]
        """);
        Mfg.call("refine", game, "--out", folder.resolve("run"), "--levels", levels)
                .exits(0);
        Settings found = Documents.readJson(folder.resolve("run/refine.json")).section("nearly-out");
        assertThat(found.number("error")).isGreaterThan(Math.abs(found.number("limit") - 4.12258));
    }

    /** An even crowd leaves a corridor at speed 1. The smeared end of it makes the order rise slowly, and its middle is soon exact. */
    @Test
    void aLimitThatSettlesSlowlyIsCoveredAndASettledNumberIsNotWarnedOf() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [20], boundary: wall}
                time: {horizon: 2, steps: 20}
                model: {cost: 0.5, terminal-value: 5, initial-density: 1, exits: [{where: x > 0.9999}]}
                """);
        Mfg run = Mfg.call("refine", game, "--out", folder.resolve("run"), "--quiet", "--levels=6")
                .exits(0);
        assertThat(run.err()).doesNotContain("half-out");
        Settings found = Documents.readJson(folder.resolve("run/refine.json"));
        assertThat(found.number("nearly-out.limit")).isCloseTo(0.95, within(found.number("nearly-out.error")));
        assertThat(found.number("half-out.limit")).isCloseTo(0.5, within(found.number("half-out.error")));
    }

    @Test
    void aWarningOfEveryLevelIsGivenOnce() {
        assertThat(Mfg.call("refine", Mfg.example("models/huggett"), "--out", folder, "--quiet")
                        .exits(0)
                        .err())
                .containsOnlyOnce("uniqueness");
    }

    @Test
    void aFitOfParametersAloneNeedsNoCost() {
        assertThat(Mfg.call("refine", Mfg.example("survey/survey"), "--out", folder, "--quiet")
                        .exits(0)
                        .out())
                .contains("rate");
    }

    @Test
    void refusesWithTheCause() {
        Mfg.call("refine", Mfg.example("models/transition"), "--out", folder).isRefused("needs formulas");
        Mfg.call("refine", Mfg.example("room/room"), "--out", folder).isRefused("needs model.cost");
        Mfg.call("refine", Mfg.example("models/queue"), "--levels", 2).isRefused("--levels");
        assertThat(folder).isEmptyDirectory();
    }

    private Mfg refineText(String game, Object... more) throws IOException {
        return Mfg.call(
                        "refine",
                        Files.writeString(folder.resolve("case.yaml"), game),
                        "--out",
                        folder.resolve("out"),
                        "--quiet",
                        List.of(more))
                .exits(0);
    }

    private Settings refined(String name) throws IOException {
        return Documents.readJson(folder.resolve("out/refine.json")).section(name);
    }

    @Test
    void aConstantCostOnALongRoadShowsItsOrder() throws IOException {
        refineText("""
                grid: {points: [20], size: [5e4], boundary: wall}
                time: {horizon: 60, steps: 10}
                model: {viscosity: 1, initial-density: 1, discount: 0.02, cost: 0.01}
                """);
        Settings value = refined("mean-value");
        assertThat(value.number("error"))
                .isBetween(Math.abs(value.number("limit") - 0.5 * (1 - Math.exp(-1.2))), 0.005);
    }

    @Test
    void theErrorCoversTheSmearedTailOfACrowdThatWalksAtOnePace() throws IOException {
        refineText("""
                grid: {points: [80], size: [10], boundary: wall}
                time: {horizon: 20, steps: 80}
                model: {mass: 100, cost: 0.5, terminal-value: 50, initial-density: x < 5, exits: [{where: x > 9.999}]}
                """);
        assertThat(refined("nearly-out").number("limit"))
                .isCloseTo(9.75, within(refined("nearly-out").number("error")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            aggregates.west.integral=x < 3.1           | an edge of aggregates.west.integral
            model.exits[0].where=x > 9.9 and y < 0.5   | is 0.5, 0.5, 0.625 wide
            """)
    void aShareOrADoorThatTheGridsRoundIsNamed(String setting, String warning) throws IOException {
        String room = """
                grid: {points: [20, 4], size: [10, 2], boundary: wall}
                aggregates: {west: {integral: x < 3}}
                model: {viscosity: 1, cost: 0.5, entrances: [{where: 1, rate: 3}], exits: [{where: x > 9.999}]}
                """;
        assertThat(refineText(room, "--set", setting).err()).contains(warning);
    }

    @Test
    void aWarningThatDiffersOnlyInItsNumbersIsGivenOnceAndStandsOnThePage() throws IOException {
        assertThat(refineText("""
                grid: {points: [20], boundary: wall}
                time: {horizon: 0.1, steps: 5}
                model: {viscosity: 0.3, mass: 10, initial-density: 1 + x, exits: [{where: x > 0.999}]}
                """).err()).containsOnlyOnce("still inside");
        assertThat(folder.resolve("out/report.html")).content().contains("still inside");
    }

    @Test
    void aTimeThatOnlySomeGridsReachIsNamed() throws IOException {
        assertThat(refineText("""
                grid: {points: [20], boundary: wall}
                time: {horizon: 1.25, steps: 20}
                model: {viscosity: 1, mass: 10, initial-density: cos(pi*x/2), exits: [{where: x > 0.999}]}
                """).err()).contains("nearly-out is left out");
    }
}
