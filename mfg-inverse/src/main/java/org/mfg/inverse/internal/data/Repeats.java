package org.mfg.inverse.internal.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.internal.numerics.Statistics;

/** Finds measurements that are copies of others. Taken as second readings, they would show a noise of zero. */
public final class Repeats {
    /** Of a rounded copy, and of its last digit. */
    private static final int LEAST_DIGITS = 3;

    private static final double HALF = 0.501;

    private static final int FEWEST = 3;

    private Repeats() {}

    /** The measurements whose point and value an earlier one has, but for rounding, unless the values are so coarse that chance explains it. */
    public static BitSet of(Measurements data) {
        BitSet copies = exact(data);
        if (!data.isCounts()) {
            copies.or(rounded(data));
        }
        return copies;
    }

    /** Of two exports with different digits. A few such rows among many at the same points are chance. */
    private static BitSet rounded(Measurements data) {
        BitSet copies = new BitSet();
        Map<List<Object>, Integer> firstAt = new HashMap<>();
        double[] values = data.values();
        int others = 0;
        for (int i = 0; i < values.length; i++) {
            Integer first = firstAt.putIfAbsent(
                    List.of(DoubleStream.of(data.points()[i]).boxed().toList(), data.population(i)), i);
            if (first != null && values[first] != values[i]) {
                others++;
                copies.set(i, isRounded(values[first], values[i]) || isRounded(values[i], values[first]));
            }
        }
        return (2 * copies.cardinality() > others && copies.cardinality() >= FEWEST) ? copies : new BitSet();
    }

    private static boolean isRounded(double fine, double coarse) {
        BigDecimal digits = BigDecimal.valueOf(coarse).stripTrailingZeros();
        return (float) fine == coarse
                || (digits.precision() >= LEAST_DIGITS
                        && Math.abs(fine - coarse) <= HALF * digits.ulp().doubleValue());
    }

    private static BitSet exact(Measurements data) {
        BitSet copies = new BitSet();
        long distinct = Statistics.distinct(data.values()).length;
        if (distinct == data.values().length || (data.isCounts() && !isFirstRepeated(data.points()))) {
            return copies;
        }
        Map<List<Object>, Integer> times = new HashMap<>();
        for (int i = 0; i < data.values().length; i++) {
            List<Double> row = DoubleStream.concat(DoubleStream.of(data.points()[i]), DoubleStream.of(data.values()[i]))
                    .boxed()
                    .toList();
            copies.set(i, times.merge(List.of(row, data.population(i)), 1, Integer::sum) > 1);
        }
        boolean coarse = data.isCounts() || 2 * distinct <= times.size();
        // A file that was pasted twice has every row equally often.
        return coarse && new HashSet<>(times.values()).size() > 1 ? new BitSet() : copies;
    }

    /** Spares the many cells of positions the full search. */
    private static boolean isFirstRepeated(double[][] points) {
        return Stream.of(points).skip(1).anyMatch(point -> Arrays.equals(point, points[0]));
    }
}
