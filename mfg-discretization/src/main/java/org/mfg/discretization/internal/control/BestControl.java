package org.mfg.discretization.internal.control;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mfg.core.internal.Vectors;

/**
 * Minimizes {@code cost(c) + price c} between two ends at many nodes at once: in closed form where there is one, and otherwise by Halley's
 * method within a bracket.
 */
final class BestControl {
    private static final int MOST_ROUNDS = 200;

    /** A Newton step under this share of the control leaves an error of its square. */
    private static final double SMALL_STEP = 1e-9;

    private static final double ROUNDING = 1e-14;

    /** A step is Newton's if Halley's differs by more than this factor. */
    private static final double MOST_BEND = 100;

    private final double[] start;
    private final double[] end;
    private final double[] value;

    /** The minimum lies between these. {@code closed} says that the sum is known to rise at the second. */
    private final double[] near;

    private final double[] far;
    private final boolean[] closed;
    private final double[] lastStep;

    private BestControl(double[] start, double[] end, double[] value) {
        this.start = start;
        this.end = end;
        this.value = value;
        near = start.clone();
        far = end.clone();
        closed = new boolean[start.length];
        lastStep = Vectors.filled(start.length, Double.POSITIVE_INFINITY);
    }

    /** The scope holds the control at the end from which the sum falls. */
    static double[] find(Calculation cost, String control, Scope scope, double[] price, double[] end) {
        double[] start = scope.get(control);
        Calculation marginal = cost.in(control);
        double[] value = marginal.inverse(control)
                .map(inverse -> inverse.at(scope.with(control, Vectors.times(-1, price))))
                .orElseGet(() -> Vectors.filled(end.length, Double.NaN));
        int[] left = outside(value, start, end);
        if (left.length > 0 && cost.hasPieces()) {
            left = offZero(marginal, control, scope, price, end, left, value);
        }
        if (left.length == 0) {
            return value;
        }
        BestControl search = new BestControl(start, end, value);
        Scope all = scope.with(control, search.value);
        for (int round = 0; round < MOST_ROUNDS && left.length > 0; round++) {
            Scope trial = left.length == end.length ? all : all.at(left);
            double[] slope = marginal.at(trial);
            double[] curvature = marginal.in(control).at(trial);
            double[] bend = marginal.in(control).in(control).at(trial);
            int count = 0;
            for (int j = 0; j < left.length; j++) {
                if (!search.advance(left[j], slope[j] + price[left[j]], curvature[j], bend[j])) {
                    left[count++] = left[j];
                }
            }
            left = Arrays.copyOf(left, count);
        }
        return search.value;
    }

    /** The nodes whose zeros of the sum's slope do not lie between the ends; it moves those to the start. */
    private static int[] outside(double[] zeros, double[] start, double[] end) {
        IntStream.Builder left = IntStream.builder();
        for (int i = 0; i < zeros.length; i++) {
            if (!((zeros[i] >= start[i] && zeros[i] < end[i]) || (zeros[i] <= start[i] && zeros[i] > end[i]))) {
                zeros[i] = start[i];
                left.add(i);
            }
        }
        return left.build().toArray();
    }

    /** Settles the nodes that a kink at zero holds, and returns the others. That is the usual kink, and bisection would take fifty rounds. */
    private static int[] offZero(
            Calculation marginal,
            String control,
            Scope scope,
            double[] price,
            double[] end,
            int[] nodes,
            double[] value) {
        double[] start = scope.get(control);
        double[] below = marginal.at(scope.with(control, Vectors.filled(end.length, -Double.MIN_NORMAL)));
        double[] above = marginal.at(scope.with(control, Vectors.filled(end.length, Double.MIN_NORMAL)));
        IntPredicate held = i -> start[i] * end[i] < 0 && below[i] + price[i] < 0 && above[i] + price[i] > 0;
        IntStream.of(nodes).filter(held).forEach(i -> value[i] = 0);
        return IntStream.of(nodes).filter(held.negate()).toArray();
    }

    /** Whether the node is done. */
    private boolean advance(int i, double slope, double curvature, double bend) {
        double at = value[i];
        double way = end[i] > start[i] ? 1 : -1;
        if (slope == 0 || (way * slope < 0 && at == end[i])) {
            return true;
        }
        if (way * slope < 0) {
            near[i] = at;
        } else {
            far[i] = at;
            closed[i] = true;
        }
        double step = -slope / curvature;
        double size = Math.abs(at) + Math.abs(at - start[i]);
        if (isInside(i, way, at + step, curvature)
                && at != end[i]
                && Math.abs(step) <= SMALL_STEP * Math.abs(at) + ROUNDING * size) {
            value[i] = at + step;
            return true;
        }
        // This is exact for a logarithmic utility.
        double divisor = 1 + step * bend / (2 * curvature);
        step = divisor > 1 / MOST_BEND && divisor < MOST_BEND ? step / divisor : step;
        boolean inside = isInside(i, way, at + step, curvature);
        // Steps that do not shrink are creeping away from a pole.
        boolean creeping = Math.abs(step) > 0.7 * lastStep[i];
        lastStep[i] = Math.abs(step);
        if (!closed[i]) {
            double next = at + (creeping ? 8 * step : step);
            value[i] = inside && way * (end[i] - next) > 0 ? next : end[i];
        } else {
            value[i] = inside && !creeping && at != end[i] ? at + step : (near[i] + far[i]) / 2;
        }
        // On a kink of the cost only the bracket closes in.
        return closed[i] && Math.abs(far[i] - near[i]) <= 2 * Math.ulp(size);
    }

    private boolean isInside(int i, double way, double next, double curvature) {
        return way * (next - near[i]) >= 0 && way * (far[i] - next) >= 0 && Double.isFinite(curvature);
    }
}
