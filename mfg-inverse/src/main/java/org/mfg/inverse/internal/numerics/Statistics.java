package org.mfg.inverse.internal.numerics;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Summaries of values that go by their order, and so are not moved by outliers. */
public final class Statistics {
    /** The median of the absolute value of a standard normal variable. */
    private static final double NORMAL_MEDIAN = 0.6745;

    private Statistics() {}

    /** 0 of no values. */
    public static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The standard deviation about zero, if most of the values are Gaussian. */
    public static double robustSize(double[] values) {
        return median(DoubleStream.of(values).map(Math::abs).toArray()) / NORMAL_MEDIAN;
    }
}
