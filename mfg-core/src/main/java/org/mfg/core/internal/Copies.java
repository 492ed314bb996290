package org.mfg.core.internal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;

/** Tells rows that were written twice from readings that are equal by chance. */
public final class Copies {
    /** Readings that differ by up to so many of their last digit are about as common, for each difference, as equal ones. */
    private static final int NEAR = 3;

    private static final int FEWEST_PASTED = 12;

    /** Coordinates that differ by under this share of their range are one, as when it has passed through single precision. */
    private static final double SAME_NUMBER = 1e-6;

    private Copies() {}

    /** For each row, the first one of its population at the same point, or at one that is whole periods away. */
    public static int[] places(Grid grid, double[][] points, IntFunction<?> population) {
        return places(grid, points, population, SAME_NUMBER);
    }

    /** The same, taking coordinates for one that differ by under this share of their range. */
    public static int[] places(Grid grid, double[][] given, IntFunction<?> population, double share) {
        double[][] points = wrapped(grid, given);
        merge(points, share);
        Map<List<Object>, Integer> seen = new HashMap<>();
        return IntStream.range(0, points.length)
                .map(i -> seen.computeIfAbsent(
                        List.of(Vectors.key(points[i], points[i].length), population.apply(i)), unused -> i))
                .toArray();
    }

    /** With those outside a periodic axis moved into it. */
    private static double[][] wrapped(Grid grid, double[][] points) {
        double[][] wrapped = Stream.of(points).map(double[]::clone).toArray(double[][]::new);
        for (int a = 0; a < grid.dimension(); a++) {
            Axis axis = grid.axis(a);
            for (int i = 0; i < points.length && axis.isPeriodic(); i++) {
                wrapped[i][a] -= axis.size() * Math.floor((points[i][a] - axis.origin()) / axis.size() + SAME_NUMBER);
            }
        }
        return wrapped;
    }

    /** Makes coordinates equal that differ by under this share of their range, in place. */
    private static void merge(double[][] points, double share) {
        for (int a = 0; points.length > 0 && a < points[0].length; a++) {
            int axis = a;
            double[] sorted =
                    Stream.of(points).mapToDouble(point -> point[axis]).sorted().toArray();
            double near = share * (sorted[sorted.length - 1] - sorted[0]);
            double[] leaders = sorted.clone();
            for (int i = 1; i < sorted.length; i++) {
                leaders[i] = sorted[i] - leaders[i - 1] <= near ? leaders[i - 1] : sorted[i];
            }
            for (double[] point : points) {
                point[axis] = leaders[Arrays.binarySearch(sorted, point[axis])];
            }
        }
    }

    /** For each row the first that it is a copy of, or itself. It takes their {@link #places}. */
    public static int[] originals(int[] places, double[] values, boolean counts) {
        Map<List<Number>, Integer> first = new HashMap<>();
        Map<Integer, Integer> times = new HashMap<>();
        int[] originals = new int[values.length];
        double equalPairs = 0;
        for (int i = 0; i < values.length; i++) {
            int row = i;
            originals[i] = first.computeIfAbsent(List.of(places[i], values[i] + 0.0), unused -> row);
            equalPairs += times.merge(originals[i], 1, Integer::sum) - 1;
        }
        // A file that was pasted twice has every row equally often.
        boolean chance = new HashSet<>(times.values()).size() > 1
                && (counts || isCoarse(places, values, times.size(), equalPairs));
        return chance ? IntStream.range(0, values.length).toArray() : originals;
    }

    /** How often a file was pasted whose rows have these {@link #places}, and no values: 1, unless chance cannot explain how evenly they repeat. */
    public static int pastes(int[] places) {
        Map<Integer, Long> times =
                IntStream.of(places).boxed().collect(Collectors.groupingBy(place -> place, Collectors.counting()));
        return times.size() < FEWEST_PASTED
                ? 1
                : times.values().stream()
                        .map(BigInteger::valueOf)
                        .reduce(BigInteger.ZERO, BigInteger::gcd)
                        .intValue();
    }

    private static boolean isCoarse(int[] places, double[] values, int kinds, double equalPairs) {
        double[] distinct = Vectors.distinct(values);
        double digit = IntStream.range(1, distinct.length)
                .mapToDouble(i -> distinct[i] - distinct[i - 1])
                .min()
                .orElse(0);
        double expected = nearPairs(places, values, (NEAR + 0.5) * digit) / (2.0 * NEAR);
        return 2 * distinct.length <= kinds || (expected >= 1 && equalPairs < 1.2 * expected + 4 * Math.sqrt(expected));
    }

    /** Of unequal values at one place. */
    private static long nearPairs(int[] places, double[] values, double most) {
        Integer[] order = IntStream.range(0, values.length).boxed().toArray(Integer[]::new);
        Arrays.sort(
                order, (a, b) -> places[a] == places[b] ? Double.compare(values[a], values[b]) : places[a] - places[b]);
        long pairs = 0;
        for (int i = 0, from = 0, equal = 0; i < order.length; i++) {
            while (places[order[from]] != places[order[i]] || values[order[i]] - values[order[from]] > most) {
                from++;
            }
            equal = (equal >= from && values[order[equal]] == values[order[i]]) ? equal : i;
            pairs += equal - from;
        }
        return pairs;
    }
}
