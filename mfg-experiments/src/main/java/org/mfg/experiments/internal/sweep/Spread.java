package org.mfg.experiments.internal.sweep;

import java.util.List;

/** One number over the repeats of an experiment. Only converged runs count; with none of them, all three are NaN. */
record Spread(double least, double median, double greatest) {

    static Spread of(List<Row> repeats, String column) {
        double[] sorted = repeats.stream()
                .filter(Row::converged)
                .mapToDouble(row -> row.number(column))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        int n = sorted.length;
        return n == 0
                ? new Spread(Double.NaN, Double.NaN, Double.NaN)
                : new Spread(sorted[0], (sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[n - 1]);
    }

    boolean isEmpty() {
        return Double.isNaN(median);
    }
}
