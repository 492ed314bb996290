package org.mfg.experiments.internal.refine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Traits;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.files.DoorLine;
import org.mfg.experiments.internal.files.FloorPlan;
import org.mfg.experiments.internal.yaml.Settings;

/** Finds the keys of a case that have an edge inside a cell. Halved grids can all round it to one place, so their values do not show its error. */
record Edges(Grid grid, double horizon, Map<String, Double> parameters) {
    /** The looks in a cell along a line, and the most along the whole line. */
    private static final int LOOKS = 100;

    private static final int MOST_LOOKS = 20_000;

    /** Across each of the other axes, from end to end. */
    private static final int LINES = 30;

    /** For a density, an aggregate or a control: a value at which no usual term vanishes. */
    private static final double ANY = 0.737;

    private static final double VACUUM = 1e-6;

    /** A change so many times its neighbours' is a jump. */
    private static final double JUMP = 10;

    static List<String> of(Case coarsest, Optional<? extends FloorPlan> plan) {
        Layout layout = coarsest.system().layout();
        Edges edges = new Edges(
                layout.grid(),
                layout.isStationary() ? 0 : layout.horizon(),
                coarsest.system().parameters());
        List<String> keys = new ArrayList<>();
        plan.filter(floor -> edges.jumps(
                        at -> IntStream.range(0, at[0].length)
                                .mapToDouble(i -> floor.contains(at[0][i], at[1][i]) ? 1 : 0)
                                .toArray(),
                        false))
                .ifPresent(unused -> keys.add("grid.region"));
        for (String key : List.of("grid.obstacle", "model", "populations", "aggregates")) {
            coarsest.settings().find(key).ifPresent(value -> edges.collect(key, value, keys));
        }
        return keys;
    }

    private void collect(String key, Object value, List<String> keys) {
        if (value instanceof Map) {
            Settings.of(value).values().forEach((name, part) -> collect(key + "." + name, part, keys));
        } else if (value instanceof List<?> parts) {
            IntStream.range(0, parts.size()).forEach(i -> collect(key + "[" + i + "]", parts.get(i), keys));
        } else if (value instanceof String text && !DoorLine.isWkt(text) && !key.matches(".*\\.(name|file)")) {
            boolean place = key.matches(".*\\.(obstacle|where)");
            if ((place || text.matches("(?s).*[<>].*"))
                    && times(Formula.parse(text))
                            .anyMatch(time -> jumps(
                                    at -> values(Formula.parse(text), place, time, at), key.contains("exits[")))) {
                keys.add(key);
            }
        }
    }

    private DoubleStream times(Formula formula) {
        return DoubleStream.of(0.01, 0.5, 0.99).limit(formula.uses("t") ? 3 : 1).map(share -> share * horizon);
    }

    private double[] values(Formula formula, boolean place, double time, double[][] at) {
        Map<String, double[]> arrays = new HashMap<>();
        IntStream.range(0, at.length).forEach(a -> arrays.put(grid.axisNames().get(a), at[a]));
        Map<String, Double> constants = new HashMap<>(parameters);
        constants.put("t", time);
        formula.variables().stream()
                .filter(name -> !arrays.containsKey(name))
                .forEach(name -> constants.putIfAbsent(name, ANY));
        double[] values = formula.values(constants, arrays, at[0].length);
        return place ? DoubleStream.of(values).map(level -> level > 0 ? 1 : 0).toArray() : values;
    }

    /** An {@code exit} is read only on the walls, so its edge in the cell before one is none. */
    private boolean jumps(Function<double[][], double[]> field, boolean exit) {
        int lines = (int) Math.pow(LINES, grid.dimension() - 1);
        return IntStream.range(0, grid.dimension()).anyMatch(a -> {
            int cells = (int) Math.round(grid.axis(a).size() / grid.axis(a).spacing());
            int looks = Math.max(4, Math.min(LOOKS, MOST_LOOKS / cells));
            return IntStream.range(0, lines)
                    .anyMatch(line -> jumps(field.apply(line(a, cells * looks, line)), looks, exit ? looks : 1));
        });
    }

    private static boolean jumps(double[] values, int looks, int margin) {
        double rounding = 1e-9 * Vectors.maxAbs(values);
        return IntStream.range(margin + 1, values.length - margin)
                .anyMatch(i -> i % looks != 0
                        && Math.abs(values[i] - values[i - 1])
                                > rounding
                                        + JUMP
                                                * Math.max(
                                                        Math.abs(values[i - 1] - values[i - 2]),
                                                        Math.abs(values[i + 1] - values[i])));
    }

    private double[][] line(int along, int count, int index) {
        double[][] at = new double[grid.dimension()][];
        int rest = index;
        for (int a = 0; a < at.length; a++) {
            Axis axis = grid.axis(a);
            if (a == along) {
                at[a] = IntStream.range(0, count)
                        .mapToDouble(i -> axis.origin() + axis.size() * (i + 0.5) / count)
                        .toArray();
            } else {
                at[a] = Vectors.filled(count, axis.origin() + axis.size() * (rest % LINES) / (LINES - 1));
                rest /= LINES;
            }
        }
        return at;
    }

    /** Whether a stationary crowd that minds itself ends sharply. Its edge lies anywhere in a cell, so that orders come by chance. */
    static boolean isFree(DiscreteMfgSystem system, double leastDensity) {
        return system.layout().isStationary()
                && system.capability(Traits.class)
                        .filter(traits -> traits.coupled() && !traits.viscous())
                        .isPresent()
                && leastDensity < VACUUM * system.scales().density();
    }
}
