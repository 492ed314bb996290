package org.mfg.discretization.internal.algebra;

import java.util.Arrays;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;

/**
 * In single precision, which halves the traffic to memory and doubles the numbers in a SIMD register. A fine grid's
 * matrix magnifies the preconditioner's rounding, so its images are kept, and summed in double precision (Saad's
 * flexible GMRES).
 */
final class FloatBasis extends Basis {
    /** A block has so many rows and columns. */
    private static final int HEIGHT = 8;

    private static final int WIDTH = 4096;

    private final FloatSystem system;
    private final Store store;

    /** What is kept from one solve to the next. */
    record Store(Shelf<float[][]> vectors, Shelf<float[][]> directions, Pool<float[]> products, Pool<double[]> sums) {
        static Store of(int rows, int length) {
            return new Store(
                    new Shelf<>(() -> new float[rows][length]),
                    new Shelf<>(() -> new float[rows][length]),
                    new Pool<>(() -> new float[length]),
                    new Pool<>(() -> new double[length]));
        }

        boolean suits(FloatSystem system) {
            float[][] first = vectors.reserve(0);
            return first.length == system.rows() && first[0].length == system.rowLength();
        }
    }

    private record Block(int top, int bottom, int from, int to) {}

    FloatBasis(FloatSystem system, Store store) {
        super(
                Gmres.flexibleCycle((double) system.rows() * system.rowLength()),
                (system.rows() + HEIGHT - 1) / HEIGHT * chunks(system),
                HEIGHT * Math.min(WIDTH, system.rowLength()));
        this.system = system;
        this.store = store;
    }

    private static int chunks(FloatSystem system) {
        return (system.rowLength() + WIDTH - 1) / WIDTH;
    }

    private Block block(int index) {
        int top = index / chunks(system) * HEIGHT;
        int from = index % chunks(system) * WIDTH;
        return new Block(top, Math.min(system.rows(), top + HEIGHT), from, Math.min(system.rowLength(), from + WIDTH));
    }

    @Override
    double reach() {
        return 1e-4;
    }

    @Override
    double load(double[] residual, double norm) {
        float[][] first = store.vectors().reserve(0);
        Parallel.forEach(first.length, system.rowLength(), row -> {
            // Another system with rows of this shape may have left numbers where this one has no unknown.
            Arrays.fill(first[row], 0);
            system.load(row, 1 / norm, residual, first[row]);
        });
        return 1;
    }

    @Override
    void multiply(int j) {
        system.precondition(store.vectors().get(j), store.directions().reserve(j));
        system.multiply(store.directions().get(j), store.vectors().reserve(j + 1));
    }

    @Override
    double imageSquare(int j, int block) {
        return dot(store.directions().get(j), store.directions().get(j), block(block));
    }

    @Override
    void project(int j, int block) {
        for (int i = 0; i < j; i++) {
            partial[i][block] = dot(store.vectors().get(j), store.vectors().get(i), block(block));
        }
    }

    /** Column by column, since the JIT vectorizes no sum along a row. */
    private double dot(float[][] x, float[][] y, Block block) {
        float[] columns = store.products().take();
        for (int row = block.top(); row < block.bottom(); row++) {
            subtractProduct(x[row], y[row], columns, block.from(), block.to());
        }
        double sum = drain(columns, block.from(), block.to());
        store.products().give(columns);
        return -sum;
    }

    private static void subtractProduct(float[] x, float[] y, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] -= x[i] * y[i];
        }
    }

    /** Returns the sum of a range, and clears it. */
    private static double drain(float[] x, int from, int to) {
        double sum = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            sum += x[i] + x[i + 1] + (x[i + 2] + x[i + 3]);
        }
        for (; i < to; i++) {
            sum += x[i];
        }
        Arrays.fill(x, from, to, 0);
        return sum;
    }

    @Override
    double update(double scale, double[] weights, int index) {
        Block block = block(index);
        float[][] w = store.vectors().get(weights.length);
        for (int row = block.top(); row < block.bottom(); row++) {
            for (int j = 0; j < weights.length; j += 3) {
                addThree(j == 0 ? (float) scale : 1, weights, j, row, block);
            }
        }
        return dot(w, w, block);
    }

    /** Scales a row of the newest vector and adds three terms; beyond the last weight, they are zero. */
    private void addThree(float scale, double[] weights, int j, int row, Block block) {
        int last = weights.length - 1;
        float a = (float) -weights[j];
        float b = j + 1 > last ? 0 : (float) -weights[j + 1];
        float c = j + 2 > last ? 0 : (float) -weights[j + 2];
        float[] x = store.vectors().get(j)[row];
        float[] y = store.vectors().get(Math.min(j + 1, last))[row];
        float[] z = store.vectors().get(Math.min(j + 2, last))[row];
        float[] out = store.vectors().get(last + 1)[row];
        int to = block.to();
        for (int i = block.from(); i < to; i++) {
            out[i] = scale * out[i] - a * x[i] - b * y[i] - c * z[i];
        }
    }

    @Override
    void combine(double[] weights, double[] x, double[] out) {
        Parallel.forEach(system.rows(), (long) weights.length * system.rowLength(), row -> {
            double[] change = store.sums().take();
            double[] term = store.sums().take();
            Arrays.fill(change, 0);
            for (int j = 0; j < weights.length; j++) {
                widen(store.directions().get(j)[row], term);
                Vectors.axpy(weights[j], term, change);
            }
            system.add(row, x, change, out);
            store.sums().give(change);
            store.sums().give(term);
        });
    }

    /** A loop of its own, since the JIT vectorizes none that converts. */
    private static void widen(float[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = x[i];
        }
    }
}
