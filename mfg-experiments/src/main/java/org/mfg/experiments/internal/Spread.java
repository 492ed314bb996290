package org.mfg.experiments.internal;

import java.util.stream.DoubleStream;

/** One number over the repeats of an experiment. With no finite value, the median and both ends are NaN. */
public record Spread(double median, double min, double max, int count) {
    public static Spread of(DoubleStream values) {
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        int n = sorted.length;
        return n == 0
                ? new Spread(Double.NaN, Double.NaN, Double.NaN, 0)
                : new Spread((sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[0], sorted[n - 1], n);
    }

    public boolean isEmpty() {
        return count == 0;
    }
}
