package org.mfg.discretization.internal.terms;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.internal.Vectors;

/** A local term along the straight way from one crowd to another. */
public record CrowdPath(Term term, int slice, Map<String, double[]> from, Map<String, double[]> to, int nodes) {
    private static final int BISECTIONS = 24;

    /** Across the last bracket, a pole's tangent rises by about the value itself, and a hump's by nearly nothing. */
    private static final double STEEP = 0.01;

    /** A term's values, and their derivatives along a path. */
    private record Point(double[] value, double[] slope) {
        boolean hasRisenFrom(Point start, int node) {
            return slope[node] >= 0 && value[node] >= start.value[node];
        }
    }

    /** Where the term rises and has fallen by the end, bisection tells a pole from a hump. */
    public boolean hasPole() {
        double[] low = new double[nodes];
        double[] high = Vectors.filled(nodes, 1);
        Point start = at(low);
        Point end = at(high);
        int[] suspects = IntStream.range(0, nodes)
                .filter(i -> start.slope[i] > 0 && Double.isFinite(end.value[i]) && !end.hasRisenFrom(start, i))
                .toArray();
        if (suspects.length == 0) {
            return false;
        }
        for (int round = 0; round < BISECTIONS; round++) {
            double[] middle = Vectors.times(0.5, Vectors.plus(low, 1, high));
            Point there = at(middle);
            IntStream.of(suspects).forEach(i -> (there.hasRisenFrom(start, i) ? low : high)[i] = middle[i]);
        }
        Point top = at(low);
        return IntStream.of(suspects).anyMatch(i -> top.slope[i] * (high[i] - low[i]) > STEEP * Math.abs(top.value[i]));
    }

    /** Each node at its own share of the way. */
    private Point at(double[] shares) {
        Map<String, double[]> crowd = new HashMap<>();
        from.forEach((name, field) -> {
            double[] change = change(name);
            double[] between = new double[nodes];
            Arrays.setAll(between, i -> field[i] + shares[i] * change[i]);
            crowd.put(name, between);
        });
        Point point = new Point(new double[nodes], new double[nodes]);
        term.addValue(slice, crowd, point.value);
        term.derivatives(slice, crowd).forEach((name, derivative) -> derivative.addProduct(change(name), point.slope));
        return point;
    }

    private double[] change(String name) {
        return Vectors.plus(requireNonNull(to.get(name)), -1, requireNonNull(from.get(name)));
    }
}
