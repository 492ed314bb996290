package org.mfg.discretization.internal.algebra;

import java.util.Arrays;
import org.mfg.core.internal.Vectors;

/** In double precision, for any matrix and preconditioner. */
final class DoubleBasis extends Basis {
    static final int BLOCK = 4096;

    private static final int KEPT_ENTRIES = 1_000_000;
    private static final int MOST_KEPT = 20;

    private final int length;
    private final Gmres.Operator matrix;
    private final Gmres.Operator preconditioner;
    private final Shelf<double[]> vectors;

    /** The preconditioner's images of the first {@link #kept} vectors, which spare a short solve its last use. */
    private final Shelf<double[]> directions;

    private final int kept;

    /** The first of the {@code vectors} is where the residual will be. */
    DoubleBasis(
            Gmres.Operator matrix,
            Gmres.Operator preconditioner,
            boolean flexible,
            Shelf<double[]> vectors,
            Shelf<double[]> directions) {
        super(
                flexible ? Gmres.flexibleCycle(vectors.get(0).length) : Gmres.cycle(vectors.get(0).length),
                (vectors.get(0).length + BLOCK - 1) / BLOCK,
                BLOCK);
        this.matrix = matrix;
        this.preconditioner = preconditioner;
        this.vectors = vectors;
        this.directions = directions;
        length = vectors.get(0).length;
        kept = flexible ? capacity() : Math.min(MOST_KEPT, KEPT_ENTRIES / length);
        vectors.keepOnly(capacity() + 1);
        directions.keepOnly(kept + 1);
    }

    @Override
    double reach() {
        return 1e-7;
    }

    @Override
    double load(double[] residual, double norm) {
        return norm;
    }

    @Override
    void multiply(int j) {
        double[] direction = directions.reserve(Math.min(j, kept));
        preconditioner.apply(vectors.get(j), direction);
        matrix.apply(direction, vectors.reserve(j + 1));
    }

    @Override
    double imageSquare(int j, int block) {
        double[] image = directions.get(Math.min(j, kept));
        return Vectors.dot(image, image, block * BLOCK, end(block));
    }

    private int end(int block) {
        return Math.min(length, (block + 1) * BLOCK);
    }

    @Override
    void project(int j, int block) {
        for (int i = 0; i < j; i += 4) {
            project(vectors.get(j), i, j - 1, block);
        }
    }

    /** The products of w with four vectors, none beyond {@code last}; read side by side, they arrive sooner. */
    private void project(double[] w, int first, int last, int block) {
        double[] a = vectors.get(first);
        double[] b = vectors.get(Math.min(first + 1, last));
        double[] c = vectors.get(Math.min(first + 2, last));
        double[] d = vectors.get(Math.min(first + 3, last));
        double wa = 0;
        double wb = 0;
        double wc = 0;
        double wd = 0;
        int end = end(block);
        for (int i = block * BLOCK; i < end; i++) {
            wa += w[i] * a[i];
            wb += w[i] * b[i];
            wc += w[i] * c[i];
            wd += w[i] * d[i];
        }
        double[] sums = {wa, wb, wc, wd};
        for (int i = first; i <= Math.min(first + 3, last); i++) {
            partial[i][block] = sums[i - first];
        }
    }

    @Override
    double update(double scale, double[] weights, int block) {
        double[] w = vectors.get(weights.length);
        Vectors.scale(scale, w, block * BLOCK, end(block));
        add(weights, vectors, w, block);
        return Vectors.dot(w, w, block * BLOCK, end(block));
    }

    @Override
    void combine(double[] weights, double[] x, double[] out) {
        if (weights.length <= kept) {
            forEachBlock(weights.length, block -> {
                System.arraycopy(x, block * BLOCK, out, block * BLOCK, end(block) - block * BLOCK);
                add(weights, directions, out, block);
            });
            return;
        }
        double[] sum = directions.get(kept);
        forEachBlock(weights.length, block -> {
            Arrays.fill(sum, block * BLOCK, end(block), 0);
            add(weights, vectors, sum, block);
        });
        preconditioner.apply(sum, out);
        forEachBlock(2, block -> Vectors.axpy(1, x, out, block * BLOCK, end(block)));
    }

    /** Adds a combination of the first vectors to a block of {@code out}. */
    private void add(double[] weights, Shelf<double[]> terms, double[] out, int block) {
        int j = 0;
        for (; j + 3 <= weights.length; j += 3) {
            addThree(weights, terms, j, out, block * BLOCK, end(block));
        }
        for (; j < weights.length; j++) {
            Vectors.axpy(weights[j], terms.get(j), out, block * BLOCK, end(block));
        }
    }

    /** By differences, which the JIT vectorizes more surely than sums of products. */
    private static void addThree(double[] weights, Shelf<double[]> terms, int j, double[] out, int from, int to) {
        double a = -weights[j];
        double b = -weights[j + 1];
        double c = -weights[j + 2];
        double[] x = terms.get(j);
        double[] y = terms.get(j + 1);
        double[] z = terms.get(j + 2);
        for (int i = from; i < to; i++) {
            out[i] = out[i] - a * x[i] - b * y[i] - c * z[i];
        }
    }
}
