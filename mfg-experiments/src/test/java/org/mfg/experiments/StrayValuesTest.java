package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Seeds;
import org.mfg.discretization.Formula;

/** A table of values as it is merged, rescaled, shifted or filled in on its way to a fit. */
class StrayValuesTest {
    private static final String GAME = """
            grid: {points: [50], size: [100], boundary: wall}
            model:
              mass: 500
              viscosity: 5
              coupling: [{type: local, formula: 0.2*m}]
              cost: 0.5*sin(x/14) + x/300
            """;

    private static final String FIT = "inverse: {density-data: {file: m.csv}, uncertainty: true}";
    private static final double NOISE = 0.1;

    @TempDir
    Path folder;

    private double[] places = {};
    private double[] density = {};
    private double[] cost = {};

    @BeforeEach
    void solve() throws IOException {
        run("").exits(0);
        places = field("x");
        density = field("m");
        cost = field("V");
    }

    private Mfg run(String more, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("case.yaml"), GAME + more), folder.resolve("run"), settings);
    }

    private double[] field(String name) throws IOException {
        return Mfg.fields(folder.resolve("run")).get(name).values();
    }

    /** Every other node, with noise that the seed fixes. */
    private List<String> rows(double[] truth, double noise, int seed, DoubleFunction<String> written) {
        Random random = Seeds.random(seed);
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < truth.length; i += 2) {
            rows.add(places[i] + "," + written.apply(truth[i] + noise * random.nextGaussian()));
        }
        return rows;
    }

    private void write(String name, List<String> first, List<String> second) throws IOException {
        Files.writeString(
                folder.resolve(name), "x,value\n" + String.join("\n", first) + "\n" + String.join("\n", second));
    }

    @ParameterizedTest
    @CsvSource({"1, %.3f, true", "1, %.6g, true", "2, %.3f, false"})
    void aRoundedCopyIsNoSecondReading(int seed, String format, boolean copy) throws IOException {
        write(
                "m.csv",
                rows(density, NOISE, 1, Double::toString),
                rows(density, NOISE, seed, value -> String.format(Locale.ROOT, format, value)));
        assertThat(run(FIT).exits(0).err()).matches(copy ? "(?s).*25 measurements repeat.*rounding.*" : "");
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.weights.beta"))
                .isCloseTo(1 / (NOISE * NOISE), withinPercentage(90));
    }

    @ParameterizedTest
    @CsvSource({"1.5, above", "0.5, below"})
    void valuesThatContradictTheMassAreNamed(double factor, String side) throws IOException {
        write("m.csv", rows(density, NOISE, 1, value -> Double.toString(factor * value)), List.of());
        assertThat(run(FIT).err()).contains("values lie " + side + " the fit", "model.mass");
    }

    @ParameterizedTest
    @CsvSource({"0.1, true", "1e9, false"})
    void aFillValueIsNamedUnlessItsSigmaMasksIt(double sigma, boolean named) throws IOException {
        Files.writeString(
                folder.resolve("m.csv"),
                "x,value,sigma\n7,-999999," + sigma + "\n"
                        + String.join("\n", rows(density, NOISE, 1, value -> value + "," + NOISE)));
        assertThat(run(FIT, "inverse.optimizer.max-iterations=20").err())
                .matches(named ? "(?s).*dwarfs the rest.*" : "");
    }

    @Test
    void aCopyWithRoundedPlacesIsNoSecondReading() throws IOException {
        List<String> first = rows(density, NOISE, 1, Double::toString);
        write("m.csv", first, List.of());
        run(FIT).exits(0);
        double alone = Mfg.summary(folder.resolve("run")).number("inverse.weights.beta");
        Arrays.setAll(places, i -> places[i] + 0.004);
        write("m.csv", first, rows(density, NOISE, 1, Double::toString));
        assertThat(run(FIT).exits(0).err()).contains("25 measurements repeat");
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.weights.beta"))
                .isCloseTo(alone, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({"100, false", "-300, false", "0, true"})
    void norIsOneThatIsPeriodsAwayOrInSinglePrecision(double shift, boolean single) throws IOException {
        DoubleUnaryOperator moved = x -> single ? (float) x : x + shift;
        Function<DoubleUnaryOperator, List<String>> table = place -> IntStream.range(0, 25)
                .mapToObj(i -> String.format(
                        Locale.ROOT, "%.12g,%s", place.applyAsDouble(27.0 * i / 7), 5 + Math.sin(i * i) / 10))
                .toList();
        write("m.csv", table.apply(x -> x), table.apply(moved));
        assertThat(run(FIT, "grid.boundary=periodic").exits(0).err()).contains("25 measurements repeat");
    }

    @Test
    void norIsARoundedOneOutsideThePeriod() throws IOException {
        Function<String, List<String>> table = format -> IntStream.range(0, 25)
                .mapToObj(i ->
                        String.format(Locale.ROOT, format, -27.0 * i / 7 - 0.01 / 3, 5 + Math.sin(i * i + 1) / 10))
                .toList();
        write("m.csv", table.apply("%.10f,%.10f"), table.apply("%.3f,%.6f"));
        assertThat(run(FIT, "grid.boundary=periodic", "grid.size=[100.0001234]")
                        .exits(0)
                        .err())
                .contains("25 measurements repeat");
    }

    @ParameterizedTest
    @CsvSource({"0, false", "60, false", "100, true"})
    void positionsThatWerePastedTwiceAreNamed(int again, boolean named) throws IOException {
        List<String> rows =
                Seeds.random(1).ints(100, 0, 100).mapToObj(Integer::toString).toList();
        Files.writeString(
                folder.resolve("m.csv"),
                "x\n" + String.join("\n", rows) + "\n" + String.join("\n", rows.subList(0, again)));
        assertThat(run(FIT, "inverse.density-data.kind=positions", "model.mass=1")
                        .exits(0)
                        .err()
                        .contains("each position stands 2 times"))
                .isEqualTo(named);
    }

    @Test
    void closeReadingsOfFewDigitsAreNoCopies() throws IOException {
        write(
                "m.csv",
                IntStream.range(0, 2000)
                        .mapToObj(
                                i -> String.format(Locale.ROOT, "%.3f,%.2f", 0.025 + i / 20.0, 5 + Math.sin(i / 300.0)))
                        .toList(),
                List.of());
        assertThat(run(FIT).exits(0).err()).doesNotContain("repeat");
    }

    /** With room between the sensors, a cost can hide the rest of the crowd there and fit every value. */
    @ParameterizedTest
    @ValueSource(doubles = {0.4, 1, 2})
    void sensorsAllOverTheDomainShowItsMass(double factor) throws IOException {
        List<String> all = rows(density, NOISE, 1, value -> Double.toString(factor * value));
        write(
                "m.csv",
                IntStream.of(0, 2, 3, 6, 9, 10, 13, 15, 18, 19, 22, 24)
                        .mapToObj(all::get)
                        .toList(),
                List.of());
        Matcher mass = Pattern.compile("total mass near ([0-9.]+)")
                .matcher(run(FIT, "inverse.optimizer.max-iterations=1").err());
        assertThat(mass.find()).isEqualTo(factor != 1);
        assertThat(factor == 1 ? 500 : Double.parseDouble(mass.group(1))).isCloseTo(500 * factor, withinPercentage(5));
    }

    @Test
    void aHandfulOfValuesCannotShowItsNoise() throws IOException {
        List<String> all = rows(density, NOISE, 1, Double::toString);
        write("m.csv", List.of(all.get(3), all.get(12), all.get(20)), List.of());
        assertThat(run(FIT).exits(0).err()).contains("3 values are too few", "give noise");
        assertThat(run(FIT, "inverse.density-data.noise=0.1").exits(0).err()).isEmpty();
    }

    @Test
    void theBarsAllowForTheNoiseOfCostsThatTheFitFollows() throws IOException {
        double squares = 0;
        int seeds = 10;
        for (int seed = 0; seed < seeds; seed++) {
            write("m.csv", rows(density, 10 * NOISE, seed, Double::toString), List.of());
            List<String> all = rows(cost, 0.1, seeds + seed, Double::toString);
            write("v.csv", List.of(all.get(3), all.get(12), all.get(20)), List.of());
            run(FIT, "inverse.cost-data.file=v.csv").exits(0);
            squares += Math.pow((field("V")[24] - cost[24]) / field("V_std")[24], 2);
        }
        assertThat(Math.sqrt(squares / seeds)).isBetween(0.3, 1.5);
    }

    @Test
    void aSingleCostStillPinsTheConstant() throws IOException {
        write("m.csv", rows(density, NOISE, 1, Double::toString), List.of());
        write("v.csv", List.of(places[20] + "," + cost[20]), List.of());
        run(FIT, "inverse.cost-data.file=v.csv").exits(0);
        assertThat(field("V_std")[20]).isLessThan(0.2);
    }

    @Test
    void readingsThatAreEqualByChanceAreNoCopies() throws IOException {
        List<String> rows = IntStream.range(0, 20)
                .boxed()
                .flatMap(seed ->
                        rows(density, NOISE, seed, value -> String.format(Locale.ROOT, "%.3f", value)).stream())
                .toList();
        assertThat(rows.stream().distinct()).hasSizeLessThan(rows.size() - 5);
        write("m.csv", rows, List.of());
        assertThat(run(FIT).exits(0).err()).isEmpty();
        write("m.csv", rows, rows.subList(0, 100));
        assertThat(run(FIT).exits(0).err()).contains("repeat an earlier one");
    }

    @ParameterizedTest
    @CsvSource({"0, true", "4.25, true", "5 + t/100, false"})
    void aStuckSensorIsNamedBeforeTheFit(String reading, boolean named) throws IOException {
        StringBuilder table = new StringBuilder("x,t,value\n");
        for (double t = 1; t <= 6; t++) {
            for (int x = 5; x < 100; x += 18) {
                double value = x == 23 ? Formula.parse(reading).value(Map.of("t", t)) : 5 + Math.sin(x + t) / 10;
                table.append(x + "," + t + "," + value + "\n");
            }
        }
        Files.writeString(folder.resolve("m.csv"), table);
        String warnings = run(
                        FIT,
                        "time={horizon: 6, steps: 6}",
                        "model.initial-density=1",
                        "inverse.optimizer.max-iterations=1")
                .err();
        assertThat(warnings.contains("the sensor of row 3 of m.csv reads " + reading + " in all its 6 rows"))
                .isEqualTo(named);
        assertThat(warnings.contains("dead or stuck, remove")).isEqualTo(named);
    }

    @Test
    void anEmptyPlaceDoesNotHideAStuckSensor() throws IOException {
        StringBuilder table = new StringBuilder("x,t,value\n");
        for (int t = 1; t <= 6; t++) {
            double[] readings = {0, t < 4 ? -0.0 : t, 4.25, 5 + t / 7.0, 6 - t / 9.0, 4 + t / 11.0};
            for (int i = 0; i < readings.length; i++) {
                table.append((5 + 18 * i) + "," + t + "," + readings[i] + "\n");
            }
        }
        Files.writeString(folder.resolve("m.csv"), table);
        assertThat(run(
                                FIT,
                                "time={horizon: 6, steps: 6}",
                                "model.initial-density=1",
                                "inverse.optimizer.max-iterations=1")
                        .err())
                .contains("the sensor of row 4 of m.csv reads 4.25");
    }

    @Test
    void aCountThatTowersOverTheRestIsNamed() throws IOException {
        List<String> counts = rows(density, 2, 1, value -> Long.toString(Math.max(0, Math.round(2 * value))));
        write("m.csv", counts, List.of());
        assertThat(run(FIT, "inverse.density-data.kind=counts").exits(0).err()).doesNotContain("row");
        write("m.csv", counts, List.of("51,999"));
        assertThat(run(FIT, "inverse.density-data.kind=counts").err()).contains("row 27 of m.csv (999");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e9", "9.96921e36"})
    void aValueThatStopsTheFitIsNamed(String fill) throws IOException {
        write("m.csv", rows(density, NOISE, 1, Double::toString), List.of("51," + fill));
        assertThat(run(FIT).err()).contains("row 27 of m.csv", "outliers: true");
    }

    @Test
    void aConstantInTheCostDataOnlyMovesV() throws IOException {
        write("m.csv", rows(density, NOISE, 1, Double::toString), List.of());
        write("V.csv", rows(cost, 0.03, 2, Double::toString), List.of());
        run(FIT, "inverse.cost-data={file: V.csv}").exits(0);
        double[] bars = field("V_std");
        double first = field("V")[0];
        write("V.csv", rows(cost, 0.03, 2, value -> Double.toString(value + 1000)), List.of());
        run(FIT, "inverse.cost-data={file: V.csv}").exits(0);
        assertThat(field("V_std")).containsExactly(bars, within(1e-6));
        assertThat(field("V")[0]).isCloseTo(first + 1000, within(1e-6));
    }

    /** The first release read no column of that name. */
    @ParameterizedTest
    @ValueSource(strings = {"", "high"})
    void aSigmaColumnWithoutNumbersIsLeftAloud(String cell) throws IOException {
        Files.writeString(
                folder.resolve("m.csv"),
                "x,value,sigma\n" + String.join("\n", rows(density, NOISE, 1, value -> value + "," + cell)));
        assertThat(run(FIT).exits(0).err()).contains("sigma is not used, since it holds no number");
    }
}
