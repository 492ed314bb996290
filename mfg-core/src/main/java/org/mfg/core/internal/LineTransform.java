package org.mfg.core.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * An orthonormal real transform of one length, applied to many lines at once: Hartley's, which diagonalizes every
 * symmetric circulant, or the cosine transform (DCT-II), which diagonalizes the Laplacian between walls.
 *
 * <p>{@code rows[j][b]} is entry j of line b. Every stage of the mixed-radix recursion combines whole rows, so the one
 * hot loop runs across the lines and vectorizes.
 */
final class LineTransform {
    private final int length;
    private final boolean cosine;
    private final int[] radices;
    private final double[] cos;
    private final double[] sin;
    private final double[] quarterCos;
    private final double[] quarterSin;

    LineTransform(int length, boolean cosine) {
        this.length = length;
        this.cosine = cosine;
        radices = radices(length);
        cos = new double[length];
        sin = new double[length];
        quarterCos = new double[length];
        quarterSin = new double[length];
        for (int j = 0; j < length; j++) {
            cos[j] = Math.cos(2 * Math.PI * j / length);
            sin[j] = Math.sin(2 * Math.PI * j / length);
            quarterCos[j] = Math.cos(Math.PI / 4 + Math.PI * j / (2.0 * length));
            quarterSin[j] = Math.sin(Math.PI / 4 + Math.PI * j / (2.0 * length));
        }
    }

    /** Largest first: the first stage has no sine terms, so a large radix is cheapest there. */
    private static int[] radices(int length) {
        List<Integer> factors = new ArrayList<>();
        int rest = length;
        while (rest % 4 == 0) {
            factors.add(4);
            rest /= 4;
        }
        for (int p = 2; rest > 1; p++) {
            while (rest % p == 0) {
                factors.add(p);
                rest /= p;
            }
        }
        factors.sort(Comparator.reverseOrder());
        return factors.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The rows of some lines, and the room to transform them. */
    static final class Lines {
        double[][] rows;
        double[][] spare;
        int width;
        final double[][] sources;
        final double[] weights;

        Lines(int length, int capacity) {
            rows = new double[length][capacity];
            spare = new double[length][capacity];
            sources = new double[2 * length + 4][];
            weights = new double[2 * length + 4];
        }

        void swap() {
            double[][] result = spare;
            spare = rows;
            rows = result;
        }
    }

    void apply(Lines lines, boolean inverse) {
        if (!cosine) {
            hartley(lines);
        } else if (inverse) {
            rotate(lines);
            hartley(lines);
            interleave(lines, true);
        } else {
            interleave(lines, false);
            hartley(lines);
            rotate(lines);
        }
    }

    /** Stockham's order: before a stage, row {@code k * count + c} is frequency k of the c-th of count subsequences. */
    private void hartley(Lines lines) {
        int done = 1;
        for (int radix : radices) {
            int count = length / done;
            int nextCount = count / radix;
            double scale = 1 / Math.sqrt(radix);
            for (int k = 0; k < done * radix; k++) {
                int same = k % done * count;
                int mirrored = (done - k % done) % done * count;
                int terms = weigh(lines.weights, radix, k * nextCount, scale, same == mirrored);
                for (int c = 0; c < nextCount; c++) {
                    for (int j = 0; j < radix; j++) {
                        lines.sources[j] = lines.rows[same + j * nextCount + c];
                    }
                    for (int j = radix; j < terms; j++) {
                        lines.sources[j] = lines.rows[mirrored + (j - radix + 1) * nextCount + c];
                    }
                    combine(lines, terms, lines.spare[k * nextCount + c]);
                }
            }
            lines.swap();
            done *= radix;
        }
    }

    /** The cosines for the rows of the same frequency, then the sines for the mirrored one; returns how many. */
    private int weigh(double[] weights, int radix, int turn, double scale, boolean selfMirrored) {
        weights[0] = scale;
        int angle = 0;
        for (int j = 1; j < radix; j++) {
            angle += angle + turn < length ? turn : turn - length;
            weights[j] = scale * (selfMirrored ? cos[angle] + sin[angle] : cos[angle]);
            weights[radix + j - 1] = scale * sin[angle];
        }
        return selfMirrored ? radix : 2 * radix - 1;
    }

    /** Makhoul's reordering: the even entries, then the odd ones backward. */
    private void interleave(Lines lines, boolean inverse) {
        double[][] before = lines.rows.clone();
        for (int j = 0; j < length; j++) {
            int place = j % 2 == 0 ? j / 2 : length - 1 - j / 2;
            lines.rows[inverse ? j : place] = before[inverse ? place : j];
        }
    }

    /** The symmetric rotation of frequencies k and -k that turns Hartley's coefficients into cosine coefficients. */
    private void rotate(Lines lines) {
        System.arraycopy(lines.rows[0], 0, lines.spare[0], 0, lines.width);
        for (int k = 1; k < length; k++) {
            lines.sources[0] = lines.rows[k];
            lines.sources[1] = lines.rows[length - k];
            lines.weights[0] = quarterCos[k];
            lines.weights[1] = quarterSin[k];
            combine(lines, 2, lines.spare[k]);
        }
        lines.swap();
    }

    private static void combine(Lines lines, int terms, double[] out) {
        double[][] x = lines.sources;
        double[] w = lines.weights;
        for (int j = terms; j < terms + 3; j++) {
            x[j] = x[0];
            w[j] = 0;
        }
        set(out, lines.width, w[0], x[0], w[1], x[1], w[2], x[2], w[3], x[3]);
        for (int j = 4; j < terms; j += 3) {
            set(out, lines.width, 1, out, w[j], x[j], w[j + 1], x[j + 1], w[j + 2], x[j + 2]);
        }
    }

    private static void set(
            double[] out,
            int n,
            double a,
            double[] x,
            double b,
            double[] y,
            double c,
            double[] z,
            double d,
            double[] w) {
        for (int i = 0; i < n; i++) {
            out[i] = a * x[i] + b * y[i] + (c * z[i] + d * w[i]);
        }
    }
}
