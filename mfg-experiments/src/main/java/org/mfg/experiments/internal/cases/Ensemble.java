package org.mfg.experiments.internal.cases;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Npz;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Uncertainty;

/**
 * Draws of a game's cost and parameters, as {@code fields.npz} of a fit and the file of {@code ensemble} hold them.
 *
 * @param paths the people inside against time, as they were fitted and seen, for a report
 */
public record Ensemble(List<Uncertainty.Draw> draws, Map<String, NdArray> paths) {
    public static final String COST = "draws_V";
    public static final String PARAMETER = "draws_parameter_";

    /** A cost with more nodes than this has fewer draws. */
    private static final int LARGE = 20_000;

    /** How many draws are kept on a grid. */
    public static int size(Grid grid) {
        return grid.size() > LARGE ? 20 : 60;
    }

    static Optional<Ensemble> load(Settings root, Inputs inputs, DiscreteMfgSystem system) {
        if (root.has("ensemble") && root.has("inverse")) {
            throw new InvalidInputException(
                    "ensemble", "is for a forward run; an inversion makes its own, with uncertainty: true");
        }
        return root.find("ensemble").map(unused -> inputs.read(root, "ensemble", bytes -> of(Npz.read(bytes), system)));
    }

    private static Ensemble of(Map<String, NdArray> arrays, DiscreteMfgSystem system) {
        Grid grid = system.layout().grid();
        Map<String, double[]> parameters = new LinkedHashMap<>();
        arrays.forEach((name, array) -> {
            if (name.startsWith(PARAMETER)) {
                parameters.put(name.substring(PARAMETER.length()), array.values());
            }
        });
        Optional<double[]> costs = Optional.ofNullable(arrays.get(COST)).map(NdArray::values);
        int count = parameters.values().stream()
                .map(values -> values.length)
                .findFirst()
                .or(() -> costs.map(values -> values.length / grid.boxSize()))
                .orElse(0);
        if (count < 2
                || parameters.values().stream().anyMatch(values -> values.length != count)
                || costs.filter(values -> values.length != count * grid.boxSize()
                                || !Double.isFinite(Vectors.maxAbs(grid.fromBox(values))))
                        .isPresent()) {
            throw new InvalidInputException(
                    "",
                    "needs two draws at least, equally many in " + COST + " and each " + PARAMETER
                            + "NAME, and a cost on every free node of this grid; for another grid, run mfg forecast on the fit");
        }
        if (!system.parameters().keySet().containsAll(parameters.keySet())) {
            throw new InvalidInputException(
                    "",
                    "has draws of " + parameters.keySet() + ", and the model has only "
                            + system.parameters().keySet());
        }
        Map<String, NdArray> paths = new LinkedHashMap<>(arrays);
        paths.keySet().retainAll(Set.of("fit_t", "fit_inside", "fit_seen"));
        return new Ensemble(
                IntStream.range(0, count)
                        .mapToObj(i -> new Uncertainty.Draw(
                                costs.map(all -> grid.fromBox(Vectors.part(all, i, count)))
                                        .orElseGet(system::cost),
                                parameters.entrySet().stream()
                                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue()[i])),
                                Optional.empty()))
                        .toList(),
                paths);
    }

    /** The arrays of some draws; without their costs unless those {@code vary}. */
    public static Map<String, NdArray> arrays(List<Uncertainty.Draw> draws, Grid grid, boolean vary) {
        Map<String, NdArray> arrays = new LinkedHashMap<>();
        if (vary) {
            arrays.put(
                    COST,
                    new NdArray(
                            IntStream.concat(IntStream.of(draws.size()), IntStream.of(grid.shape()))
                                    .toArray(),
                            grid.toBox(
                                    draws.stream()
                                            .flatMapToDouble(draw -> DoubleStream.of(draw.cost()))
                                            .toArray(),
                                    Double.NaN)));
        }
        draws.get(0)
                .parameters()
                .keySet()
                .forEach(name -> arrays.put(
                        PARAMETER + name,
                        NdArray.of(draws.stream()
                                .mapToDouble(
                                        draw -> requireNonNull(draw.parameters().get(name)))
                                .toArray())));
        return arrays;
    }
}
