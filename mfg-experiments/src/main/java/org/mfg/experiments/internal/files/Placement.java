package org.mfg.experiments.internal.files;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.inverse.Measurements;

/** Finds where on a grid the points of a file are measured, and notices points in the wrong unit. */
public record Placement(Layout layout, Optional<FloorPlan> plan) {
    /** A point more periods than this outside a periodic axis was hardly meant to wrap. */
    private static final double MANY_PERIODS = 2;

    private static final int LEAST_HUDDLE = 4;

    /** Points in metres on a plan in feet lie within this share of each axis. */
    private static final double CORNER = 0.31;

    /** The node at which a place counts; -1 if it is outside the game. {@code plain} is the grid's own answer. */
    public int node(double[] place, ToIntFunction<double[]> plain) {
        int node = plain.applyAsInt(place);
        return node >= 0 || plan.isEmpty() ? node : plain.applyAsInt(placed(place));
    }

    /** The point itself; or, for one within the floor plan but in a solid cell, the nearest free node. */
    double[] placed(double[] point) {
        Grid grid = layout.grid();
        if (plan.isEmpty()
                || Measurements.fault(layout, point).isEmpty()
                || !plan.get().contains(point[0], point[1])) {
            return point;
        }
        int[] cell = new int[2];
        for (int a = 0; a < 2; a++) {
            cell[a] = (int) Math.round(grid.axis(a).index(point[a]));
            double share = (point[a] - grid.axis(a).origin()) / grid.axis(a).size();
            if (!grid.axis(a).isPeriodic() && (share < 0 || share > 1)) {
                return point;
            }
        }
        double[] nearest = point.clone();
        double least = Double.POSITIVE_INFINITY;
        double finest = Math.min(grid.axis(0).spacing(), grid.axis(1).spacing());
        for (int ring = 0; (ring - 1) * finest < least; ring++) {
            for (int i = -ring; i <= ring; i++) {
                for (int j = -ring; j <= ring; j += Math.abs(i) == ring ? 1 : 2 * ring) {
                    double distance = Math.hypot(offset(0, cell[0] + i, point), offset(1, cell[1] + j, point));
                    int node = grid.node(cell[0] + i, cell[1] + j);
                    // Of two equally near nodes the first is taken, however their distances were rounded.
                    if (node >= 0 && distance < least * (1 - 1e-9)) {
                        least = distance;
                        System.arraycopy(grid.position(node), 0, nearest, 0, 2);
                    }
                }
            }
        }
        return nearest;
    }

    private double offset(int a, int index, double[] point) {
        Axis axis = layout.grid().axis(a);
        return (index - axis.index(point[a])) * axis.spacing();
    }

    /** Why a point that has been {@link #placed} cannot be measured; empty if it can. */
    Optional<String> fault(double[] point) {
        Optional<String> fault = Measurements.fault(layout, point);
        return fault.isPresent() && plan.isPresent() && !plan.get().contains(point[0], point[1])
                ? Optional.of("the point is outside the region")
                : fault;
    }

    /** Points that wrap from far away, or that all huddle near zero. */
    List<String> doubts(List<double[]> points) {
        List<String> doubts = new ArrayList<>();
        Grid grid = layout.grid();
        for (int a = 0; a < points.get(0).length; a++) {
            int index = a;
            DoubleSummaryStatistics span =
                    points.stream().mapToDouble(point -> point[index]).summaryStatistics();
            Axis axis = a < grid.dimension()
                    ? grid.axis(a)
                    : Axis.walled(Math.max(2, layout.slices())).over(0, layout.horizon());
            String values = (a < grid.dimension() ? grid.axisNames().get(a) : "t") + " runs from "
                    + Numbers.brief(span.getMin()) + " to " + Numbers.brief(span.getMax());
            String ends = Numbers.brief(axis.origin()) + " to " + Numbers.brief(axis.origin() + axis.size());
            double beyond =
                    Math.max(axis.origin() - span.getMin(), span.getMax() - axis.origin() - axis.size()) / axis.size();
            if (beyond > MANY_PERIODS) {
                doubts.add(values + ", many periods away from the periodic axis from " + ends
                        + ", and was wrapped onto it; is it in another unit?");
            } else if (Math.max(-span.getMin(), span.getMax()) < axis.spacing() / 2
                    && points.stream()
                                    .mapToDouble(point -> point[index])
                                    .distinct()
                                    .count()
                            >= LEAST_HUDDLE) {
                doubts.add(values + ", within one step of an axis from " + ends + "; is it in another unit?");
            }
        }
        if (doubts.isEmpty() && isInCorner(points)) {
            doubts.add(
                    "all its points lie in the corner of the grid that is nearest to zero; are they in another unit?");
        }
        return doubts;
    }

    private boolean isInCorner(List<double[]> points) {
        Grid grid = layout.grid();
        IntPredicate huddles = a -> points.stream()
                        .allMatch(point ->
                                Math.abs(point[a]) < CORNER * grid.axis(a).size())
                && points.stream()
                        .allMatch(point ->
                                point[a] - grid.axis(a).origin() < grid.axis(a).size() / 2)
                && points.stream().mapToDouble(point -> point[a]).distinct().count() >= LEAST_HUDDLE
                && Math.abs(grid.axis(a).origin()) < CORNER * grid.axis(a).size();
        return grid.dimension() > 1 && IntStream.range(0, grid.dimension()).allMatch(huddles);
    }
}
