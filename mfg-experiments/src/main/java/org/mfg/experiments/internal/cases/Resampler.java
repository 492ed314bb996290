package org.mfg.experiments.internal.cases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/** Carries the fields of an earlier run onto another grid and other time steps, by multilinear interpolation. */
final class Resampler {
    private final Layout layout;
    private final List<double[]> axes = new ArrayList<>();
    private final boolean timed;

    private Resampler(Layout layout, Map<String, NdArray> fields) {
        this.layout = layout;
        timed = fields.containsKey("t");
        for (String name : List.of("t", "x", "y", "z")) {
            NdArray axis = fields.get(name);
            if (axis != null) {
                axes.add(axis.values());
            }
        }
        if (axes.size() != layout.grid().dimension() + (timed ? 1 : 0) || (timed && layout.isStationary())) {
            throw new InvalidInputException("", "that run has other axes than this case");
        }
    }

    static State onto(Layout layout, Map<String, NdArray> fields) {
        Resampler resampler = new Resampler(layout, fields);
        double[] uniform = State.uniform(layout).density();
        double[] density = resampler.field(fields.get("m"), 1, uniform[0]);
        if (!(Vectors.min(density) > 0)) {
            throw new InvalidInputException("", "its density is not positive");
        }
        return State.of(layout.normalize(density), resampler.field(fields.get("u"), 0, 0), 0);
    }

    /** {@code lead} is 1 for the density, whose slices begin a step later; {@code vacant} fills what was solid. */
    private double[] field(@Nullable NdArray old, int lead, double vacant) {
        if (old == null
                || !Arrays.equals(
                        old.shape(), axes.stream().mapToInt(axis -> axis.length).toArray())) {
            throw new InvalidInputException("", "does not hold the m and u of a run");
        }
        Grid grid = layout.grid();
        Bracket[][] along = new Bracket[grid.dimension()][];
        for (int a = 0; a < along.length; a++) {
            Axis axis = grid.axis(a);
            double[] from = axes.get(a + (timed ? 1 : 0));
            along[a] = new Bracket[axis.points()];
            Arrays.setAll(along[a], i -> Bracket.of(from, axis.coordinate(i), axis.isPeriodic()));
        }
        double[] values = new double[layout.size()];
        Bracket[] at = new Bracket[axes.size()];
        for (int i = 0; i < values.length; i++) {
            if (timed) {
                // The initial density may have zeros, so the density is read from the first step on.
                double time = Math.max(
                        (i / grid.size() + lead) * layout.timeStep(),
                        axes.get(0)[Math.min(lead, axes.get(0).length - 1)]);
                at[0] = Bracket.of(axes.get(0), time, false);
            }
            for (int a = 0; a < along.length; a++) {
                at[a + (timed ? 1 : 0)] = along[a][grid.index(i % grid.size(), a)];
            }
            values[i] = interpolate(old, at, vacant);
        }
        return values;
    }

    private static double interpolate(NdArray old, Bracket[] at, double vacant) {
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 1 << at.length; corner++) {
            int index = 0;
            double weight = 1;
            for (int a = 0; a < at.length; a++) {
                boolean upper = (corner >> a & 1) == 1;
                index = index * old.shape()[a] + (upper ? at[a].upper() : at[a].lower());
                weight *= upper ? at[a].share() : 1 - at[a].share();
            }
            if (Double.isFinite(old.values()[index])) {
                sum += weight * old.values()[index];
                weights += weight;
            }
        }
        return weights > 0 ? sum / weights : vacant;
    }

    /** The two old nodes around a place, and the share of the upper one. */
    private record Bracket(int lower, int upper, double share) {
        static Bracket of(double[] nodes, double place, boolean periodic) {
            int n = nodes.length;
            double index = n < 2 ? 0 : (place - nodes[0]) / (nodes[n - 1] - nodes[0]) * (n - 1);
            index = periodic ? index : Math.max(0, Math.min(n - 1, index));
            int lower = (int) Math.floor(index);
            return new Bracket(Math.floorMod(lower, n), Math.floorMod(lower + 1, n), index - lower);
        }
    }
}
