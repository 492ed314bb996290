package org.mfg.experiments.internal.cases;

import java.nio.DoubleBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.inverse.Measurements;

/** Notices a sensor whose value never changes. A fit would spend minutes on a cost that holds the crowd to it. */
final class StuckSensor {
    private static final int FEWEST_ROWS = 5;

    /** If more than this share of the other sensors' rows have that value too, it may be an empty place's, or rounding's. */
    private static final double COMMON = 0.02;

    private StuckSensor() {}

    static Optional<String> doubt(int axes, Measurements data) {
        double[] values = data.values();
        Collection<List<Integer>> sensors = IntStream.range(0, values.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> List.of(DoubleBuffer.wrap(data.points()[i], 0, axes), data.population(i)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        List<List<Integer>> stuck = sensors.stream()
                .filter(rows ->
                        rows.size() >= FEWEST_ROWS && rows.stream().allMatch(i -> values[i] == values[rows.get(0)]))
                .toList();
        if (stuck.isEmpty() || 4 * stuck.size() > sensors.size()) {
            return Optional.empty();
        }
        int first = stuck.get(0).get(0);
        long alike = IntStream.range(0, values.length)
                .filter(i -> values[i] == values[first])
                .count();
        long own = stuck.stream()
                .filter(rows -> values[rows.get(0)] == values[first])
                .mapToLong(List::size)
                .sum();
        return Optional.of(
                        "the sensor of " + data.name(first) + " reads " + Numbers.brief(values[first]) + " in all its "
                                + stuck.get(0).size()
                                + " rows, unlike the others. If it is dead or stuck, remove it or set outliers: true;"
                                + " a fit that follows it is slow and wrong")
                .filter(unused -> alike - own <= COMMON * values.length);
    }
}
