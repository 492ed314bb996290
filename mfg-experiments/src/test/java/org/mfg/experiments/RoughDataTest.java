package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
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

/** Data from closed forms, with the blemishes of real ones: dead sensors, rounding, a wrong noise or unit, and too little to go on. */
class RoughDataTest {
    private static final String RING = """
            grid: {points: [64]}
            model: {parameters: {nu: 0.1}, viscosity: nu, coupling: [{type: local, formula: ln(m)}]}
            """;

    @TempDir
    Path folder;

    private final Random random = Seeds.random(3);

    private static double density(double x) {
        return 1 + 0.6 * Math.sin(2 * Math.PI * x + 1) + 0.2 * Math.cos(4 * Math.PI * x);
    }

    /** By Hopf and Cole, with u = -nu ln(m). */
    private static double cost(double x) {
        double h = 1e-4;
        double bend = (Math.sqrt(density(x + h)) + Math.sqrt(density(x - h))) / Math.sqrt(density(x)) - 2;
        return 0.02 * bend / (h * h) - Math.log(density(x));
    }

    private void write(String name, String header, int rows, IntFunction<String> row) throws IOException {
        Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row))
                        .toList());
    }

    /** Eighty with a noise of 0.02, of which the first few read 0. */
    private void sensors(int dead) throws IOException {
        write("m.csv", "x,value", 80, i -> {
            double x = random.nextDouble();
            return x + "," + (i < dead ? 0 : density(x) + 0.02 * random.nextGaussian());
        });
    }

    private Mfg run(String game, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("case.yaml"), game), folder.resolve("run"), settings);
    }

    private double[] fitted() throws IOException {
        return Mfg.fields(folder.resolve("run")).get("m").values();
    }

    private double number(String key) throws IOException {
        return Mfg.summary(folder.resolve("run")).number("inverse." + key);
    }

    @ParameterizedTest
    @CsvSource({"0, ''", "8, ''", "16, ''", "0, ', noise: 0.02'", "8, ', noise: 0.02'", "24, ', noise: 0.02'"})
    void deadSensorsAreSetAside(int dead, String noise) throws IOException {
        sensors(dead);
        String warnings = run(RING + "inverse: {density-data: {file: m.csv, outliers: true" + noise + "}}")
                .exits(0)
                .err();
        assertThat(fitted())
                .containsExactly(
                        IntStream.range(0, 64)
                                .mapToDouble(i -> density(i / 64.0))
                                .toArray(),
                        within(0.03));
        assertThat(number("noise.density")).isCloseTo(0.02, withinPercentage(noise.isEmpty() ? 25 : 1e-9));
        assertThat(warnings).matches(dead == 0 ? "" : "(?s).*set aside.* and " + (dead - 5) + " more\\s*");
    }

    /** Fourteen sensors in a game in time, of which one reads 0 throughout; the cost is then nearly the true one, or a warning says why not. */
    @ParameterizedTest
    @ValueSource(strings = {"", ", outliers: true", ", outliers: true, noise: 0.01"})
    @Tag("slow")
    void aSensorThatIsAlwaysWrongIsNotExplainedByASpike(String options) throws IOException {
        String game = """
                grid: {points: [40]}
                time: {horizon: 1, steps: 12}
                model: {viscosity: 0.1, coupling: [{type: local, formula: m}], initial-density: 1 + 0.5*cos(2*pi*x)}
                """;
        run(game, "model.cost=sin(2*pi*x) + 0.5*cos(4*pi*x)").exits(0);
        double[] truth = fitted();
        write("m.csv", "x,t,value", 14 * 12, i -> {
            int node = 3 * (i % 14);
            int step = 1 + i / 14;
            return node / 40.0 + "," + step / 12.0 + ","
                    + (node == 12 ? 0 : truth[40 * step + node] + 0.01 * random.nextGaussian());
        });
        String warnings = run(game + "inverse: {density-data: {file: m.csv" + options + "}}")
                .exits(0)
                .err();
        if (options.isEmpty()) {
            assertThat(warnings).containsPattern("needs a spike .* at x = 0\\.(275|3|325)\\.");
        } else {
            assertThat(warnings).contains("set aside", "and 7 more").doesNotContain("spike");
            assertThat(fitted()).containsExactly(truth, within(0.01));
        }
    }

    @Test
    void oneBadValueAmongTenOfTheCostIsNamed() throws IOException {
        sensors(0);
        write(
                "v.csv",
                "x,value",
                10,
                i -> i / 10.0 + "," + (cost(i / 10.0) + (i == 4 ? 5 : 0.02 * random.nextGaussian())));
        assertThat(run(RING + "inverse: {density-data: {file: m.csv}, cost-data: {file: v.csv}}")
                        .exits(0)
                        .err())
                .contains("far off the rest: row 6 of v.csv");
    }

    /** Exact counts of a Gibbs density, whose emptiest cells hold nobody even among 1e8. */
    @Test
    void hugeCountsHaveNoFloor() throws IOException {
        write(
                "n.csv",
                "x,count",
                64,
                i -> i / 64.0 + "," + Math.round(1.3e7 * Math.exp(-10 * (1 + Math.sin(Math.PI * i / 32)))));
        assertThat(run("""
                        grid: {points: [64]}
                        model: {parameters: {a: 10}, viscosity: 0, cost: a*sin(2*pi*x), coupling: [{type: local, formula: ln(m)}]}
                        inverse: {recover-cost: false, density-data: {file: n.csv, kind: counts}, unknowns: {a: {guess: 7}}}
                        """).exits(0).err()).doesNotContain("Poisson");
        assertThat(number("parameters.a")).isCloseTo(10, within(1e-3));
        assertThat(number("noise.overdispersion")).isEqualTo(1);
    }

    @Test
    void aNoiseThatIsFarTooSmallIsNotTakenForOutliers() throws IOException {
        sensors(0);
        assertThat(run(RING + "inverse: {density-data: {file: m.csv, outliers: true, noise: 1e-4}}")
                        .exits(1)
                        .out())
                .contains("times as much as its given noise")
                .doesNotContain("noise given");
    }

    @ParameterizedTest
    @CsvSource({"0.008, true", "0.02, false", "0.05, false", "0.5, false"})
    void anUnderstatedNoiseIsNamed(double noise, boolean named) throws IOException {
        sensors(0);
        assertThat(run(RING + "inverse: {density-data: {file: m.csv, noise: " + noise + "}}")
                        .exits(0)
                        .err())
                .matches(named ? "(?s).*the values suggest [23].* times the noise that is given.*" : "");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100})
    void costsInAnotherUnitAreNamed(int factor) throws IOException {
        sensors(0);
        write("v.csv", "x,value", 10, i -> i / 10.0 + "," + factor * (cost(i / 10.0) + 0.02 * random.nextGaussian()));
        assertThat(run(RING + "inverse: {density-data: {file: m.csv}, cost-data: {file: v.csv}}")
                        .exits(0)
                        .err())
                .matches(factor == 1 ? "" : "(?s).*cost-data: the values vary in step with the fit.*another unit.*");
    }

    @Test
    void oneValueOfTheCostDoesNotDetermineAViscosity() throws IOException {
        sensors(0);
        write("v.csv", "x,value", 1, i -> "0.5," + cost(0.5));
        assertThat(run(RING + """
                        inverse:
                          density-data: {file: m.csv}
                          cost-data: {file: v.csv, noise: 0.01}
                          unknowns: {nu: {guess: 0.3, min: 0}}
                          uncertainty: true
                        """).exits(0).err()).contains("left at its guess");
        assertThat(number("parameters.nu")).isCloseTo(0.3, within(1e-4));
        assertThat(number("uncertainty.parameters.nu")).isGreaterThan(0.3);
    }

    /** No cost changes a total, and the value in the model must not be felt. */
    @ParameterizedTest
    @CsvSource({"counts, 1, false, 100", "counts, 10, true, 1", "values, 1, true, 100", "values, 10, false, 100"})
    void anUnknownMassIsFitted(String kind, double placeholder, boolean recoversCost, double guess) throws IOException {
        boolean counts = "counts".equals(kind);
        write(
                "m.csv",
                "x,value",
                20,
                i -> i / 20.0 + "," + (counts ? 22 + i * 3 % 7 : 500 + 5 * random.nextGaussian()));
        assertThat(run("""
                        grid: {points: [20]}
                        model: {parameters: {N: %s}, mass: N, viscosity: 0.1, coupling: [{type: local, formula: m}]}
                        inverse: {recover-cost: %s, density-data: {file: m.csv, kind: %s}, unknowns: {N: {guess: %s, min: 0}}}
                        """.formatted(placeholder, recoversCost, kind, guess))
                        .exits(0)
                        .err())
                .isEmpty();
        assertThat(number("parameters.N")).isCloseTo(500, within(4.0));
    }

    /** The mean of 300 places on a spreading Gaussian is known to about 0.007, wherever the axis begins. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 5_204_030})
    void aPlaceIsDeterminedAlsoNearZero(double centre) throws IOException {
        write("p.csv", "x,t", 300, i -> centre + 0.008 + Math.sqrt(0.014) * random.nextGaussian() + ",0.2");
        Mfg run = run("""
                grid: {points: [60], size: [3], origin: [%s], boundary: wall}
                time: {horizon: 4, steps: 20}
                model: {parameters: {c: %2$s}, viscosity: 0.01, initial-density: exp(-(x - c)^2/0.02)}
                inverse: {recover-cost: false, density-data: {file: p.csv, kind: positions}, unknowns: {c: {guess: %2$s}}}
                """.formatted(centre - 1.5, centre)).exits(0);
        assertThat(run.err()).isEmpty();
        assertThat(number("uncertainty.parameters.c")).isCloseTo(Math.sqrt(0.014 / 300), withinPercentage(10));
        assertThat(number("parameters.c")).isCloseTo(centre + 0.008, within(0.02));
        assertThat(run.out()).containsPattern("parameter c +\\d+\\.\\d{3,} \\+- 0\\.00");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.1})
    void roundedPositionsDoNotLeanToOneWall(double cell) throws IOException {
        write(
                "p.csv",
                "x,y",
                6000,
                i -> cell * Math.rint(10 * random.nextDouble()) + "," + cell * Math.rint(6 * random.nextDouble()));
        run("""
                grid: {points: [10, 6], size: [%s, %s], boundary: wall}
                model: {viscosity: 0.001, coupling: [{type: local, formula: ln(m)}]}
                inverse: {density-data: {file: p.csv, kind: positions}}
                """.formatted(10 * cell, 6 * cell)).exits(0);
        assertThat(Vectors.times(60 * cell * cell, fitted())).containsExactly(Vectors.filled(60, 1), within(0.15));
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0.5, true"})
    void countsBetweenTwoNodesAreNamed(double offset, boolean named) throws IOException {
        write(
                "n.csv",
                "x,count",
                64,
                i -> (i + offset) / 64 + "," + Math.round(30 * density(i / 64.0) + 4 * random.nextGaussian() + 6));
        assertThat(run(RING + "inverse: {density-data: {file: n.csv, kind: counts}}")
                        .exits(0)
                        .err())
                .matches(named ? "(?s).*64 counts lie midway between two nodes.*" : "");
    }

    @ParameterizedTest
    @CsvSource({"0.8, false", "1, true"})
    void aGridThatMissesSomeFloorIsNamed(double cell, boolean named) throws IOException {
        write(
                "m.csv",
                "x,y,value",
                40,
                i -> 10 * random.nextDouble() + "," + 6 * random.nextDouble() + ","
                        + 100 / (10.4 * 6.4) * (1 + 0.01 * random.nextGaussian()));
        String warnings = run("""
                grid: {region: "POLYGON ((0 0, 10.4 0, 10.4 6.4, 0 6.4, 0 0))", cell: %s}
                model: {mass: 100, viscosity: 0.1, coupling: [{type: local, formula: ln(m)}]}
                inverse: {density-data: {file: m.csv}}
                """.formatted(cell)).exits(0).err();
        assertThat(warnings).matches(named ? "(?s).*an area of 60 and the floor plan one of 66\\.[56].*" : "");
        assertThat(DoubleStream.of(fitted()).filter(Double::isFinite).average().orElseThrow())
                .isCloseTo(100 / (named ? 60 : 10.4 * 6.4), withinPercentage(1e-6));
    }

    @Test
    void anIndividualWithoutAPopulationIsNamed() throws IOException {
        write("p.csv", "x,population", 5, i -> i / 5.0 + "," + (i == 2 ? "" : "a"));
        assertThat(run(RING + "populations: {a: {}, b: {}}\ninverse: {density-data: {file: p.csv, kind: positions}}")
                        .exits(2)
                        .err())
                .contains("row 4: its population is empty");
    }

    @ParameterizedTest
    @CsvSource({"150, 60, false", "60, 150, true"})
    void massesThatAreSwappedAreNamed(int ofA, int ofB, boolean named) throws IOException {
        write("p.csv", "x,population", 210, i -> (i * 0.618 % 1) + "," + (i < 150 ? "a" : "b"));
        String game = RING + "populations: {a: {mass: %d}, b: {mass: %d}}\n".formatted(ofA, ofB);
        assertThat(run(game + "inverse: {density-data: {file: p.csv, kind: positions}}")
                        .exits(0)
                        .err()
                        .contains("the counts of a add up to 150"))
                .isEqualTo(named);
    }
}
