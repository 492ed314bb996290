package org.mfg.core.internal;

import java.util.Arrays;
import java.util.List;

/**
 * Arithmetic on arrays. Each loop uses one index for all its arrays, which is the only form that the JIT of Java 17
 * vectorizes.
 */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    /** Four partial sums, because the JIT may not reorder a single one. */
    public static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            s0 += a[i] * b[i];
        }
        return s0 + s1 + s2 + s3;
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** The root mean square; 0 of no entries. */
    public static double rms(double[] a) {
        return norm(a) / Math.sqrt(Math.max(1, a.length));
    }

    public static double sum(double[] a, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += a[i];
        }
        return sum;
    }

    public static double mean(double[] a) {
        return sum(a, 0, a.length) / a.length;
    }

    /** The least entry; NaN if any is. */
    public static double min(double[] a) {
        double least = Double.POSITIVE_INFINITY;
        for (double value : a) {
            // A branch that is hardly ever taken is several times faster than Math.min.
            if (!(value >= least)) {
                least = Math.min(least, value);
            }
        }
        return least;
    }

    /** The largest absolute entry; NaN if any is. */
    public static double maxAbs(double[] a) {
        double most = 0;
        for (double value : a) {
            most = Math.max(most, Math.abs(value));
        }
        return most;
    }

    /** {@code y += a x}. */
    public static void axpy(double a, double[] x, double[] y) {
        axpy(a, x, y, 0, y.length);
    }

    public static void axpy(double a, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] += a * x[i];
        }
    }

    /** {@code y += a x}, entry by entry. */
    public static void addProduct(double[] a, double[] x, double[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a[i] * x[i];
        }
    }

    /** {@code y = a x}, entry by entry; y may be either factor. */
    public static void multiply(double[] a, double[] x, double[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] = a[i] * x[i];
        }
    }

    public static void scale(double a, double[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] *= a;
        }
    }

    public static void addConstant(double a, double[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] += a;
        }
    }

    /** Subtracts the mean of a range from it, and returns that mean. */
    public static double removeMean(double[] x, int from, int to) {
        double mean = sum(x, from, to) / (to - from);
        addConstant(-mean, x, from, to);
        return mean;
    }

    /** A new array {@code a x}. */
    public static double[] times(double a, double[] x) {
        return times(a, x, new double[x.length]);
    }

    /** Sets {@code y = a x}, and returns y, which may be x. */
    public static double[] times(double a, double[] x, double[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] = a * x[i];
        }
        return y;
    }

    /** A new array {@code x / a}. */
    public static double[] over(double[] x, double a) {
        double[] y = new double[x.length];
        for (int i = 0; i < y.length; i++) {
            y[i] = x[i] / a;
        }
        return y;
    }

    /** A new array {@code y + a x}. */
    public static double[] plus(double[] y, double a, double[] x) {
        double[] sum = y.clone();
        axpy(a, x, sum);
        return sum;
    }

    public static double[] concat(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** {@code out = scale (a - b)}. */
    public static void difference(double scale, double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (a[i] - b[i]) * scale;
        }
    }

    public static void addDifference(double scale, double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += (a[i] - b[i]) * scale;
        }
    }

    /** Copies the part that starts at {@code offset} into {@code room}, and returns that. */
    public static double[] load(double[] all, int offset, double[] room) {
        System.arraycopy(all, offset, room, 0, room.length);
        return room;
    }

    public static void store(double[] part, double[] all, int offset) {
        System.arraycopy(part, 0, all, offset, part.length);
    }

    /** The entries at these indices. */
    public static double[] at(double[] all, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> all[i]).toArray();
    }

    public static double[] filled(int length, double value) {
        double[] all = new double[length];
        Arrays.fill(all, value);
        return all;
    }

    public static double[] unit(int index, int length) {
        double[] unit = new double[length];
        unit[index] = 1;
        return unit;
    }

    public static boolean isZero(double[] a) {
        for (double value : a) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    /** One of so many equal parts; the array itself if it is the only one. */
    public static double[] part(double[] all, int index, int parts) {
        return parts == 1
                ? all
                : Arrays.copyOfRange(all, index * (all.length / parts), (index + 1) * (all.length / parts));
    }

    /** The first {@code count} numbers as the key of a map, in which both zeros are one. */
    public static List<Double> key(double[] values, int count) {
        return Arrays.stream(values, 0, count).mapToObj(value -> value + 0.0).toList();
    }

    /** Each value once, in rising order. */
    public static double[] distinct(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (double value : sorted) {
            if (count == 0 || value != sorted[count - 1]) {
                sorted[count++] = value;
            }
        }
        return Arrays.copyOf(sorted, count);
    }
}
