package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measurement files, through a whole inversion. */
class OwnDataTest {
    private static final Path CASE = Mfg.example("data/counts");

    @TempDir
    Path folder;

    /** The example's density data, with x and the value of each row changed. */
    private String data(DoubleUnaryOperator x, DoubleUnaryOperator value) throws IOException {
        Path file = Files.write(
                folder.resolve("density.csv"),
                Stream.concat(
                                Stream.of("x,t,value"),
                                Files.readAllLines(CASE.resolveSibling("counts-density.csv")).stream()
                                        .skip(1)
                                        .map(line -> line.split(",", -1))
                                        .map(cells -> x.applyAsDouble(Double.parseDouble(cells[0])) + "," + cells[1]
                                                + "," + value.applyAsDouble(Double.parseDouble(cells[2]))))
                        .toList());
        return "inverse.density-data={file: '" + file + "'}";
    }

    private void assertKnownMinimum() throws IOException {
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.objective"))
                .isCloseTo(0.05011229, within(2e-6));
    }

    @Test
    void progressSaysWhyTheObjectiveRises() {
        List<String> lines = Mfg.call("run", Mfg.example("room/room"), "--out", folder, "--no-report")
                .exits(0)
                .err()
                .lines()
                .toList();
        double[] values = lines.stream()
                .mapToDouble(line -> Double.parseDouble(line.replaceAll(".*objective ([^,]+),.*", "$1")))
                .toArray();
        assertThat(IntStream.range(1, values.length)
                        .filter(i -> values[i] > values[i - 1])
                        .mapToObj(lines::get))
                .isNotEmpty()
                .allMatch(line -> line.endsWith("under new weights"));
        assertThat(lines.get(0)).doesNotContain("weights");
    }

    @Test
    void aPeriodicCoordinateWraps() throws IOException {
        Mfg.run(CASE, folder.resolve("run"), data(x -> x > 0.5 ? x - 1 : x + 2, value -> value))
                .exits(0);
        assertKnownMinimum();
    }

    @Test
    void rawCountsAreNoticedAndCanBeScaled() throws IOException {
        String counts = data(x -> x, value -> 250 * value);
        assertThat(Mfg.call("check", CASE, "--set", counts).err()).contains("mass 1", "scale: 0.00");
        assertThat(Mfg.run(CASE, folder.resolve("run"), counts, "inverse.density-data.scale=0.004")
                        .exits(0)
                        .err())
                .isEmpty();
        assertKnownMinimum();
    }

    @Test
    void dataAtTheInitialTimeAloneAreNoticed() throws IOException {
        Path file = Files.writeString(folder.resolve("density.csv"), "x,t,value\n0.1,0,1\n0.6,0,1\n");
        assertThat(Mfg.call("check", CASE, "--set", "inverse.density-data={file: '" + file + "'}")
                        .err())
                .contains("t = 0");
    }

    @Test
    void aMeasurementInAnObstacleNamesItsRow() throws IOException {
        Mfg.run(CASE, folder.resolve("run"), "grid.obstacle=0.06 - abs(x - 0.35)")
                .isRefused("counts-density.csv", "row 3", "obstacle");
    }

    private Mfg check(String options, String table, String... settings) throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), table.replace(' ', '\n'));
        return Mfg.call(
                "check",
                CASE,
                "--set",
                "inverse.density-data={file: '" + file + "', " + options + "}",
                Mfg.sets(List.of(settings)));
    }

    @Test
    void anUnknownThatNoFormulaUsesIsNamed() {
        Path survey = Mfg.example("survey/survey");
        assertThat(Mfg.call("check", survey, "--set", "inverse.unknowns={gama: {guess: 3}}")
                        .err())
                .contains("inverse.unknowns.gama: no formula uses it", "did you mean 'gamma'");
        assertThat(Mfg.call("check", survey, "--set", "inverse.unknowns={gamma: {guess: 3}, income_low: {guess: 0.1}}")
                        .exits(0)
                        .err())
                .doesNotContain("no formula");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kind: values                 | x,t,count 0.1,1,2                | rows.csv | set kind: counts
            kind: counts                 | x,t,value 0.1,1,2 0.2,1,-1       | row 3 | whole number
  kind: counts                 | x,t,count 0.1,1,0.5              | row 2 | kind: values
  kind: counts                 | x,t,value 0.1,1,0                | rows.csv | counts nobody
  kind: counts                 | x,t,value,volume 0.1,1,2,0       | row 2 | volume must be positive
  kind: counts, scale: 2       | x,t,value 0.1,1,2                | density-data.scale | remove it
  kind: counts, noise: 2       | x,t,value 0.1,1,2                | density-data.noise | is for values
  kind: counts, outliers: true | x,t,value 0.1,1,2                | density-data.outliers | is for values
  kind: positions              | x,t 0.1,7                        | row 2 | no point inside
  kind: values                 | x,t 0.1,1                        | no column value | kind: positions
  kind: people                 | x,t 0.1,1                        | density-data.kind | positions
  noise: 0                     | x,t,value 0.1,1,1                | density-data.noise | positive
  noise: 0.1                   | x,t,value,sigma 0.1,1,1,0.2      | density-data.noise | sigma column
  scale: 1                     | x,t,value,sigma 0.1,1,1,-0.2     | row 2 | sigma must be positive
  """)
    void dataThatDoNotFitTheirKindAreRefused(String options, String table, String place, String cause)
            throws IOException {
        check(options, table).isRefused(place, cause);
    }

    @Test
    void positionsAreTheCountsOfEveryCellAtTheirTimes() throws IOException {
        double[] places = {0.1, 0.105, 0.3, 0.31, 0.4, 0.995};
        StringBuilder positions = new StringBuilder("x,t\n");
        StringBuilder counts = new StringBuilder("x,t,count,volume\n");
        for (double time : new double[] {0.33, 1}) {
            DoubleStream.of(places)
                    .forEach(x -> positions.append(x).append(',').append(time).append('\n'));
            IntStream.range(0, 40)
                    .forEach(i -> counts.append(i / 40.0)
                            .append(',')
                            .append(time)
                            .append(',')
                            .append(DoubleStream.of(places)
                                    .filter(x -> Math.round(40 * x) % 40 == i)
                                    .count())
                            .append(",0.05\n"));
        }
        Mfg.run(
                        CASE,
                        folder.resolve("a"),
                        "inverse={density-data: {file: '" + Files.writeString(folder.resolve("a.csv"), positions)
                                + "', kind: positions}}")
                .exits(0);
        Mfg.run(
                        CASE,
                        folder.resolve("b"),
                        "inverse={density-data: {file: '" + Files.writeString(folder.resolve("b.csv"), counts)
                                + "', kind: counts}}")
                .exits(0);
        assertThat(Mfg.fields(folder.resolve("a")).get("V").values())
                .containsExactly(Mfg.fields(folder.resolve("b")).get("V").values(), within(1e-6));
        // Each count stands for twice a cell's volume.
        assertThat(Mfg.summary(folder.resolve("a")).number("inverse.individuals"))
                .isCloseTo(6, within(1e-9));
        assertThat(Mfg.summary(folder.resolve("b")).number("inverse.individuals"))
                .isCloseTo(3, within(1e-9));
    }

    @Test
    void aKnownNoiseSetsTheWeightUnlessThatIsGiven() throws IOException {
        Path run = folder.resolve("run");
        for (String weights : List.of("auto", "{alpha: 2}")) {
            Mfg.run(CASE, run, "inverse.density-data.noise=0.02", "inverse.weights=" + weights)
                    .exits(0);
            assertThat(Mfg.summary(run).number("inverse.weights.beta")).isCloseTo(2500, within(1e-6));
        }
        assertThat(Mfg.run(CASE, run, "inverse.density-data.noise=0.02")
                        .exits(0)
                        .err())
                .contains("beta is used as given", "2500");
        assertKnownMinimum();
    }

    @Test
    void theLocaleChangesNothing() throws IOException, InterruptedException {
        Mfg result = Mfg.await(Mfg.process(
                        List.of("-Duser.language=tr", "-Duser.country=TR"),
                        "run",
                        CASE,
                        "--out",
                        folder.resolve("run")))
                .exits(0);
        assertThat(result.out()).contains("0.0501122");
        assertKnownMinimum();
    }
}
