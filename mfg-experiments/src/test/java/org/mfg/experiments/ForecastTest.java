package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Npz;
import org.mfg.experiments.internal.yaml.Settings;

/** From the simulated tracks of examples/gate to forecasts. */
class ForecastTest {
    private static final Path TRACKS = Walkers.CASE.resolveSibling("tracks.txt");

    @TempDir
    static Path folder;

    private static Settings fit;

    @BeforeAll
    static void fitTheTracks() throws IOException {
        Mfg.run(Walkers.CASE, folder.resolve("fit")).exits(0);
        fit = Mfg.summary(folder.resolve("fit"));
    }

    private static Settings forecast(String name, String... settings) throws IOException {
        Mfg.call(
                        "forecast",
                        folder.resolve("fit"),
                        "--out",
                        folder.resolve(name),
                        "--quiet",
                        "--no-report",
                        Mfg.sets(List.of(settings)))
                .exits(0);
        return Mfg.summary(folder.resolve(name));
    }

    /** The example's file, with each row replaced by some others. */
    private static String[] rewritten(String name, String rate, Function<String[], Stream<String>> rows)
            throws IOException {
        Path file = Files.write(
                folder.resolve(name + ".txt"),
                Files.readAllLines(TRACKS).stream()
                        .flatMap(line -> line.startsWith("#")
                                ? Stream.of(line.replace("5 fps", rate))
                                : rows.apply(line.split("\t", -1)))
                        .toList());
        return new String[] {"model.initial-density.file=" + file, "inverse.density-data.file=" + file};
    }

    @Test
    void findsTheCapacityAndBeatsTheRivals() {
        assertThat(fit.number("inverse.parameters.capacity"))
                .isCloseTo(1.2, within(2 * fit.number("inverse.uncertainty.parameters.capacity")));
        Settings heads = fit.section("inverse.validation.head-count");
        assertThat(heads.values()).containsKeys("uniform", "smoothing", "persistence", "draining");
        assertThat(heads.number("model")).isLessThan(heads.number("draining")).isLessThan(heads.number("persistence"));
        assertThat(fit.number("exits.gate.out")).isCloseTo(Walkers.PEOPLE, within(0.5));
    }

    @Test
    void aCostThatSinksToZeroIsLiftedOrNamed() throws IOException {
        Mfg.run(Walkers.CASE, folder.resolve("free"), "inverse.prior=null").exits(0);
        assertThat(Mfg.summary(folder.resolve("free")).number("nearly-out"))
                .isCloseTo(fit.number("nearly-out"), within(1.0));
        assertThat(Mfg.run(Walkers.CASE, folder.resolve("low"), "inverse.prior.mean=0.1", "inverse.uncertainty=false")
                        .exits(0)
                        .err())
                .contains("V has sunk under 0");
        assertThat(fit.list("warnings").toString()).doesNotContain("tracks vary");
    }

    @Test
    void aPenaltyForStayingIsNotTakenForTheCost() throws IOException {
        Mfg.run(
                        Walkers.CASE,
                        folder.resolve("penalty"),
                        "inverse.prior=null",
                        "model.terminal-value=3000",
                        "inverse.uncertainty=false")
                .exits(0);
        double[] cost = Mfg.fields(folder.resolve("penalty")).get("V").values();
        assertThat(DoubleStream.of(cost).filter(Double::isFinite).average().orElseThrow())
                .isBetween(0.2, 3.0);
    }

    @Test
    void theDrawsSpreadAsTheErrorSays() throws IOException {
        double[] draws = Mfg.fields(folder.resolve("fit"))
                .get("draws_parameter_capacity")
                .values();
        Vectors.removeMean(draws, 0, draws.length);
        assertThat(Vectors.rms(draws))
                .isCloseTo(fit.number("inverse.uncertainty.parameters.capacity"), withinPercentage(12));
    }

    @Test
    void anotherSolverGivesTheSameForecast() throws IOException {
        Settings other = forecast("newton", "solver.type=newton");
        assertThat(other.text("solver")).isEqualTo("newton");
        assertThat(other.number("half-out")).isCloseTo(fit.number("half-out"), within(1e-4));
    }

    @Test
    void anExitsIntervalFollowsItsCount() {
        assertThat(Mfg.call("forecast", folder.resolve("fit"), "--out", folder.resolve("printed"), "--no-report")
                        .exits(0)
                        .out())
                .containsPattern("[0-9] out \\(95%: [^)]*\\), width [0-9.]+\\R");
    }

    @Test
    void anIntervalThatEndsNearTheHorizonIsNamed() {
        assertThat((Double) fit.list("intervals.nearly-out").get(1)).isGreaterThan(65);
        assertThat(fit.list("warnings").toString())
                .contains("nearly-out ends near the horizon")
                .doesNotContain("half-out");
    }

    @Test
    void heldOutRowsHaveNoInfluence() throws IOException {
        Mfg cut = Mfg.run(
                Walkers.CASE,
                folder.resolve("cut"),
                rewritten(
                        "cut",
                        "5 fps",
                        row -> Stream.of(String.join(" ", row)).filter(unused -> Integer.parseInt(row[1]) <= 100)));
        assertThat(cut.exits(0).err()).contains("holds out nobody");
        for (String array : List.of("V", "V_std", "m")) {
            assertThat(Mfg.fields(folder.resolve("cut")).get(array).values())
                    .isEqualTo(Mfg.fields(folder.resolve("fit")).get(array).values());
        }
    }

    @Test
    @Tag("slow")
    void moreFramesOfTheSamePeopleDoNotNarrowTheBars() throws IOException {
        Mfg.run(
                        Walkers.CASE,
                        folder.resolve("few"),
                        rewritten(
                                "few",
                                "1.25 fps",
                                row -> Stream.of(String.join(
                                                " ",
                                                row[0],
                                                Integer.toString(Integer.parseInt(row[1]) / 4),
                                                row[2],
                                                row[3]))
                                        .filter(unused -> Integer.parseInt(row[1]) % 4 == 0)))
                .exits(0);
        // Independent frames would double the error.
        String key = "inverse.uncertainty.parameters.capacity";
        assertThat(Mfg.summary(folder.resolve("few")).number(key) / fit.number(key))
                .isBetween(0.75, 1.33);
    }

    @Test
    void theHorizonDoesNotMatterAndFewerLeaveSooner() throws IOException {
        assertThat(forecast("long", "time.horizon=120").number("nearly-out"))
                .isCloseTo(fit.number("nearly-out"), within(0.01));
        Settings few = forecast("fewer", "model.mass=16");
        assertThat(few.number("half-out")).isCloseTo(8 / fit.number("inverse.parameters.capacity"), within(1.0));
        List<?> ends = few.list("intervals.nearly-out");
        assertThat(few.number("nearly-out"))
                .isLessThan(fit.number("nearly-out"))
                .isStrictlyBetween((Double) ends.get(0), (Double) ends.get(1));
    }

    @Test
    void aForecastRepeatsOnItsOwnAndIsUnsureOfNewGround() throws IOException {
        Settings first = forecast(
                "annex",
                "grid.region=POLYGON ((-2 0, -0.5 0, -0.5 -0.5, 0.5 -0.5, 0.5 0, 2 0, 2 8, -2 8, -2 0))",
                "model.initial-density=y > 1",
                "model.mass=12");
        assertThat(first.list("warnings").toString()).contains("never saw the cost at 64");
        Path moved = Files.move(folder.resolve("annex"), folder.resolve("moved"));
        NdArray draws = Npz.read(Files.readAllBytes(moved.resolve("inputs/ensemble.npz")))
                .get("draws_V");
        IntToDoubleFunction spread = row -> {
            DoubleSummaryStatistics at = IntStream.range(0, draws.shape()[0])
                    .mapToDouble(i -> draws.values()[(i * 8 + 4) * 17 + row])
                    .summaryStatistics();
            return at.getMax() - at.getMin();
        };
        assertThat(spread.applyAsDouble(16)).isGreaterThan(spread.applyAsDouble(2));

        Mfg.run(moved.resolve("case.yaml"), folder.resolve("again")).exits(0);
        assertThat(Mfg.summary(folder.resolve("again")).get("intervals")).isEqualTo(first.get("intervals"));
        assertThat(Mfg.fields(folder.resolve("again")).get("m_std").values())
                .isEqualTo(Mfg.fields(moved).get("m_std").values());
    }

    @Test
    void replacingASectionKeepsWhatWasFittedInIt() throws IOException {
        Settings same = forecast(
                "section",
                "model={viscosity: 0.02, mass: 16, initial-density: 1, terminal-value: 30, exits: [{name: gate, where: y < -0.49, capacity: capacity}]}");
        assertThat(same.number("half-out")).isCloseTo(8 / fit.number("inverse.parameters.capacity"), within(1.0));
        assertThat(Mfg.fields(folder.resolve("section")).get("V").values())
                .containsExactly(Mfg.fields(folder.resolve("fit")).get("V").values(), within(1e-12));
    }

    @Test
    void aFirstFrameNeedNotBeOneInstant() throws IOException {
        String[] late = rewritten(
                "late", "5 fps", row -> Stream.of(String.join(" ", row[0], row[1] + ".00" + row[0], row[2], row[3])));
        assertThat(Mfg.call("check", Walkers.CASE, "--set", late[0], "--set", "inverse=null")
                        .exits(0)
                        .err())
                .isEmpty();
        String[] few = rewritten(
                "missing",
                "5 fps",
                row -> Stream.of(String.join(" ", row)).filter(unused -> !"0".equals(row[1]) || row[0].length() == 1));
        assertThat(Mfg.call("check", Walkers.CASE, "--set", few[0], "--set", "inverse=null")
                        .err())
                .contains("holds 9 people, and 39 more");
    }

    @Test
    void refusesWithTheCause() throws IOException {
        Path out = folder.resolve("refused");
        Mfg.run(Walkers.CASE, out, "inverse.density-data.unit=m").isRefused("misses the game", "unit: cm");
        String[] late = rewritten("late", "5 fps", row -> {
            row[1] = Integer.toString(Integer.parseInt(row[1]) + 5000);
            return Stream.of(String.join(" ", row));
        });
        Mfg.run(Walkers.CASE, out, late[1]).isRefused("misses the game", "frames from 0");
        Mfg.run(Walkers.CASE, out, "inverse.density-data.unit=ft").isRefused("inverse.density-data.unit");
        Mfg.run(Walkers.CASE, out, "inverse.hold-out=q > 1").isRefused("inverse.hold-out");
        Mfg.call("forecast", folder).isRefused("not the folder of a finished fit");
        Mfg.call("forecast", folder.resolve("fit"), "--out", folder.resolve("fit"), "--overwrite")
                .isRefused("replace the fit");
        Mfg.call("forecast", folder.resolve("fit"), "--out", out, "--set", "inverse.prior.mean=3")
                .isRefused("cannot change inverse");
        Mfg.call(
                        "forecast",
                        folder.resolve("fit"),
                        "--out",
                        out,
                        "--set",
                        "grid.region=POLYGON ((-200 -50, 200 -50, 200 400, -200 400, -200 -50))")
                .isRefused("[8, 9] to [800, 900] cells", "another unit");
    }
}
