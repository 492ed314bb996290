package org.mfg.core.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;

/** Carries arrays from one box of nodes onto a layout, an axis at a time, passing over solid nodes. It is cubic
 * where the values bend one way and linear elsewhere (Amat and Liandrat's harmonic mean), so that it keeps the second differences
 * of a smooth field and does not overshoot a front. */
public final class Resampling {
    private static final int BLOCK = 4096;

    /** A place within this share of a cell from a node is on it. */
    public static final double ON_A_NODE = 1e-7;

    private final Layout layout;
    private final List<double[]> axes;
    private final boolean timed;

    /** {@code axes} has the old nodes on each axis, after the old time levels from 0 on if there are any. */
    public Resampling(List<double[]> axes, Layout layout) {
        this.layout = layout;
        this.axes = axes;
        timed = axes.size() > layout.grid().dimension();
    }

    /**
     * All slices of one population, from all old time levels with NaN on the solid nodes.
     *
     * @param lead 1 for a density, whose slices begin a step later, and 0 for a value
     */
    public double[] field(double[] old, int lead) {
        Grid grid = layout.grid();
        int first = timed ? 1 : 0;
        double[] values = old;
        int stride = 1;
        for (int a = grid.dimension() - 1; a >= 0; a--) {
            Axis axis = grid.axis(a);
            double[] from = axes.get(a + first);
            Bracket[] places = new Bracket[axis.points()];
            Arrays.setAll(places, i -> Bracket.of(from, axis.coordinate(i), axis.isPeriodic()));
            values = along(values, from.length, stride, places, lead == 1);
            stride *= axis.points();
        }
        if (timed) {
            double[] times = axes.get(0);
            Bracket[] places = new Bracket[layout.slices()];
            Arrays.setAll(places, k -> Bracket.of(times, (k + lead) * layout.timeStep(), false));
            values = along(values, times.length, stride, places, lead == 1);
        }
        double[] free = grid.size() == grid.boxSize() ? values : grid.fromBox(values);
        Parallel.forEach(
                layout.slices(),
                grid.size(),
                k -> Vectors.store(filled(grid, Vectors.part(free, k, layout.slices())), free, k * grid.size()));
        return free;
    }

    /** Resamples the axis of this length, whose neighbours lie {@code stride} apart. */
    private static double[] along(double[] old, int length, int stride, Bracket[] places, boolean positive) {
        int lines = old.length / length / stride;
        double[] values = new double[lines * places.length * stride];
        Parallel.forRanges(lines * places.length, Math.max(1, BLOCK / stride), 4L * stride, (from, to) -> {
            for (int row = from; row < to; row++) {
                Bracket at = places[row % places.length];
                int start = row / places.length * length * stride;
                for (int i = 0; i < stride; i++) {
                    values[row * stride + i] = at.read(old, start + i, stride, positive);
                }
            }
        });
        return values;
    }

    /** Gives each node that has no value the one of the nearest that has, in place. */
    public static double[] filled(Grid grid, double[] field) {
        if (!Double.isNaN(Vectors.maxAbs(field))) {
            return field;
        }
        int[] queue = IntStream.range(0, field.length)
                .filter(node -> !Double.isNaN(field[node]))
                .toArray();
        int end = queue.length;
        queue = Arrays.copyOf(queue, field.length);
        for (int at = 0; at < end; at++) {
            for (int face = 0; face < 2 * grid.dimension(); face++) {
                int next = Sides.across(grid, queue[at], face);
                if (Double.isNaN(field[next])) {
                    field[next] = field[queue[at]];
                    queue[end++] = next;
                }
            }
        }
        return field;
    }

    /** A scalar on each slice, from its values on the old slices. */
    public double[] series(double[] old) {
        double[] times = timed ? Arrays.copyOfRange(axes.get(0), 1, axes.get(0).length) : new double[1];
        return IntStream.range(0, layout.slices())
                .mapToObj(k -> Bracket.of(times, layout.time(k), false))
                .mapToDouble(at -> old[at.lower()] + at.share() * (old[at.upper()] - old[at.lower()]))
                .toArray();
    }

    /** The four old nodes around a place, and the share of the way from the lower to the upper one. */
    private record Bracket(int below, int lower, int upper, int above, double share) {
        static Bracket of(double[] nodes, double place, boolean periodic) {
            int n = nodes.length;
            double index = n < 2 ? 0 : (place - nodes[0]) / (nodes[n - 1] - nodes[0]) * (n - 1);
            index = periodic ? index : Math.max(0, Math.min(n - 1, index));
            // Else rounding would decide whether a place on a solid node reads the node beside it.
            index = Math.abs(index - Math.rint(index)) < ON_A_NODE ? Math.rint(index) : index;
            int lower = (int) Math.floor(index);
            IntUnaryOperator node = i -> periodic ? Math.floorMod(i, n) : Math.max(0, Math.min(n - 1, i));
            return new Bracket(
                    node.applyAsInt(lower - 1),
                    node.applyAsInt(lower),
                    node.applyAsInt(lower + 1),
                    node.applyAsInt(lower + 2),
                    index - lower);
        }

        /** What must stay {@code positive} is not bent by more than half. */
        double read(double[] old, int start, int stride, boolean positive) {
            double left = old[start + lower * stride];
            double right = old[start + upper * stride];
            if (share == 0 || Double.isNaN(right)) {
                return left;
            }
            if (Double.isNaN(left)) {
                return right;
            }
            double line = (1 - share) * left + share * right;
            double before = old[start + below * stride] - 2 * left + right;
            double after = left - 2 * right + old[start + above * stride];
            if (!(before * after > 0)) {
                return line;
            }
            double bend = 1.5 * share * (1 - share) * before * after / ((2 - share) * after + (1 + share) * before);
            return line - (positive ? Math.min(bend, line / 2) : bend);
        }
    }
}
