package org.mfg.inverse.internal;

import java.util.stream.DoubleStream;

/** Summaries that outliers do not move. */
final class Statistics {
    /** The median of the absolute value of a standard normal variable. */
    private static final double NORMAL_MEDIAN = 0.6745;

    private Statistics() {}

    /** 0 of no values. */
    static double median(double[] values) {
        double[] sorted = DoubleStream.of(values).sorted().toArray();
        return sorted.length == 0 ? 0 : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The standard deviation about zero, if most of the values are Gaussian. */
    static double robustSize(double[] values) {
        return median(DoubleStream.of(values).map(Math::abs).toArray()) / NORMAL_MEDIAN;
    }
}
