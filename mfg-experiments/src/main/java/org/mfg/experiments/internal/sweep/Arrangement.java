package org.mfg.experiments.internal.sweep;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The part that each varied key plays on the page. Seeds play none, since they make the spread, unless nothing else
 * varies.
 *
 * @param keys those that tell one experiment from another
 * @param across the key of the horizontal axis
 * @param second the key that has a line for each value
 * @param rest the keys that have a row of figures for each combination
 */
record Arrangement(
        Sweep sweep, List<Variation> keys, Variation across, Optional<Variation> second, List<Variation> rest) {

    static Arrangement of(Sweep sweep) {
        List<Variation> changing = sweep.variations().stream()
                .filter(varied -> varied.values().size() > 1)
                .toList();
        List<Variation> all = changing.isEmpty() ? sweep.variations() : changing;
        List<Variation> keys = all.stream().allMatch(Variation::isSeed)
                ? all
                : all.stream().filter(varied -> !varied.isSeed()).toList();
        // Amounts make the better axis, and more values the better curve.
        List<Variation> ranked = keys.stream()
                .sorted(Comparator.comparing(Variation::isAmount)
                        .thenComparing(varied -> varied.values().size())
                        .reversed())
                .toList();
        return new Arrangement(
                sweep,
                keys,
                ranked.get(0),
                ranked.stream().skip(1).findFirst(),
                ranked.stream().skip(2).toList());
    }

    /** How many runs each experiment has. */
    int repeats() {
        return keys.stream()
                .mapToInt(varied -> varied.values().size())
                .reduce(sweep.size(), (runs, values) -> runs / values);
    }

    /** Where a run lies in its figure: on which line, and at which value along it. */
    List<Integer> cell(Row row) {
        return List.of(second.map(key -> sweep.index(row.run(), key)).orElse(0), sweep.index(row.run(), across));
    }

    /** The rows in groups that agree on some keys. */
    Collection<List<Row>> groups(List<Row> rows, List<Variation> some) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> sweep.describe(row.run(), some), LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
