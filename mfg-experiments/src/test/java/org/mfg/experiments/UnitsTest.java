package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.ScaledGame.Answer;
import org.mfg.experiments.ScaledGame.Kind;
import org.mfg.experiments.ScaledGame.Units;

/** Random games and inversions, written in random units, must take the same steps to the same answers. Long runs
 * through a deep vacuum amplify rounding itself, and are left out; see docs/limits.md. */
class UnitsTest {
    @TempDir
    Path folder;

    static IntStream games() {
        return IntStream.range(0, Integer.getInteger("mfg.fuzz", 3600) / 100);
    }

    static IntStream inversions() {
        return IntStream.range(0, Integer.getInteger("mfg.fuzz", 3600) / 300);
    }

    static IntStream largeInversions() {
        return IntStream.iterate(0, seed -> seed + 1)
                .filter(seed -> new ScaledGame(seed, Units.FIRST, true).isInTimeAndPlane())
                .limit(Integer.getInteger("mfg.fuzz", 3600) / 1800);
    }

    static IntStream largeStationaryGames() {
        return IntStream.iterate(0, seed -> seed + 1)
                .filter(seed -> new ScaledGame(seed, Units.FIRST, false).isStationaryAndPlane())
                .limit(Integer.getInteger("mfg.fuzz", 3600) / 900);
    }

    static Stream<Arguments> largeGames() {
        List<Kind> kinds = List.of(Kind.values());
        int[] seeds = IntStream.iterate(0, seed -> seed + 1)
                .filter(seed -> new ScaledGame(seed, Units.FIRST, true).isInTimeAndPlane())
                .limit(Integer.getInteger("mfg.fuzz", 3600) / 500)
                .toArray();
        return IntStream.range(0, seeds.length).mapToObj(i -> Arguments.of(seeds[i], kinds.get(i % kinds.size())));
    }

    @ParameterizedTest
    @MethodSource("games")
    void aGameIsSolvedAlike(int seed) throws IOException {
        String solver = List.of("hrf", "newton", "hrf", "policy").get(seed % 4);
        String[] settings = {"solver.type=" + solver, seed % 5 == 0 ? "start={random: 3}" : "start=uniform"};
        boolean mild = "policy".equals(solver);
        Answer first = new ScaledGame(seed, Units.FIRST, mild).run(folder, settings);
        new ScaledGame(seed, Units.random(seed), mild)
                .run(folder, settings)
                .agreesWith(first, "iterations", 1e-6, "m", "u");
    }

    @ParameterizedTest
    @MethodSource("inversions")
    void anInversionEndsAlike(int seed) throws IOException {
        assertEndsAlike(seed, units -> new ScaledGame(seed, units, true));
    }

    private void assertEndsAlike(int seed, Function<Units, ScaledGame> game, String... settings) throws IOException {
        Answer first = game.apply(Units.FIRST).inverse(seed % 4, folder).run(folder, settings);
        Answer other = game.apply(Units.random(seed)).inverse(seed % 4, folder).run(folder, settings);
        other.agreesWith(first, "inverse.iterations", 1e-4, "m", "V", "V_std", "V_shape_std");
        assertThat(other.summary().number("inverse.objective"))
                .isCloseTo(first.summary().number("inverse.objective"), withinPercentage(1e-3));
    }

    /** Large enough for single precision and a start on coarser grids. */
    @ParameterizedTest
    @MethodSource("largeGames")
    void aLargeGameIsSolvedAlike(int seed, Kind kind) throws IOException {
        String[] settings = {"grid.points=[40, 27]", "time.steps=16"};
        Answer first = new ScaledGame(seed, Units.FIRST, true).with(kind).run(folder, settings);
        new ScaledGame(seed, Units.random(seed), true)
                .with(kind)
                .run(folder, settings)
                .agreesWith(first, "iterations", 1e-6, "m", "u");
    }

    /** Large enough for multigrid. */
    @ParameterizedTest
    @MethodSource("largeStationaryGames")
    void aLargeStationaryGameIsSolvedAlike(int seed) throws IOException {
        String grid = "grid.points=[72, 50]";
        Answer first = new ScaledGame(seed, Units.FIRST, false).run(folder, grid);
        new ScaledGame(seed, Units.random(seed), false)
                .run(folder, grid)
                .agreesWith(first, "iterations", 1e-6, "m", "u");
    }

    @ParameterizedTest
    @MethodSource("largeInversions")
    @Tag("slow")
    void aLargeInversionEndsAlike(int seed) throws IOException {
        assertEndsAlike(
                seed,
                units -> new ScaledGame(seed, units, true).with(seed % 2 == 0 ? Kind.NOTHING : Kind.EXIT),
                "grid.points=[21, 14]");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 5})
    void aGivenToleranceIsMetInTheGamesUnits(int seed) throws IOException {
        Answer answer = new ScaledGame(seed, new Units(1, 1, 1e3), true).run(folder, "solver.tolerance=3e-9");
        assertThat(answer.summary().number("residual")).isLessThanOrEqualTo(3e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 6, 9})
    void theDerivativesCheckOutInAnyUnits(int seed) throws IOException {
        Path file =
                Files.writeString(folder.resolve("game.yaml"), new ScaledGame(seed, Units.random(seed), true).yaml());
        assertThat(Mfg.call("check", file).exits(0).out()).doesNotContain("WRONG");
    }
}
