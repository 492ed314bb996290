package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

/** A random game, written in given units. The same seed gives the same game in any of them. */
final class ScaledGame {
    private final Random random;
    private final Units units;
    private final int axes;
    private final boolean timed;
    private final double volume;
    private final Map<String, Object> grid;
    private final Map<String, Object> model;
    private final Map<String, Object> root = new LinkedHashMap<>();

    /** What one of the first units of length, time and cost is in the new ones. */
    record Units(double length, double time, double cost) {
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

    /** What a game has beyond a coupling in its own density. Each takes other paths through the solvers. */
    enum Kind {
        NOTHING,
        LITTLE_VISCOSITY,
        EXIT,
        CAPACITY,
        POPULATIONS,
        CONTROL,
        AGGREGATE
    }

    ScaledGame(int seed, Units units, boolean mild) {
        random = Seeds.random(seed);
        this.units = units;
        axes = 1 + random.nextInt(2);
        timed = random.nextBoolean();
        volume = Math.pow(units.length(), axes);
        grid = Settings.map(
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
        model = model(mild);
        root.put("model", model);
    }

    private Map<String, Object> model(boolean mild) {
        double exponent = mild ? 2 : pick(2.0, 2.0, 3.0, 1.7);
        double slope = units.cost() * units.time() / units.length();
        Map<String, Object> keys = Settings.map(
                "parameters", Settings.map("c", pick(0.3, 1.0) * units.cost()),
                "viscosity",
                        (mild ? pick(0.2, 0.4) : pick(0.02, 0.1, 0.4)) * units.length() * units.length() / units.time(),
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
            keys.put("initial-density", formula("1.1 + cos(pi*X - 0.4)"));
            keys.put("terminal-value", formula(pick(0.0, 0.3) * units.cost() * units.time() + "*sin(pi*X)"));
        }
        return keys;
    }

    boolean isStationaryAndPlane() {
        return !timed && axes == 2;
    }

    boolean isInTimeAndPlane() {
        return timed && axes == 2;
    }

    /** Of a game {@linkplain #isInTimeAndPlane in time and the plane}, which loses its nonlocal coupling. */
    ScaledGame with(Kind kind) {
        model.put("coupling", local(pick("c*M", "c*M^2")));
        if (kind != Kind.NOTHING) {
            model.put("viscosity", pick(0.003, 0.02) * units.length() * units.length() / units.time());
        }
        switch (kind) {
            case EXIT, CAPACITY -> door(kind == Kind.CAPACITY);
            case POPULATIONS -> populations();
            case CONTROL -> control();
            case AGGREGATE -> {
                root.put("aggregates", Settings.map("mean", Settings.map("integral", "x", "guess", units.length())));
                model.put("cost", formula(model.get("cost") + " + c*X*mean/" + units.length()));
            }
            default -> {}
        }
        return this;
    }

    private List<Object> local(String text) {
        return List.of(Settings.map("type", "local", "formula", formula(text)));
    }

    private void door(boolean limited) {
        Map<String, Object> door =
                Settings.map("where", formula("X > 1.999 and Y > 0.6"), "value", -1.5 * units.cost() * units.time());
        if (limited) {
            door.put("capacity", 0.3 / units.time());
        }
        grid.put("boundary", "wall");
        model.put("exits", List.of(door));
    }

    private void populations() {
        model.put("coupling", local("c*(M + 0.5*(m_a + m_b)*" + volume + ")"));
        Map<String, Object> other = Settings.map("mass", 0.4, "cost", formula("c*cos(pi*X + Y)"));
        root.put("populations", Settings.map("a", Map.of(), "b", other));
    }

    private void control() {
        double speed = units.length() / units.time();
        Map<String, Object> bounds = Settings.map("min", -0.8 * speed, "max", 1.1 * speed);
        model.put("discount", 0.3 / units.time());
        model.put(
                "hamiltonian",
                Settings.map(
                        "type",
                        "control",
                        "controls",
                        Settings.map("a", bounds, "b", Map.of()),
                        "velocity",
                        List.of("a", "b"),
                        "running-cost",
                        units.cost() / (speed * speed) + "*(a^2 + b^2)/2"));
    }

    String yaml() {
        return Documents.yaml(root);
    }

    /** One of four ways to fit it. */
    ScaledGame inverse(int way, Path folder) throws IOException {
        Map<String, Object> inverse =
                Settings.map("uncertainty", true, "density-data", Settings.map("sample", 70, "noise", 0.01 / volume));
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
                        Settings.map("length-scale", 0.4 * units.length(), "variance", units.cost() * units.cost())));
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
        Mfg.run(Files.writeString(folder.resolve("game.yaml"), yaml()), folder.resolve("run"), settings)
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

    record Answer(Settings summary, Map<String, NdArray> fields, Map<String, Double> units) {

        double[] field(String name) {
            return Stream.of(name, name + "_a", name + "_b")
                    .filter(fields::containsKey)
                    .flatMapToDouble(key -> DoubleStream.of(fields.get(key).values()))
                    .filter(Double::isFinite)
                    .map(value -> value / units.get(name))
                    .toArray();
        }

        void agreesWith(Answer first, String steps, double tolerance, String... names) {
            assertThat(summary.integer(steps)).as(steps).isCloseTo(first.summary.integer(steps), within(2));
            for (String name : names) {
                assertThat(field(name))
                        .as(name)
                        .isNotEmpty()
                        .containsExactly(first.field(name), within(tolerance * Vectors.maxAbs(first.field(name))));
            }
        }
    }
}
