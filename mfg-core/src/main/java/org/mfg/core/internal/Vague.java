package org.mfg.core.internal;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells the values that say next to nothing, as their stated noise dwarfs the others' noise and their differences, and explains their size. A fit weighs them down, but a plain sum would not. */
public final class Vague {
    private static final double NOISIER = 5;

    /** In standard deviations. */
    private static final double EXPLAINED = 4;

    private Vague() {}

    /** The rows of all other values. {@code noise} is empty if it is not known. */
    public static int[] others(double[] values, double[] noise) {
        if (noise.length == 0) {
            return IntStream.range(0, values.length).toArray();
        }
        double most = NOISIER * middle(DoubleStream.of(noise));
        double[] precise = IntStream.range(0, values.length)
                .filter(i -> noise[i] <= most)
                .mapToDouble(i -> values[i])
                .toArray();
        double usual = middle(DoubleStream.of(precise));
        double signal = DoubleStream.of(precise)
                .map(value -> Math.abs(value - usual))
                .max()
                .orElseThrow();
        return IntStream.range(0, values.length)
                .filter(i -> noise[i] <= Math.max(most, NOISIER * signal)
                        || Math.abs(values[i] - usual) > EXPLAINED * noise[i])
                .toArray();
    }

    private static double middle(DoubleStream numbers) {
        double[] sorted = numbers.sorted().toArray();
        return sorted[(sorted.length - 1) / 2];
    }
}
