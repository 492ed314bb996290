package org.mfg.inverse.internal.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.internal.Copies;
import org.mfg.inverse.Measurements;

/** Finds measurements that are copies of others. Taken as second readings, they would show a noise of zero. */
public final class Repeats {
    /** A value of fewer digits may equal another by chance. */
    private static final int LEAST_DIGITS = 3;

    /** Of the last digit. */
    private static final double HALF = 0.501;

    private static final int FEWEST = 3;

    /** Coordinates that differ by under this share of their range may be one, rounded two ways. */
    private static final double SAME_PLACE = 1e-3;

    /** Under this share they are one, as when it has passed through single precision. */
    private static final double SAME_NUMBER = 1e-6;

    private Repeats() {}

    /** The measurements whose point and value an earlier one has, but for rounding, unless the values are so coarse that chance explains it. */
    public static BitSet of(Grid grid, Measurements data) {
        if (data.isCounts() && !isFirstRepeated(data.points())) {
            return new BitSet();
        }
        double[][] points = merged(wrapped(grid, data.points()), SAME_NUMBER);
        int[] first = Copies.places(points, data::population);
        BitSet copies = exact(data, first);
        if (!data.isCounts()) {
            BitSet rounded = rounded(data, points, first);
            copies.or(
                    rounded.isEmpty()
                            ? rounded(data, points, Copies.places(merged(points, SAME_PLACE), data::population))
                            : rounded);
        }
        return copies;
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

    /** With coordinates made equal that differ by under this share of their range. */
    private static double[][] merged(double[][] points, double share) {
        double[][] merged = Stream.of(points).map(double[]::clone).toArray(double[][]::new);
        for (int a = 0; points.length > 0 && a < points[0].length; a++) {
            int axis = a;
            double[] sorted =
                    Stream.of(points).mapToDouble(point -> point[axis]).sorted().toArray();
            double near = share * (sorted[sorted.length - 1] - sorted[0]);
            double[] leaders = sorted.clone();
            for (int i = 1; i < sorted.length; i++) {
                leaders[i] = sorted[i] - leaders[i - 1] <= near ? leaders[i - 1] : sorted[i];
            }
            for (double[] point : merged) {
                point[axis] = leaders[Arrays.binarySearch(sorted, point[axis])];
            }
        }
        return merged;
    }

    /** Of two exports with different digits. A few such rows among many at the same places are chance. */
    private static BitSet rounded(Measurements data, double[][] points, int[] first) {
        BitSet copies = new BitSet();
        double[] values = data.values();
        int others = 0;
        for (int i = 0; i < values.length; i++) {
            double earlier = values[first[i]];
            double[] there = points[first[i]];
            double[] here = points[i];
            if (earlier != values[i] || !Arrays.equals(there, here)) {
                others++;
                copies.set(
                        i,
                        agree(earlier, values[i], LEAST_DIGITS)
                                && IntStream.range(0, here.length)
                                        .allMatch(a -> there[a] == here[a] || agree(there[a], here[a], 1)));
            }
        }
        return (2 * copies.cardinality() > others && copies.cardinality() >= FEWEST) ? copies : new BitSet();
    }

    /** Whether either number is the other one, rounded to at least so many digits. */
    private static boolean agree(double one, double other, int leastDigits) {
        return isRounded(one, other, leastDigits) || isRounded(other, one, leastDigits);
    }

    private static boolean isRounded(double fine, double coarse, int leastDigits) {
        BigDecimal digits = BigDecimal.valueOf(coarse).stripTrailingZeros();
        return (fine != coarse && (float) fine == coarse)
                || (digits.precision() >= leastDigits
                        && Math.abs(fine - coarse) <= HALF * digits.ulp().doubleValue());
    }

    private static BitSet exact(Measurements data, int[] first) {
        int[] originals = Copies.originals(first, data.values(), data.isCounts());
        BitSet copies = new BitSet();
        IntStream.range(0, first.length).filter(i -> originals[i] != i).forEach(copies::set);
        return copies;
    }

    /** Spares the many cells of positions the full search. */
    private static boolean isFirstRepeated(double[][] points) {
        return Stream.of(points).skip(1).anyMatch(point -> Arrays.equals(point, points[0]));
    }
}
