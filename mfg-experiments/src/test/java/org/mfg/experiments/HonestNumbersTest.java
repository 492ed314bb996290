package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;

/** Inputs on which a run could give a wrong number, or a right one without saying what is wrong with it. */
class HonestNumbersTest {
    private static final Path CASES = Path.of("src/test/resources/faults").toAbsolutePath();
    private static final String TRUTH = "model.cost=sin(2*pi*x) + 0.5*cos(4*pi*x)";

    @TempDir
    Path folder;

    private Mfg run(String name, String... settings) {
        return Mfg.run(CASES.resolve(name + ".yaml"), folder, settings);
    }

    private double[] field(String name) throws IOException {
        return Mfg.fields(folder).get(name).values();
    }

    private double number(String key) throws IOException {
        return Mfg.summary(folder).number(key);
    }

    private List<double[]> fit() throws IOException {
        return Files.readAllLines(folder.resolve("density-fit.csv")).stream()
                .skip(1)
                .map(line -> Stream.of(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    /** A file of all nodes and times of the case called line, as a setting. */
    private String everywhere(String options, DoubleBinaryOperator value) throws IOException {
        Stream<String> rows = IntStream.range(0, 24 * 8)
                .mapToObj(i -> i % 24 / 24.0 + "," + Math.floorDiv(i + 24, 24) / 8.0 + ","
                        + value.applyAsDouble(i % 24 / 24.0, Math.floorDiv(i + 24, 24) / 8.0));
        return "inverse.density-data={file: '"
                + Files.write(
                        folder.resolve("all.csv"),
                        Stream.concat(Stream.of("x,t,value"), rows).toList()) + "'" + options + "}";
    }

    @ParameterizedTest
    @CsvSource({"hall-metres, 100", "hall-city, 1e6"})
    void aHallIsTheSameInOtherUnits(String name, double area) throws IOException {
        run("hall-unit").exits(0);
        double[] unit = field("m");
        assertThat(number("iterations")).isEqualTo(5);
        run(name).exits(0);
        assertThat(number("iterations")).isEqualTo(5);
        assertThat(Vectors.times(area, field("m"))).containsExactly(unit, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hrf", "newton"})
    void aReserveConvergesInMetresAsInKilometres(String solver) throws IOException {
        run(
                        "reserve-metres",
                        "solver.type=" + solver,
                        "grid.size=[5.52, 4.6]",
                        "model={viscosity: 1e-4, hamiltonian: {coefficient: 1e-6}, cost: ((x - 2.1)^2 + (y - 2.9)^2)/4}")
                .exits(0);
        double[] kilometres = field("m");
        run("reserve-metres", "solver.type=" + solver).exits(0);
        assertThat(Vectors.times(1e6, field("m"))).containsExactly(kilometres, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "1e-9"})
    void aTinyCostIsNotTakenForNone(String tolerance) throws IOException {
        run("tiny-cost", "solver.tolerance=" + tolerance).exits(0);
        assertThat(field("m"))
                .containsExactly(
                        IntStream.range(0, 32)
                                .mapToDouble(i -> 1 - 0.8 * Math.sin(2 * Math.PI * i / 32))
                                .toArray(),
                        within(1e-8));
    }

    @Test
    void aSmallCostIsRecoveredAsALargeOne() throws IOException {
        assertThat(run("line", TRUTH).exits(0).err()).isEmpty();
        assertThat(number("inverse.errors.V")).isLessThan(0.005);
        double[] large = field("V");
        run("line-small-cost").exits(0);
        assertThat(Vectors.times(1e5, field("V"))).containsExactly(large, within(1e-6));
    }

    @Test
    void longCellsAreReadAsWellAsByBilinearInterpolation() throws IOException {
        run("long-cells").exits(0);
        assertThat(fit())
                .hasSize(30)
                .allSatisfy(row -> assertThat(100 * row[4])
                        .isCloseTo(
                                1 + 0.5 * Math.cos(Math.PI * row[0] / 100) * Math.cos(2 * Math.PI * row[1]),
                                within(0.02)));
    }

    @Test
    void aReadingUsesOnlyItsOwnSideOfAWall() throws IOException {
        run("partition").exits(0);
        assertThat(fit())
                .hasSize(9)
                .allSatisfy(row ->
                        assertThat(63 * row[4]).isCloseTo(row[0] < 7.5 ? 1 : 0, within(row[0] < 7.5 ? 5e-3 : 1e-6)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{guess: 0.5, min: -1e6, max: 1e6}",
                "{guess: 0.01}",
                "{guess: 0}",
                "{guess: 1e-6, min: 0}",
                "{guess: 100, min: 0}",
                "{guess: 0.5, min: 0, max: 1.02}"
            })
    void neitherTheGuessNorFarBoundsMoveAParameter(String unknown) throws IOException {
        assertThat(run("wide-bounds", "inverse.unknowns.c=" + unknown).exits(0).err())
                .isEmpty();
        assertThat(number("inverse.parameters.c")).isCloseTo(1.005, within(1e-3));
        assertThat(number("inverse.uncertainty.parameters.c")).isCloseTo(0.0105, within(5e-4));
    }

    /** Two Gaussian opinions of equal weight meet half way, with their variance halved. */
    @Test
    void aStatedPriorCountsAsMuchAsItSays() throws IOException {
        run("wide-bounds", "inverse.unknowns.c={guess: 0.5, prior: {mean: 0.985, std: 0.0105}}")
                .exits(0);
        assertThat(number("inverse.parameters.c")).isCloseTo(0.995, within(1.5e-3));
        assertThat(number("inverse.uncertainty.parameters.c")).isCloseTo(0.0105 / Math.sqrt(2), within(5e-4));
    }

    @Test
    void aBoundThatIsReachedIsNamed() throws IOException {
        assertThat(run("wide-bounds", "inverse.unknowns.c={guess: 0.5, min: 0, max: 0.9}")
                        .exits(0)
                        .err())
                .contains("against its bound of 0.9");
        assertThat(number("inverse.parameters.c")).isCloseTo(0.9, within(1e-3)).isLessThanOrEqualTo(0.9);
        assertThat(number("inverse.uncertainty.parameters.c")).isGreaterThan(0.005);
    }

    @Test
    void aParameterThatSomeCostAlwaysMakesUpForIsNamed() throws IOException {
        assertThat(run("wide-bounds", "time=null", "model.initial-density=null", "inverse.cost-data=null")
                        .exits(0)
                        .err())
                .contains("cannot tell the parameter c", "left at its guess");
        assertThat(number("inverse.parameters.c")).isCloseTo(0.5, within(1e-6));
        assertThat(run(
                                "wide-bounds",
                                "time=null",
                                "model.initial-density=null",
                                "inverse.cost-data=null",
                                "inverse.weights={beta: 100}")
                        .exits(0)
                        .err())
                .contains("cannot tell the parameter c", "0.5 +- 1.5");
    }

    @Test
    void repeatedRowsAreUsedOnce() throws IOException {
        assertThat(run("twice").exits(0).err()).contains("6 measurements repeat", "row 8");
        assertThat(number("inverse.noise.cost")).isCloseTo(0.02, withinPercentage(15));
    }

    @Test
    void anOutlierIsNamedAndCanBeSetAside() throws IOException {
        assertThat(run("outlier").exits(0).err()).contains("row 9 of outlier-m.csv", "outliers: true");
        assertThat(run("outlier", TRUTH, "inverse.density-data.outliers=true")
                        .exits(0)
                        .err())
                .contains("set aside", "row 9")
                .hasLineCount(1);
        assertThat(number("inverse.errors.V")).isLessThan(0.006);
        assertThat(number("inverse.noise.density")).isCloseTo(0.003, withinPercentage(10));
    }

    @Test
    void manyOutliersOfOneSignAreSetAside() throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(CASES.resolve("line-m.csv")));
        for (int row = 3; row < rows.size(); row += 6) {
            rows.set(row, rows.get(row).replaceFirst("[^,]*$", row % 4 == 1 ? "999" : "2.5"));
        }
        run(
                        "line",
                        TRUTH,
                        "inverse.density-data={file: '" + Files.write(folder.resolve("m.csv"), rows)
                                + "', outliers: true}")
                .exits(0);
        assertThat(number("inverse.errors.V")).isLessThan(0.01);
    }

    /** A copy of a table in which one row has another value. */
    private Path spoilt(String table, int row, double value) throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(CASES.resolve(table)));
        rows.set(row - 1, rows.get(row - 1).replaceFirst("[^,]*$", Double.toString(value)));
        return Files.write(folder.resolve("spoilt.csv"), rows);
    }

    @Test
    void anOutlierThatIsSetAsideDoesNotCallTheMassInQuestion() throws IOException {
        assertThat(run("line", "inverse.density-data={outliers: true, file: '" + spoilt("line-m.csv", 7, -9999) + "'}")
                        .exits(0)
                        .err())
                .contains("set aside", "row 7")
                .hasLineCount(1);
    }

    /** Some cost explains any stationary density, so the misfit is small at the bad value too. */
    @ParameterizedTest
    @CsvSource({"1, ''", "2, row 13 of"})
    void anOutlierThatTheFitFollowsIsNamed(double factor, String named) throws IOException {
        Random random = Seeds.random(1);
        Stream<String> rows = IntStream.range(0, 24)
                .mapToObj(i -> i / 32.0 + ","
                        + ((i == 11 ? factor : 1) * (1 + 0.4 * Math.sin(Math.PI * i / 16 + 1))
                                + 0.005 * random.nextGaussian()));
        Path file = Files.write(
                folder.resolve("m.csv"),
                Stream.concat(Stream.of("x,value"), rows).toList());
        assertThat(run(
                                "tiny-cost",
                                "model={viscosity: 0.02, coupling: [{type: local, formula: 7*m}]}",
                                "inverse.density-data={noise: 0.005, file: '" + file + "'}")
                        .exits(0)
                        .err())
                .contains(named)
                .hasLineCount(named.isEmpty() ? 0 : 1);
    }

    @Test
    void unknownsThatFewValuesHardlyDetermineStillSettle() {
        assertThat(run(
                                "wide-bounds",
                                "model.parameters.nu=0.1",
                                "model.viscosity=nu",
                                "model.cost=sin(2*pi*x)",
                                "inverse.cost-data=null",
                                "inverse.density-data={sample: 40, noise: 0.15}",
                                "inverse.unknowns={nu: {guess: 0.1, min: 0}, c: {guess: 1, min: 0}}")
                        .exits(0)
                        .err())
                .contains("parameter nu")
                .doesNotContain("not settled");
    }

    @Test
    void aWildCostIsNamedAlthoughItsNoiseIsGiven() throws IOException {
        assertThat(run("line", "inverse.cost-data={noise: 0.02, file: '" + spoilt("line-v.csv", 4, 30) + "'}")
                        .err())
                .containsPattern("cost-data: [^\\n]*row 4 of");
    }

    /** The density fixes the shape of V, so its level is as uncertain as the mean of four readings. */
    @Test
    void noisyCostsFixTheLevelNoBetterThanTheirMean() throws IOException {
        Path file = Files.writeString(folder.resolve("v.csv"), "x,value\n0,31\n0.25,-5\n0.5,12\n0.75,18\n");
        run("line", "inverse.cost-data={noise: 20, file: '" + file + "'}").exits(0);
        assertThat(number("inverse.uncertainty.V-mean")).isCloseTo(10, withinPercentage(1));
        assertThat(field("V_std")[3]).isCloseTo(10, withinPercentage(1));
        assertThat(Vectors.maxAbs(field("V_shape_std"))).isLessThan(0.1);
    }

    @Test
    void countsThatWerePastedTwiceAreNoticed() throws IOException {
        Stream<String> rows = IntStream.range(0, 64).mapToObj(i -> i % 32 / 32.0 + "," + i % 32 * 5 % 3);
        Path file = Files.write(
                folder.resolve("n.csv"),
                Stream.concat(Stream.of("x,count"), rows).toList());
        assertThat(run(
                                "tiny-cost",
                                "model={viscosity: 0.02, coupling: [{type: local, formula: ln(m)}]}",
                                "inverse.density-data={kind: counts, file: '" + file + "'}")
                        .exits(0)
                        .err())
                .contains("32 measurements repeat", "pasted twice");
    }

    @Test
    void pointsInAnotherUnitAreNoticed() throws IOException {
        Path file = CASES.resolve("line.yaml");
        assertThat(Mfg.call("check", file, "--set", "inverse.density-data.file=centimetres.csv")
                        .err())
                .contains("many periods away");
        assertThat(Mfg.call("check", file, "--set", "grid.size=[1000]").err()).contains("within one step");
    }

    /** The sensors stand all over a room of 2 by 1. The second grid is that room in feet. */
    @ParameterizedTest
    @CsvSource({
        "'[20, 10]', '[0, 0]', true",
        "'[6.56, 3.28]', '[0, 0]', true",
        "'[4, 2]', '[0, 0]', false",
        "'[7, 3.5]', '[-2, -1]', false"
    })
    void pointsInOneCornerAreNoticed(String size, String origin, boolean named) {
        String grid = "grid={points: [32, 16], size: " + size + ", origin: " + origin + ", obstacle: -1}";
        assertThat(Mfg.call("check", Mfg.example("room/room"), "--set", grid)
                        .exits(0)
                        .err()
                        .contains("in the corner"))
                .isEqualTo(named);
    }

    /** On these grids the minimum lies on kinks of the upwind scheme. */
    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"16, 8", "18, 10", "24, 12", "30, 16"})
    void theRoomIsFittedOnOtherGrids(int points, int steps) {
        assertThat(Mfg.run(
                                Mfg.example("room/room"),
                                folder,
                                "grid.points=[" + points + ", " + points / 2 + "]",
                                "time.steps=" + steps)
                        .exits(0)
                        .out())
                .contains("the objective is at its minimum");
    }

    @Test
    void theBandsHoldOnTheRoomsHill() throws IOException {
        assertThat(Mfg.run(
                                Mfg.example("room/room"),
                                folder,
                                "model.cost=2*exp(-((x - 1.1)^2 + (y - 0.85)^2)/0.08) - exp(-((x - 0.6)^2 + (y - 0.2)^2)/0.1)")
                        .exits(0)
                        .err())
                .isEmpty();
        double[] error = DoubleStream.of(Vectors.plus(field("V"), -1, field("V_true")))
                .filter(Double::isFinite)
                .toArray();
        double[] deviation =
                DoubleStream.of(field("V_shape_std")).filter(Double::isFinite).toArray();
        Vectors.removeMean(error, 0, error.length);
        assertThat(IntStream.range(0, error.length)
                        .mapToDouble(i -> Math.abs(error[i]) / deviation[i])
                        .max()
                        .orElseThrow())
                .isLessThan(3);
        assertThat(Vectors.rms(deviation)).isLessThan(1.5 * Vectors.rms(error));
    }

    @Test
    void fixedWeightsThatUnderfitAreRemarkedOn() {
        assertThat(Mfg.run(Mfg.example("paper/evolution-1d"), folder).exits(0).err())
                .contains("13 times the noise", "fixed weights underfit");
    }

    @Test
    void aWrongModelIsRemarkedOn() {
        assertThat(run("line", "model.viscosity=0.3").exits(0).err())
                .contains("misfit is structured", "cannot fit them");
        assertThat(run("line", "model.viscosity=0.3", "inverse.density-data.noise=0.003")
                        .exits(0)
                        .err())
                .contains("times the noise of 0.003");
    }

    @Test
    void countsGivenAsValuesSettleAndAreRecognized() throws IOException {
        Random random = Seeds.random(1);
        Stream<String> rows = IntStream.range(0, 60)
                .mapToObj(i -> i / 60.0 + ","
                        + (random.nextDouble() < 0.45 + 0.4 * Math.cos(Math.PI * i / 30) ? 0 : 1 + random.nextInt(3)));
        Path file = Files.write(
                folder.resolve("counts.csv"),
                Stream.concat(Stream.of("x,value"), rows).toList());
        Mfg result = run(
                "tiny-cost",
                "grid.points=[60]",
                "model={viscosity: 0.01, coupling: [{type: local, formula: ln(m)}]}",
                "inverse.density-data={file: '" + file + "'}");
        assertThat(result.exits(0).err()).contains("kind: counts").doesNotContain("not settled");
        assertThat(number("inverse.objective")).isLessThan(60);
    }

    @ParameterizedTest
    @CsvSource({"counts, 1", "values, 0.343"})
    void aCrowdThatLeavesAClosedRoomIsRemarkedOn(String kind, double scale) throws IOException {
        String data = everywhere(
                ", kind: " + kind + ", scale: " + scale,
                (x, t) -> Math.floor((3.2 - 3 * t) * (1 + 0.4 * Math.cos(2 * Math.PI * x)) + 0.73));
        assertThat(run("line", "inverse.cost-data=null", data).exits(0).err())
                .contains("cannot fit these data", "total falls");
    }

    @Test
    void aFirstGuessIsNotPrintedAsFound() throws IOException {
        Mfg result = run("line", "inverse.optimizer.max-iterations=1").exits(1);
        assertThat(result.out()).doesNotContain("noise", "pin");
        assertThat(result.err()).contains("no error bars");
        assertThat(Mfg.summary(folder).has("inverse.noise")).isFalse();
    }

    @Test
    void aRunThatEndsJustShortKeepsItsErrorBars() throws IOException {
        run("line").exits(0);
        double[] whole = field("V_std");
        assertThat(run("line", "inverse.optimizer.max-iterations=" + ((int) number("inverse.iterations") - 1))
                        .exits(1)
                        .err())
                .contains("just short");
        assertThat(field("V_std")).containsExactly(whole, within(0.05 * Vectors.maxAbs(whole)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            grid.size=[0.1, 1e5] | model.viscosity=[1e-7, 1e3] | one unit of length for both
            grid.size=[0.1, 1e5] | model.viscosity=1e3         | ''
            grid.size=[0.1, 1e5] | model.viscosity=1e-7        | one unit of length for both
            grid.size=[0.1, 1e5] | model.viscosity=[1e3, 0]    | ''
            grid.size=[0.1, 100] | model.viscosity=0           | ''
            grid.size=[2, 1]     | model.discount=1 + x        | ''
            """)
    void onlyAnAxisTooShortForTheResidualIsNamed(String size, String setting, String warning) throws IOException {
        Path game = Files.writeString(folder.resolve("strip.yaml"), """
                grid: {points: [8, 6], boundary: wall}
                time: {horizon: 1, steps: 4}
                model: {viscosity: 0.1, initial-density: 1}
                """);
        String err = Mfg.call("check", game, "--set", size, "--set", setting)
                .exits(0)
                .err();
        assertThat(err).contains(warning).hasLineCount(warning.isEmpty() ? 0 : 1);
    }
}
