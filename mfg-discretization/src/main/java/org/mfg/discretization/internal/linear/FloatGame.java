package org.mfg.discretization.internal.linear;

import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.SliceTransform;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.FloatSystem;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.stencil.Stencil;

/**
 * Puts a game's Jacobians into single precision, for the spectral iteration. A vector has a row for each slice of m and
 * then of u, over the grid's whole box.
 */
final class FloatGame {
    /** Shorter rows gain too little from SIMD. */
    private static final int LEAST_NODES = 256;

    /** In a smaller game, compiling more loops costs more than they gain. */
    private static final int LEAST_UNKNOWNS = 30_000;

    /** Second differences magnify the rounding by this sum of {@code 1 / h^2}: here to some hundredths. */
    private static final double MOST_CURVATURE = 6e5;

    private final int rows;
    private final int[] shape;
    private final int[] places;
    private final float[] free;
    private final float[] none;
    private final SliceTransform transform;
    private final Pool<float[][]> work;

    FloatGame(Layout layout) {
        Grid grid = layout.grid();
        rows = 2 * layout.slices();
        shape = grid.shape();
        double[] mask = grid.toBox(Vectors.filled(grid.size(), 1), 0);
        places = IntStream.range(0, mask.length).filter(i -> mask[i] > 0).toArray();
        none = new float[mask.length];
        free = toBox(1, Vectors.filled(grid.size(), 1));
        transform = new SliceTransform(shape, axis -> grid.axis(axis).isPeriodic(), rows);
        work = new Pool<>(() -> new float[3][mask.length]);
    }

    /** Whether it is a large game that nobody leaves, and lies {@linkplain Jacobian#isOnFaces on faces}. */
    static boolean holds(Jacobian jacobian) {
        return jacobian.layout().unknowns() >= LEAST_UNKNOWNS
                && suitsGrid(jacobian)
                && jacobian.isOnFaces()
                && jacobian.populations().get(0).slices().stream()
                        .allMatch(slice -> slice.terrain().fading().length == 0);
    }

    /** Whether it is in time, on two axes or more, with neither too few nodes nor too many for single precision. */
    static boolean suitsGrid(Jacobian jacobian) {
        Grid grid = jacobian.layout().grid();
        Stencil stencil = jacobian.populations().get(0).equations().stencil();
        return !jacobian.layout().isStationary()
                && grid.dimension() > 1
                && grid.size() >= LEAST_NODES
                && IntStream.range(0, grid.dimension())
                                .mapToDouble(stencil::inverseSquare)
                                .sum()
                        <= MOST_CURVATURE;
    }

    /** A Jacobian that it {@link #holds}, and its mirrored transpose. */
    final class Copy {
        private final FloatJacobian matrix;
        private final FloatSpectral preconditioner;

        Copy(Jacobian jacobian) {
            matrix = new FloatJacobian(FloatGame.this, jacobian.populations().get(0));
            preconditioner = new FloatSpectral(jacobian.populations().get(0), transform);
        }

        FloatSystem system(boolean mirrored) {
            return new FloatSystem() {
                @Override
                public int rows() {
                    return rows;
                }

                @Override
                public int rowLength() {
                    return none.length;
                }

                @Override
                public void load(int row, double scale, double[] vector, float[] out) {
                    toBox(scale, vector, row * places.length, out);
                }

                @Override
                public void add(int row, double[] x, double[] change, double[] out) {
                    int start = row * places.length;
                    for (int i = 0; i < places.length; i++) {
                        out[start + i] = x[start + i] + change[places[i]];
                    }
                }

                @Override
                public void multiply(float[][] in, float[][] out) {
                    matrix.apply(in, out, mirrored);
                }

                @Override
                public void precondition(float[][] in, float[][] out) {
                    preconditioner.apply(in, out);
                }
            };
        }
    }

    int rowLength() {
        return none.length;
    }

    /** Of each node in the box. */
    int[] places() {
        return places;
    }

    /** 1 on the nodes that are not solid. */
    float[] free() {
        return free;
    }

    /** A row of zeros. */
    float[] none() {
        return none;
    }

    /** Three rows for one thread. */
    Pool<float[][]> work() {
        return work;
    }

    float[] toBox(double scale, double[] field) {
        float[] box = new float[none.length];
        toBox(scale, field, 0, box);
        return box;
    }

    private void toBox(double scale, double[] fields, int start, float[] box) {
        for (int i = 0; i < places.length; i++) {
            box[places[i]] = (float) (scale * fields[start + i]);
        }
    }

    /** Sets {@code out} to the values one node {@code ahead} on an axis, or behind, as if that axis were periodic. */
    void shift(int axis, boolean ahead, float[] field, float[] out) {
        int stride = 1;
        for (int a = axis + 1; a < shape.length; a++) {
            stride *= shape[a];
        }
        int block = stride * shape[axis];
        System.arraycopy(field, ahead ? stride : 0, out, ahead ? 0 : stride, field.length - stride);
        int from = ahead ? 0 : block - stride;
        int to = block - stride - from;
        for (int start = 0; start < field.length; start += block) {
            if (stride == 1) {
                out[start + to] = field[start + from];
            } else {
                System.arraycopy(field, start + from, out, start + to, stride);
            }
        }
    }
}
