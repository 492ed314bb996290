package org.mfg.discretization.internal.algebra;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;

/**
 * The Krylov basis of a cycle of {@link Gmres}, by classical Gram-Schmidt on all threads. Sums run over fixed blocks,
 * so they do not depend on the thread count.
 */
abstract class Basis {
    /** For each vector and block. */
    final double[][] partial;

    private final int blockLength;

    /** The basis is orthogonal, with these norms: scaling it would take another pass through memory. */
    private final double[] norms;

    Basis(int capacity, int blocks, int blockLength) {
        this.blockLength = blockLength;
        partial = new double[capacity + 1][blocks];
        norms = new double[capacity + 1];
    }

    /** The most iterations in a cycle. */
    final int capacity() {
        return norms.length - 1;
    }

    /** The reduction of the residual for which it stays orthogonal enough. */
    abstract double reach();

    /** Makes a residual the first vector, and returns that vector's norm. */
    abstract double load(double[] residual, double norm);

    /** Sets vector {@code j + 1} to the matrix times the preconditioner times vector j. */
    abstract void multiply(int j);

    /** The square of one block of the preconditioner's image of vector j, the latest that was multiplied. */
    abstract double imageSquare(int j, int block);

    /** Sets one block of {@link #partial} to the products of vector j with the earlier ones. */
    abstract void project(int j, int block);

    /** Scales a block of the newest vector, adds a combination of the earlier ones, and returns its square. */
    abstract double update(double scale, double[] weights, int block);

    /** Sets {@code out} to x plus the preconditioner times a combination of the vectors. */
    abstract void combine(double[] weights, double[] x, double[] out);

    final void start(double[] residual, double norm) {
        norms[0] = load(residual, norm);
    }

    /** Adds vector j. Returns its coefficients in the earlier ones, and then its norm. */
    final double[] extend(int j) {
        multiply(j - 1);
        forEachBlock(j, block -> project(j, block));
        double scale = 1 / norms[j - 1];
        double[] column = new double[j + 1];
        double[] negated = new double[j];
        for (int i = 0; i < j; i++) {
            column[i] = total(i) * scale / norms[i];
            negated[i] = -column[i] / norms[i];
        }
        forEachBlock(j, block -> partial[j][block] = update(scale, negated, block));
        norms[j] = Math.sqrt(total(j));
        column[j] = norms[j];
        return column;
    }

    /** The factor by which the preconditioner stretches vector j, once it is extended. */
    final double effect(int j) {
        forEachBlock(1, block -> partial[0][block] = imageSquare(j, block));
        return Math.sqrt(total(0)) / norms[j];
    }

    /** {@link #combine}, with weights that are those of unit vectors; it overwrites them. */
    final void advance(double[] weights, double[] x, double[] out) {
        Arrays.setAll(weights, i -> weights[i] / norms[i]);
        combine(weights, x, out);
    }

    private double total(int vector) {
        return Vectors.sum(partial[vector], 0, partial[vector].length);
    }

    /** For a task that goes through so many vectors. */
    final void forEachBlock(int vectors, IntConsumer task) {
        Parallel.forEach(partial[0].length, (long) blockLength * vectors / 4, task);
    }
}
