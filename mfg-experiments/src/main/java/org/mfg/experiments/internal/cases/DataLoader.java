package org.mfg.experiments.internal.cases;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.files.Catchment;
import org.mfg.experiments.internal.files.DataFile;
import org.mfg.experiments.internal.files.FloorPlan;
import org.mfg.experiments.internal.files.MeasurementFile;
import org.mfg.experiments.internal.files.Survey;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Sampler;

/** Reads or draws the measurements that {@code inverse.density-data} and {@code inverse.cost-data} ask for. */
record DataLoader(
        Settings root,
        Inputs inputs,
        DiscreteMfgSystem system,
        Optional<FloorPlan> plan,
        TrackLoader tracks,
        List<String> warnings) {
    static final String DENSITY = "inverse.density-data";
    static final String COST = "inverse.cost-data";

    Function<Supplier<State>, DensityData> density(DiscreteMfgSystem guessed) {
        Layout layout = guessed.layout();
        HoldOut holdOut = HoldOut.of(root);
        holdOut.check(layout.grid(), !layout.isStationary() || TrackLoader.isTracks(root, DENSITY));
        if (TrackLoader.isTracks(root, DENSITY)) {
            DensityData data = tracks.data(guessed, holdOut);
            return truth -> data;
        }
        if (!root.has(DENSITY + ".file")) {
            Sampler sampler = sampler(DENSITY, layout.plain().size());
            return truth -> holdOut.split(
                    layout, drawn(DENSITY, sampler.density(system, truth.get(), seed())), false, warnings::add);
        }
        Survey read = read(DENSITY, layout);
        Survey survey = read.data().isCounts() && Cases.countsPeople(root, layout)
                ? new Survey(read.data().asHeadCount(), read.sensors())
                : read;
        if (!survey.data().isCounts()) {
            DensityScale.doubt(layout, survey.data(), root.number(DENSITY + ".scale"), Cases.fitsMass(root))
                    .ifPresent(doubt -> warnings.add(DENSITY + ": " + doubt));
        }
        if (!survey.data().isCounts() && !survey.data().hasOutliers()) {
            StuckSensor.doubt(layout.grid().dimension(), survey.data())
                    .ifPresent(doubt -> warnings.add(DENSITY + ": " + doubt));
        }
        if (!survey.data().isCounts() || survey.data().isHeadCount()) {
            plan.flatMap(floor -> new Catchment(layout.grid(), floor).mismatch())
                    .ifPresent(doubt -> warnings.add(DENSITY + ": " + doubt));
        }
        if (!layout.isStationary()
                && Stream.of(survey.data().points()).allMatch(point -> point[point.length - 1] == 0)) {
            warnings.add(
                    DENSITY + ": every row is at t = 0, where the density is given, and says nothing about the cost");
        }
        DensityData data = holdOut.split(
                layout, survey, root.find(DENSITY + ".kind").equals(Optional.of("positions")), warnings::add);
        return truth -> data;
    }

    Survey cost() {
        Grid grid = system.layout().grid();
        if (!root.has(COST)) {
            return Survey.of(Measurements.none());
        }
        if (root.has(COST + ".file")) {
            return read(COST, Layout.stationary(grid));
        }
        Sampler sampler = sampler(COST, grid.size());
        if (root.get("model.cost") instanceof Map) {
            return drawn(COST, sampler.cost(grid, system.cost(), seed()));
        }
        Formula cost = Formula.parse(root.text("model.cost"));
        ToDoubleFunction<double[]> exact = point -> {
            Map<String, Double> values = new HashMap<>(system.parameters());
            for (int a = 0; a < point.length; a++) {
                values.put(grid.axisNames().get(a), point[a]);
            }
            return cost.value(values);
        };
        return drawn(COST, InvalidInputException.under("model.cost", () -> sampler.cost(grid, exact, seed())));
    }

    /** Fixed weights are judged against the noise that was added; automatic ones are to find it themselves. */
    private Survey drawn(String key, Measurements data) {
        double noise = root.number(key + ".noise");
        return Survey.of(noise > 0 && root.get("inverse.weights") instanceof Map ? withNoise(data, noise) : data);
    }

    private static Measurements withNoise(Measurements data, double noise) {
        return data.withNoise(
                DoubleStream.generate(() -> noise).limit(data.values().length).toArray());
    }

    private long seed() {
        return (Long) root.get("seed");
    }

    private Sampler sampler(String key, int nodes) {
        if (!root.has("model.cost")) {
            throw new InvalidInputException(key + ".sample", "needs model.cost, the truth to draw from");
        }
        int count = root.integer(key + ".sample");
        double noise = root.number(key + ".noise");
        boolean onNodes = "nodes".equals(root.text(key + ".at"));
        if (onNodes && count > nodes) {
            throw new InvalidInputException(
                    key + ".sample",
                    "asks for " + count + " distinct nodes of " + nodes + "; use fewer, or at: anywhere");
        }
        return InvalidInputException.under(
                key, () -> onNodes ? Sampler.onNodes(count, noise) : Sampler.anywhere(count, noise));
    }

    private Survey read(String key, Layout layout) {
        Settings keys = root.section(key);
        double scale = InvalidInputException.requirePositive(key + ".scale", keys.number("scale"));
        if (COST.equals(key) && !"values".equals(keys.find("kind").orElse("values"))) {
            throw new InvalidInputException(key + ".kind", "must be values; only the density is counted");
        }
        TrackLoader.requireNoTrackKeys(root, key);
        MeasurementFile.Kind kind = MeasurementFile.Kind.valueOf(
                keys.find("kind").orElse("values").toString().toUpperCase(Locale.ROOT));
        if (kind != MeasurementFile.Kind.VALUES && scale != 1) {
            throw new InvalidInputException(
                    key + ".scale",
                    "is for values; with " + keys.text("kind") + " the number of individuals is fitted, so remove it");
        }
        String name = keys.text("file");
        MeasurementFile file =
                new MeasurementFile(name, layout, plan, kind, scale, text -> warnings.add(name + ": " + text));
        Survey survey = inputs.read(
                root,
                key,
                bytes -> file.read(
                        DataFile.of(bytes, keys).table(file.order(), COST.equals(key) ? "V" : "m"),
                        count -> Memory.measurements(
                                "",
                                count,
                                kind == MeasurementFile.Kind.VALUES
                                        ? layout.grid().dimension()
                                        : 1)));
        return InvalidInputException.under(key, () -> {
            Measurements data = survey.data();
            if (keys.has("noise")) {
                if (data.noise().length > 0) {
                    throw new InvalidInputException(
                            "noise", "is given twice, since " + name + " has a sigma column; remove one");
                }
                data = withNoise(data, scale * keys.number("noise"));
            }
            return new Survey(
                    keys.find("outliers").equals(Optional.of(true)) ? data.withOutliers() : data, survey.sensors());
        });
    }
}
