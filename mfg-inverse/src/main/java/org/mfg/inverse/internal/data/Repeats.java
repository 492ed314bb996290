package org.mfg.inverse.internal.data;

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
    private Repeats() {}

    /** The measurements whose point and value an earlier one has, unless the values are so coarse that chance explains it. */
    public static BitSet of(Measurements data) {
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
