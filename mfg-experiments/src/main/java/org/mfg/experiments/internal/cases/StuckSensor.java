package org.mfg.experiments.internal.cases;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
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
                        i -> List.of(Vectors.key(data.points()[i], axes), data.population(i)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        List<List<Integer>> stuck =
                sensors.stream().filter(rows -> isStuck(rows, values)).toList();
        if (stuck.isEmpty() || 3 * stuck.size() > sensors.size()) {
            return Optional.empty();
        }
        // Adding zero makes -0.0 the same key.
        Map<Double, Long> elsewhere = sensors.stream()
                .filter(rows -> !isStuck(rows, values))
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(i -> values[i] + 0.0, Collectors.counting()));
        return stuck.stream()
                .filter(rows -> elsewhere.getOrDefault(values[rows.get(0)] + 0.0, 0L) <= COMMON * values.length)
                .findFirst()
                .map(rows -> "the sensor of " + data.name(rows.get(0)) + " reads " + Numbers.brief(values[rows.get(0)])
                        + " in all its " + rows.size()
                        + " rows, unlike the others. If it is dead or stuck, remove it or set outliers: true;"
                        + " a fit that follows it is slow and wrong");
    }

    private static boolean isStuck(List<Integer> rows, double[] values) {
        return rows.size() >= FEWEST_ROWS && rows.stream().allMatch(i -> values[i] == values[rows.get(0)]);
    }
}
