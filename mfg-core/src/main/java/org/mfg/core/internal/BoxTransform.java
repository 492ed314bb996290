package org.mfg.core.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** The orthonormal transform of boxes to waves: Hartley's along periodic axes, cosines along the others. */
public final class BoxTransform {
    /** Entries transformed at a time: what stays in a core's second-level cache. */
    private static final int BATCH = 16_384;

    private static final int LEAST_LINES = 64;

    private final int size;
    private final List<Pass> passes = new ArrayList<>();

    public BoxTransform(int[] shape, IntPredicate periodic) {
        int stride = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            passes.add(new Pass(shape[axis], stride, !periodic.test(axis)));
            stride *= shape[axis];
        }
        size = stride;
    }

    /** Transforms, in place, the first {@code count} boxes that lie end to end in {@code data}. */
    public void forward(double[] data, int count) {
        for (Pass pass : passes) {
            pass.apply(data, count * size, false);
        }
    }

    public void inverse(double[] data, int count) {
        for (Pass pass : passes) {
            pass.apply(data, count * size, true);
        }
    }

    /** The transform along one axis. */
    private static final class Pass {
        private final int length;
        private final int stride;
        private final int mostLines;
        private final LineTransform transform;
        private final Pool<LineTransform.Lines> pool;

        Pass(int length, int stride, boolean cosine) {
            this.length = length;
            this.stride = stride;
            mostLines = Math.max(BATCH / length, Math.min(LEAST_LINES, 1 + 64 * BATCH / length));
            transform = new LineTransform(length, cosine);
            pool = new Pool<>(() -> new LineTransform.Lines(length, mostLines));
        }

        void apply(double[] data, int entries, boolean inverse) {
            int total = entries / length;
            int batches = (total + mostLines - 1) / mostLines;
            int each = (total + batches - 1) / batches;
            Parallel.forEach((total + each - 1) / each, (long) each * length, batch -> {
                LineTransform.Lines lines = pool.take();
                lines.width = Math.min(each, total - batch * each);
                move(data, batch * each, lines, true);
                transform.apply(lines, inverse);
                move(data, batch * each, lines, false);
                pool.give(lines);
            });
        }

        private void move(double[] data, int firstLine, LineTransform.Lines lines, boolean in) {
            if (stride == 1) {
                for (int j = 0; j < length; j++) {
                    if (in) {
                        gather(data, firstLine * length + j, lines.rows[j], lines.width);
                    } else {
                        scatter(lines.rows[j], lines.width, data, firstLine * length + j);
                    }
                }
                return;
            }
            int line = 0;
            while (line < lines.width) {
                int inner = (firstLine + line) % stride;
                int start = (firstLine + line - inner) * length + inner;
                int run = Math.min(stride - inner, lines.width - line);
                for (int j = 0; j < length; j++) {
                    if (in) {
                        System.arraycopy(data, start + j * stride, lines.rows[j], line, run);
                    } else {
                        System.arraycopy(lines.rows[j], line, data, start + j * stride, run);
                    }
                }
                line += run;
            }
        }

        private void gather(double[] data, int start, double[] row, int width) {
            for (int b = 0; b < width; b++) {
                row[b] = data[start + b * length];
            }
        }

        private void scatter(double[] row, int width, double[] data, int start) {
            for (int b = 0; b < width; b++) {
                data[start + b * length] = row[b];
            }
        }
    }
}
