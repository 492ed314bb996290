package org.mfg.core.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The orthonormal transform of boxes to waves: Hartley's along periodic axes, cosines along the others. */
public final class BoxTransform {
    /** Entries transformed at a time: what stays in a core's second-level cache. */
    private static final int BATCH = 16_384;

    private static final int LEAST_LINES = 128;
    private static final int FEWEST_LINES = 32;

    /** A prime factor of this size doubles the time. */
    private static final int SLOW_RADIX = 40;

    private final int size;
    private final List<Pass> passes = new ArrayList<>();

    public BoxTransform(int[] shape, IntPredicate periodic) {
        size = IntStream.of(shape).reduce(1, (a, b) -> a * b);
        int stride = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            passes.add(new Pass(shape[axis], stride, !periodic.test(axis)));
            stride *= shape[axis];
        }
    }

    /** About the time that a box of this shape takes, against one whose lengths have only small prime factors. */
    public static double slowness(int[] shape) {
        return 1
                + IntStream.of(shape)
                        .map(length -> LineTransform.largestRadix(length) / SLOW_RADIX)
                        .sum();
    }

    /** Transforms, in place, the first {@code count} boxes that lie end to end in {@code data}. */
    public void forward(double[] data, int count) {
        forward(data, data, count);
    }

    /** The same into another array. */
    public void forward(double[] in, double[] out, int count) {
        transform(in, out, count, false);
    }

    public void inverse(double[] data, int count) {
        transform(data, data, count, true);
    }

    /** The boxes that go through all passes while they are in the cache. Lines need company, since the loops run across them. */
    public int together() {
        return Math.max(passes.size() == 1 ? FEWEST_LINES : 1, BATCH / size);
    }

    private void transform(double[] in, double[] out, int count, boolean inverse) {
        Parallel.forRanges(count, together(), size, (from, to) -> {
            double[] source = in;
            for (Pass pass : passes) {
                pass.apply(source, out, from * size, (to - from) * size, inverse);
                source = out;
            }
        });
    }

    /** The transform along one axis. */
    private final class Pass {
        private final int length;
        private final int stride;
        private final int mostLines;
        private final Pool<LineTransform.Lines<double[]>> pool;

        Pass(int length, int stride, boolean cosine) {
            this.length = length;
            this.stride = stride;
            mostLines = Math.max(BATCH / length, Math.min(LEAST_LINES, 1 + 32 * BATCH / length));
            LineTransform transform = new LineTransform(length, cosine);
            pool = new Pool<>(() -> transform.new Lines<>(new DoubleRows(), mostLines));
        }

        void apply(double[] in, double[] out, int start, int entries, boolean inverse) {
            int total = entries / length;
            int batches = (total + mostLines - 1) / mostLines;
            int each = (total + batches - 1) / batches;
            Parallel.forRanges(total, each, length, (from, to) -> {
                LineTransform.Lines<double[]> lines = pool.take();
                move(in, start / length + from, lines.rows, to - from, true);
                lines.transform(to - from, inverse);
                move(out, start / length + from, lines.rows, to - from, false);
                pool.give(lines);
            });
        }

        private void move(double[] data, int firstLine, double[][] rows, int width, boolean in) {
            if (stride == 1) {
                for (int j = 0; j < length; j += 4) {
                    if (in) {
                        gather(data, firstLine * length, j, rows, width);
                    } else {
                        scatter(rows, width, j, data, firstLine * length);
                    }
                }
                return;
            }
            int line = 0;
            while (line < width) {
                int inner = (firstLine + line) % stride;
                int start = (firstLine + line - inner) * length + inner;
                int run = Math.min(stride - inner, width - line);
                for (int j = 0; j < length; j++) {
                    if (in) {
                        System.arraycopy(data, start + j * stride, rows[j], line, run);
                    } else {
                        System.arraycopy(rows[j], line, data, start + j * stride, run);
                    }
                }
                line += run;
            }
        }

        /** Four rows at a time, to use each cache line; the last may be taken twice. It also scales the whole box. */
        private void gather(double[] data, int start, int j0, double[][] rows, int width) {
            int j1 = Math.min(j0 + 1, length - 1);
            int j2 = Math.min(j0 + 2, length - 1);
            int j3 = Math.min(j0 + 3, length - 1);
            double[] row0 = rows[j0];
            double[] row1 = rows[j1];
            double[] row2 = rows[j2];
            double[] row3 = rows[j3];
            double scale = 1 / Math.sqrt(size);
            for (int b = 0, at = start; b < width; b++, at += length) {
                row0[b] = scale * data[at + j0];
                row1[b] = scale * data[at + j1];
                row2[b] = scale * data[at + j2];
                row3[b] = scale * data[at + j3];
            }
        }

        private void scatter(double[][] rows, int width, int j0, double[] data, int start) {
            int j1 = Math.min(j0 + 1, length - 1);
            int j2 = Math.min(j0 + 2, length - 1);
            int j3 = Math.min(j0 + 3, length - 1);
            double[] row0 = rows[j0];
            double[] row1 = rows[j1];
            double[] row2 = rows[j2];
            double[] row3 = rows[j3];
            for (int b = 0, at = start; b < width; b++, at += length) {
                data[at + j0] = row0[b];
                data[at + j1] = row1[b];
                data[at + j2] = row2[b];
                data[at + j3] = row3[b];
            }
        }
    }
}
