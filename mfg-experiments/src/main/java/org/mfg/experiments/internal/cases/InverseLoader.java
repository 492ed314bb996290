package org.mfg.experiments.internal.cases;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Kernel;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.Spelling;
import org.mfg.experiments.internal.files.MeasurementFile;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Sampler;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.Weights;

/** Builds the {@link InverseCase} of the {@code inverse} keys, and reads its data. */
record InverseLoader(CaseSchema schema, Settings root, Inputs inputs, DiscreteMfgSystem system, List<String> warnings) {
    private static final String DENSITY = "inverse.density-data";
    private static final String COST = "inverse.cost-data";

    InverseCase load() {
        return new InverseCase(
                schema.optimizer.create("inverse.optimizer", root.get("inverse.optimizer")),
                CaseLoader.control(root, "inverse.optimizer", "objective-tolerance"),
                prior(),
                weights(),
                densityData(),
                costData(),
                root.section("inverse.unknowns").values().entrySet().stream()
                        .map(entry -> InvalidInputException.under(
                                "inverse.unknowns." + entry.getKey(),
                                () -> unknown(entry.getKey(), Settings.of(entry.getValue()))))
                        .toList(),
                (Boolean) root.get("inverse.uncertainty"),
                root.has("model.cost"));
    }

    private Prior prior() {
        Settings keys = root.section("inverse.prior");
        Kernel kernel = schema.kernel.create("inverse.prior", keys.values());
        return InvalidInputException.under("inverse.prior", () -> {
            Prior prior = Prior.of(kernel).withVariance(keys.number("variance")).withNugget(keys.number("nugget"));
            prior = keys.has("mean") ? prior.withMean(keys.number("mean")) : prior;
            return keys.has("length-scale") ? prior.withLengthScale(keys.number("length-scale")) : prior;
        });
    }

    private Optional<Weights> weights() {
        if (root.get("inverse.weights") instanceof String) {
            return Optional.empty();
        }
        Settings keys = root.section("inverse.weights");
        return Optional.of(InvalidInputException.under(
                "inverse.weights", () -> Weights.of(keys.number("alpha"), keys.number("beta"), keys.number("gamma"))));
    }

    private Unknown unknown(String name, Settings keys) {
        if (!system.parameters().containsKey(name)) {
            throw new InvalidInputException(
                    "",
                    "is not in model.parameters; "
                            + Spelling.hint(name, system.parameters().keySet()));
        }
        if (!(root.get("grid.obstacle") instanceof Map)
                && Formula.parse(root.text("grid.obstacle")).uses(name)) {
            throw new InvalidInputException("", "shapes the obstacle, which cannot be recovered");
        }
        Unknown unknown = Unknown.of(name, keys.number("guess"))
                .within(
                        keys.has("min") ? keys.number("min") : Double.NEGATIVE_INFINITY,
                        keys.has("max") ? keys.number("max") : Double.POSITIVE_INFINITY);
        InvalidInputException.under("guess", () -> system.withParameters(Map.of(name, unknown.guess())));
        return unknown;
    }

    private Function<Supplier<State>, Measurements> densityData() {
        if (root.has(DENSITY + ".file")) {
            Measurements data = read(DENSITY, system.layout());
            DensityScale.doubt(system.layout(), data, root.number(DENSITY + ".scale"))
                    .ifPresent(doubt -> warnings.add(DENSITY + ": " + doubt));
            if (!system.layout().isStationary()
                    && Stream.of(data.points()).allMatch(point -> point[point.length - 1] == 0)) {
                warnings.add(DENSITY
                        + ": every row is at t = 0, where the density is given, and says nothing about the cost");
            }
            return truth -> data;
        }
        Sampler sampler = sampler(DENSITY, system.layout().size());
        return truth -> sampler.density(system, truth.get(), seed());
    }

    private Measurements costData() {
        Grid grid = system.layout().grid();
        if (!root.has(COST)) {
            return Measurements.none();
        }
        if (root.has(COST + ".file")) {
            return read(COST, Layout.stationary(grid));
        }
        Sampler sampler = sampler(COST, grid.size());
        if (root.get("model.cost") instanceof Map) {
            return sampler.cost(grid, system.cost(), seed());
        }
        Formula cost = Formula.parse(root.text("model.cost"));
        ToDoubleFunction<double[]> exact = point -> {
            Map<String, Double> values = new HashMap<>(system.parameters());
            for (int a = 0; a < point.length; a++) {
                values.put(grid.axisNames().get(a), point[a]);
            }
            return cost.value(values);
        };
        return InvalidInputException.under("model.cost", () -> sampler.cost(grid, exact, seed()));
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

    private Measurements read(String key, Layout layout) {
        double scale = InvalidInputException.requirePositive(key + ".scale", root.number(key + ".scale"));
        String name = root.text(key + ".file");
        Measurements data = inputs.read(
                root,
                key,
                bytes -> MeasurementFile.read(bytes, layout, scale, text -> warnings.add(name + ": " + text)));
        Memory.measurements(key + ".file", data.values().length, layout.grid().dimension());
        return data;
    }
}
