package org.mfg.inverse.internal.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    private Repeats() {}

    /** The measurements whose point and value an earlier one has, but for rounding, unless the values are so coarse that chance explains it. */
    public static BitSet of(Grid grid, Measurements data) {
        if (data.isCounts() && !isFirstRepeated(data.points())) {
            return new BitSet();
        }
        int[] first = Copies.places(grid, data.points(), data::population);
        BitSet copies = exact(data, first);
        if (!data.isCounts()) {
            copies.or(rounded(data, first, first));
            copies.or(rounded(data, first, Copies.places(grid, data.points(), data::population, SAME_PLACE)));
        }
        return copies;
    }

    /** Of two exports with different digits. A few such rows among many at the same places are chance. */
    private static BitSet rounded(Measurements data, int[] same, int[] first) {
        BitSet copies = new BitSet();
        double[] values = data.values();
        int others = 0;
        for (int i = 0; i < values.length; i++) {
            double earlier = values[first[i]];
            double[] there = data.points()[first[i]];
            double[] here = data.points()[i];
            boolean together = same[i] == same[first[i]];
            if (earlier != values[i] || !together) {
                others++;
                copies.set(
                        i,
                        agree(earlier, values[i], LEAST_DIGITS)
                                && (together
                                        || IntStream.range(0, here.length).allMatch(a -> agree(there[a], here[a], 1))));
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
