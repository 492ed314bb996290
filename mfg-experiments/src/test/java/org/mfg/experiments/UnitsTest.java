package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

/** Random games and inversions, written in random units, must take the same steps to the same answers. Long runs
 * through a deep vacuum amplify rounding itself, and are left out; see docs/limits.md. */
class UnitsTest {
    @TempDir
    Path folder;

    /** What one of the first units of length, time and cost is in the new ones. */
    private record Units(double length, double time, double cost) {
        static final Units FIRST = new Units(1, 1, 1);

        /** Every third is at the ends of the range. */
        static Units random(int seed) {
            double[] factors = Seeds.random(1000 + seed)
                    .doubles(3, -6, 6)
                    .map(power -> Math.pow(10, seed % 3 == 0 ? 6 * Math.signum(power) : power))
                    .toArray();
            return new Units(factors[0], factors[1], factors[2]);
        }
    }

    /** The same seed gives the same game in any units. */
    private static final class RandomCase {
        private final Random random;
        private final Units units;
        private final int axes;
        private final boolean timed;
        private final double volume;
        private final Map<String, Object> root = new LinkedHashMap<>();

        RandomCase(int seed, Units units, boolean mild) {
            random = Seeds.random(seed);
            this.units = units;
            axes = 1 + random.nextInt(2);
            timed = random.nextBoolean();
            volume = Math.pow(units.length(), axes);
            Map<String, Object> grid = Settings.map(
                    "points",
                    axes == 1 ? List.of(22) : List.of(9, 7),
                    "size",
                    List.of(2 * units.length(), 1.3 * units.length()).subList(0, axes),
                    "boundary",
                    pick("periodic", "wall"));
            if (axes == 2 && random.nextBoolean()) {
                grid.put("obstacle", formula("0.1 - (X - 0.9)^2 - (Y - 0.5)^2"));
            }
            root.put("grid", grid);
            if (timed) {
                root.put("time", Settings.map("horizon", pick(0.5, 1.5) * units.time(), "steps", 6));
            }
            root.put("model", model(mild));
        }

        private Map<String, Object> model(boolean mild) {
            double exponent = mild ? 2 : pick(2.0, 2.0, 3.0, 1.7);
            double slope = units.cost() * units.time() / units.length();
            Map<String, Object> model = Settings.map(
                    "parameters", Settings.map("c", pick(0.3, 1.0) * units.cost()),
                    "viscosity",
                            (mild ? pick(0.2, 0.4) : pick(0.02, 0.1, 0.4))
                                    * units.length()
                                    * units.length()
                                    / units.time(),
                    "hamiltonian",
                            Settings.map(
                                    "exponent",
                                    exponent,
                                    "coefficient",
                                    units.cost() / Math.pow(slope, exponent),
                                    "shift",
                                    List.of(pick(0.0, 0.4) * slope, 0.0).subList(0, axes),
                                    "congestion",
                                    formula(pick("1", "(1 + M)^0.5"))),
                    "coupling",
                            List.of(
                                    Settings.map("type", "local", "formula", formula(pick("c*M", "c*M^2", "c*ln(M)"))),
                                    pick(
                                            Settings.map(
                                                    "type",
                                                    "smoothing",
                                                    "weight",
                                                    2 * units.cost() * volume,
                                                    "length",
                                                    0.5 * units.length()),
                                            Settings.map(
                                                    "type",
                                                    "drift",
                                                    "field",
                                                    Collections.nCopies(
                                                            axes, 0.02 * units.cost() * volume * units.length())))),
                    "cost",
                            formula(units.cost() * (mild ? 1 : pick(0.1, 1.0, 4.0)) + "*(sin(pi*X + "
                                    + 6 * random.nextDouble() + ") + 0.4*cos(2*pi*X)*"
                                    + (axes == 2 ? "cos(2*pi*Y/1.3 + 0.7))" : "1)")));
            if (timed) {
                model.put("initial-density", formula("1.1 + cos(pi*X - 0.4)"));
                model.put("terminal-value", formula(pick(0.0, 0.3) * units.cost() * units.time() + "*sin(pi*X)"));
            }
            return model;
        }

        boolean isInTimeAndPlane() {
            return timed && axes == 2;
        }

        /** One of four ways to fit it. */
        RandomCase inverse(int way, Path folder) throws IOException {
            Map<String, Object> inverse = Settings.map(
                    "uncertainty", true, "density-data", Settings.map("sample", 70, "noise", 0.01 / volume));
            switch (way) {
                case 0 -> inverse.put("cost-data", Settings.map("sample", 6, "noise", 0.03 * units.cost()));
                case 1 ->
                    inverse.putAll(Settings.map(
                            "cost-data",
                            Settings.map("sample", 15, "noise", 0.03 * units.cost()),
                            "unknowns",
                            Settings.map("c", Settings.map("guess", 0.6 * units.cost(), "min", 0))));
                case 2 ->
                    inverse.putAll(Settings.map(
                            "optimizer",
                            pick("gauss-newton", "lbfgs", "gradient-descent"),
                            "weights",
                            Settings.map("beta", 30 * volume * volume),
                            "prior",
                            Settings.map(
                                    "length-scale", 0.4 * units.length(), "variance", units.cost() * units.cost())));
                default -> {
                    StringBuilder rows = new StringBuilder("x,y,t\n");
                    for (int i = 0; i < 150; i++) {
                        rows.append(2 * random.nextDouble() * random.nextDouble() * units.length())
                                .append(',')
                                .append(1.3 * random.nextDouble() * units.length())
                                .append(',')
                                .append(pick(0.3, 0.45) * units.time())
                                .append('\n');
                    }
                    inverse.put(
                            "density-data",
                            Settings.map(
                                    "file",
                                    Files.writeString(folder.resolve("seen.csv"), rows)
                                            .toString(),
                                    "kind",
                                    "positions"));
                }
            }
            root.put("inverse", inverse);
            return this;
        }

        @SafeVarargs
        private <T> T pick(T... choices) {
            return choices[random.nextInt(choices.length)];
        }

        /** X, Y and M are in the first units. */
        private String formula(String text) {
            return text.replace("X", "(x/" + units.length() + ")")
                    .replace("Y", "(y/" + units.length() + ")")
                    .replace("M", "(m*" + volume + ")");
        }

        Answer run(Path folder, String... settings) throws IOException {
            Mfg.run(
                            Files.writeString(folder.resolve("game.yaml"), Documents.yaml(root)),
                            folder.resolve("run"),
                            settings)
                    .exits(0);
            return new Answer(
                    Mfg.summary(folder.resolve("run")),
                    Mfg.fields(folder.resolve("run")),
                    Map.of(
                            "m",
                            1 / volume,
                            "u",
                            units.cost() * units.time(),
                            "V",
                            units.cost(),
                            "V_std",
                            units.cost(),
                            "V_shape_std",
                            units.cost()));
        }
    }

    private record Answer(Settings summary, Map<String, NdArray> fields, Map<String, Double> units) {

        double[] field(String name) {
            return DoubleStream.of(fields.get(name).values())
                    .filter(Double::isFinite)
                    .map(value -> value / units.get(name))
                    .toArray();
        }

        void agreesWith(Answer first, String steps, double tolerance, String... names) {
            assertThat(summary.integer(steps)).as(steps).isCloseTo(first.summary.integer(steps), within(2));
            for (String name : names) {
                assertThat(field(name))
                        .as(name)
                        .containsExactly(first.field(name), within(tolerance * Vectors.maxAbs(first.field(name))));
            }
        }
    }

    static IntStream games() {
        return IntStream.range(0, Integer.getInteger("mfg.fuzz", 3600) / 100);
    }

    static IntStream inversions() {
        return IntStream.range(0, Integer.getInteger("mfg.fuzz", 3600) / 300);
    }

    static IntStream largeGames() {
        return IntStream.iterate(0, seed -> seed + 1)
                .filter(seed -> new RandomCase(seed, Units.FIRST, true).isInTimeAndPlane())
                .limit(Integer.getInteger("mfg.fuzz", 3600) / 900);
    }

    @ParameterizedTest
    @MethodSource("games")
    void aGameIsSolvedAlike(int seed) throws IOException {
        String solver = List.of("hrf", "newton", "hrf", "policy").get(seed % 4);
        String[] settings = {"solver.type=" + solver, seed % 5 == 0 ? "start={random: 3}" : "start=uniform"};
        assertSolvedAlike(seed, "policy".equals(solver), settings);
    }

    private void assertSolvedAlike(int seed, boolean mild, String... settings) throws IOException {
        Answer first = new RandomCase(seed, Units.FIRST, mild).run(folder, settings);
        new RandomCase(seed, Units.random(seed), mild)
                .run(folder, settings)
                .agreesWith(first, "iterations", 1e-6, "m", "u");
    }

    @ParameterizedTest
    @MethodSource("inversions")
    void anInversionEndsAlike(int seed) throws IOException {
        assertEndsAlike(seed);
    }

    private void assertEndsAlike(int seed, String... settings) throws IOException {
        Answer first = new RandomCase(seed, Units.FIRST, true)
                .inverse(seed % 4, folder)
                .run(folder, settings);
        Answer other = new RandomCase(seed, Units.random(seed), true)
                .inverse(seed % 4, folder)
                .run(folder, settings);
        other.agreesWith(first, "inverse.iterations", 1e-4, "m", "V", "V_std", "V_shape_std");
        assertThat(other.summary().number("inverse.objective"))
                .isCloseTo(first.summary().number("inverse.objective"), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @MethodSource("largeGames")
    void aLargeGameIsSolvedAlike(int seed) throws IOException {
        assertSolvedAlike(seed, true, "grid.points=[40, 27]", "time.steps=16");
    }

    @ParameterizedTest
    @MethodSource("largeGames")
    void aLargeInversionEndsAlike(int seed) throws IOException {
        assertEndsAlike(seed, "grid.points=[21, 14]");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 5})
    void aGivenToleranceIsMetInTheGamesUnits(int seed) throws IOException {
        Answer answer = new RandomCase(seed, new Units(1, 1, 1e3), true).run(folder, "solver.tolerance=3e-9");
        assertThat(answer.summary().number("residual")).isLessThanOrEqualTo(3e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 6, 9})
    void theDerivativesCheckOutInAnyUnits(int seed) throws IOException {
        Path file = Files.writeString(
                folder.resolve("game.yaml"), Documents.yaml(new RandomCase(seed, Units.random(seed), true).root));
        assertThat(Mfg.call("check", file).exits(0).out()).doesNotContain("WRONG");
    }
}
