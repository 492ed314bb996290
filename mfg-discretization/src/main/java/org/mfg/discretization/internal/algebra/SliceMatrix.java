package org.mfg.discretization.internal.algebra;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Coupling;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.stencil.Adjacency;

/** A diagonally dominant matrix on one slice, such as K or F, with its incomplete LU factors. */
public final class SliceMatrix {
    private final Adjacency places;
    private final double[] diagonal;
    private final double[] off;

    /** Only the diagonal changes in this factorization (D-ILU); these are its inverses. */
    private final double[] pivots;

    private SliceMatrix(Adjacency places, double[] diagonal, double[] off, double @Nullable [] pivots) {
        this.places = places;
        this.diagonal = diagonal;
        this.off = off;
        this.pivots = pivots == null ? factor() : pivots;
    }

    public static SliceMatrix of(Adjacency places, Consumer<Coupling.Entries> entries) {
        double[] diagonal = new double[places.split().length];
        double[] off = new double[places.column().length];
        entries.accept((i, j, value) -> {
            if (i == j) {
                diagonal[i] += value;
            } else {
                off[places.slot(i, j)] += value;
            }
        });
        return new SliceMatrix(places, diagonal, off, null);
    }

    private double[] factor() {
        double[] inverse = new double[diagonal.length];
        for (int i = 0; i < inverse.length; i++) {
            double pivot = diagonal[i];
            for (int slot = places.start()[i]; slot < places.split()[i]; slot++) {
                pivot -= off[slot] * off[places.mirror()[slot]] * inverse[places.column()[slot]];
            }
            inverse[i] = 1 / pivot;
        }
        return inverse;
    }

    public SliceMatrix transposed() {
        double[] flipped = new double[off.length];
        for (int slot = 0; slot < off.length; slot++) {
            flipped[slot] = off[places.mirror()[slot]];
        }
        return new SliceMatrix(places, diagonal, flipped, pivots);
    }

    /** Whether no entry off the diagonal is positive, so that the inverse keeps a density positive. */
    public boolean isMonotone() {
        for (double entry : off) {
            if (!(entry <= 0)) {
                return false;
            }
        }
        return true;
    }

    public void apply(double[] x, double[] out) {
        int[] start = places.start();
        for (int i = 0; i < out.length; i++) {
            out[i] = diagonal[i] * x[i] + sum(start[i], start[i + 1], x);
        }
    }

    /** {@code out = (LU)^-1 rhs}; they may be the same array. */
    public void precondition(double[] rhs, double[] out) {
        int[] start = places.start();
        int[] split = places.split();
        for (int i = 0; i < out.length; i++) {
            out[i] = (rhs[i] - sum(start[i], split[i], out)) * pivots[i];
        }
        for (int i = out.length - 1; i >= 0; i--) {
            out[i] -= sum(split[i], start[i + 1], out) * pivots[i];
        }
    }

    /** Adds to x what {@link #precondition} makes of its residual. */
    public void improve(double[] rhs, double[] x) {
        double[] change = new double[x.length];
        apply(x, change);
        Vectors.difference(1, rhs, change, change);
        precondition(change, change);
        Vectors.axpy(1, change, x);
    }

    /** One Gauss-Seidel sweep each way. In a monotone matrix it only adds positive terms, however small. */
    public void relax(double[] rhs, double[] x) {
        int[] start = places.start();
        for (int step = 0; step < 2 * x.length; step++) {
            int i = step < x.length ? step : 2 * x.length - 1 - step;
            x[i] = (rhs[i] - sum(start[i], start[i + 1], x)) / diagonal[i];
        }
    }

    private double sum(int from, int to, double[] x) {
        int[] column = places.column();
        double sum = 0;
        for (int slot = from; slot < to; slot++) {
            sum += off[slot] * x[column[slot]];
        }
        return sum;
    }

    public double diagonal(int row) {
        return diagonal[row];
    }

    public void entries(Coupling.Entries sink) {
        for (int i = 0; i < diagonal.length; i++) {
            sink.add(i, i, diagonal[i]);
            for (int slot = places.start()[i]; slot < places.start()[i + 1]; slot++) {
                sink.add(i, places.column()[slot], off[slot]);
            }
        }
    }
}
