package org.mfg.inverse.internal.data;

import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/** Where measurements may lie, and random choices of such places. */
public final class Points {
    /** The share of an extent by which a point may overshoot it, since files round their numbers. */
    private static final double SLACK = 1e-6;

    private Points() {}

    public static Optional<String> fault(Layout layout, double[] point) {
        Grid grid = layout.grid();
        int wanted = grid.dimension() + (layout.isStationary() ? 0 : 1);
        if (point.length != wanted || !Double.isFinite(Vectors.maxAbs(point))) {
            return Optional.of("a point needs " + wanted + " finite coordinates");
        }
        for (int a = 0; a < grid.dimension(); a++) {
            Axis axis = grid.axis(a);
            if (!axis.isPeriodic() && isOutside(point[a] - axis.origin(), axis.size())) {
                return Optional.of(grid.axisNames().get(a) + " = " + Numbers.brief(point[a])
                        + " is outside the walls at " + Numbers.brief(axis.origin()) + " and "
                        + Numbers.brief(axis.origin() + axis.size()));
            }
        }
        if (!layout.isStationary() && isOutside(point[wanted - 1], layout.horizon())) {
            return Optional.of("t = " + Numbers.brief(point[wanted - 1]) + " is outside the horizon, 0 to "
                    + Numbers.brief(layout.horizon()));
        }
        return grid.node(nearest(grid, point)) < 0
                ? Optional.of("the point is inside the obstacle: its nearest node is solid")
                : Optional.empty();
    }

    /** The nearest node; -1 if the point has a {@link #fault}. */
    public static int node(Layout layout, double[] point) {
        Grid grid = layout.grid();
        for (int a = 0; a < grid.dimension(); a++) {
            if (!grid.axis(a).isPeriodic()
                    && isOutside(point[a] - grid.axis(a).origin(), grid.axis(a).size())) {
                return -1;
            }
        }
        return grid.node(nearest(grid, point));
    }

    private static boolean isOutside(double offset, double extent) {
        return offset < -SLACK * extent || offset > (1 + SLACK) * extent;
    }

    /** Whether a point is as near to a free node before its {@link #nearest} along an axis, but for rounding. */
    public static boolean isOnFace(Grid grid, double[] point, int axis) {
        int[] before = nearest(grid, point);
        return isTied(grid, point, axis, before[axis]--) && grid.node(before) >= 0;
    }

    private static boolean isTied(Grid grid, double[] point, int axis, int upper) {
        return Math.abs(upper - grid.axis(axis).index(point[axis]) - 0.5) <= SLACK;
    }

    /** The indices of the nearest node, and of two the upper unless that is solid. On a periodic axis the index may be one past the last. */
    static int[] nearest(Grid grid, double[] point) {
        int[] upper = new int[grid.dimension()];
        for (int a = 0; a < upper.length; a++) {
            Axis axis = grid.axis(a);
            int index = (int) Math.round(axis.index(point[a]) + SLACK);
            upper[a] = axis.isPeriodic() ? index : Math.max(0, Math.min(axis.points() - 1, index));
        }
        int[] indices = upper;
        for (int down = 1; down < 1 << upper.length && grid.node(indices) < 0; down++) {
            indices = upper.clone();
            for (int a = 0; a < upper.length; a++) {
                indices[a] -= (down >> a & 1) == 1 && isTied(grid, point, a, upper[a]) ? 1 : 0;
            }
        }
        return indices;
    }

    static void require(Layout layout, double[] point, int index) {
        fault(layout, point).ifPresent(fault -> {
            throw new InvalidInputException("[" + index + "]", fault);
        });
    }

    public static double[][] distinctNodes(Layout layout, int count, Random random) {
        int size = layout.plain().size();
        if (count > size) {
            throw new InvalidInputException(
                    "sample", "asks for " + count + " distinct nodes of " + size + "; use fewer, or at: anywhere");
        }
        int n = layout.grid().size();
        int[] order = IntStream.range(0, size).toArray();
        double[][] points = new double[count][];
        for (int i = 0; i < count; i++) {
            int pick = i + random.nextInt(order.length - i);
            points[i] = timed(layout, layout.grid().position(order[pick] % n), layout.time(order[pick] / n));
            order[pick] = order[i];
        }
        return points;
    }

    /** A random free cell, then a random place in it. */
    public static double[][] uniform(Layout layout, int count, Random random) {
        Grid grid = layout.grid();
        double[][] points = new double[count][];
        for (int i = 0; i < count; i++) {
            double[] position = grid.position(random.nextInt(grid.size()));
            for (int a = 0; a < position.length; a++) {
                Axis axis = grid.axis(a);
                position[a] += (random.nextDouble() - 0.5) * axis.spacing();
                position[a] += axis.isPeriodic() && position[a] < axis.origin() ? axis.size() : 0;
                // Half of the cell of a node on a limit lies outside.
                position[a] = Math.max(axis.origin(), Math.min(axis.origin() + axis.size(), position[a]));
            }
            points[i] = timed(layout, position, random.nextDouble() * layout.horizon());
        }
        return points;
    }

    static double[] timed(Layout layout, double[] position, double time) {
        return layout.isStationary() ? position : Vectors.concat(position, new double[] {time});
    }
}
