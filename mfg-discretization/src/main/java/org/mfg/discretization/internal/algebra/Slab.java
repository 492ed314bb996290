package org.mfg.discretization.internal.algebra;

/** Hands out neighbouring stretches of long arrays. A pass over many short arrays of their own would wait for the memory at each. */
final class Slab {
    private static final int LONGEST = 1 << 17;

    private double[] values = new double[0];
    private int used;

    /** The entries of {@code values} from one index up to another. */
    record Stretch(double[] values, int from, int to) {}

    Stretch take(long count) {
        int length = Math.toIntExact(count);
        if (length > LONGEST / 8) {
            return new Stretch(new double[length], 0, length);
        }
        if (used + length > values.length) {
            values = new double[Math.min(LONGEST, 2 * Math.max(length, values.length))];
            used = 0;
        }
        used += length;
        return new Stretch(values, used - length, used);
    }
}
