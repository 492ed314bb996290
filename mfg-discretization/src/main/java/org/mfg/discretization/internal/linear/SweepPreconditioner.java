package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.SliceMatrix;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.jacobian.SliceJacobian;
import org.mfg.discretization.internal.stencil.Adjacency;

/**
 * Block Gauss-Seidel for a game in time: march the HJB block backward, then the Fokker-Planck block forward, each slice
 * by its incomplete LU. It follows transport, vacuum and obstacles, and is blind to the coupling.
 */
final class SweepPreconditioner implements Preconditioner {
    private final PopulationJacobian jacobian;

    /** For each slice: K, F, and their mirrored counterparts F^T and K^T. */
    private final SliceMatrix[][] matrices;

    private final boolean corrects;

    /**
     * One that {@code corrects} starts each slice from the one before, so that the errors of the factors do not pile up over a long horizon. That
     * doubles its work, and pays where no coupling slows it anyway.
     */
    SweepPreconditioner(PopulationJacobian jacobian, Adjacency places, boolean corrects) {
        this.corrects = corrects;
        this.jacobian = jacobian;
        matrices = new SliceMatrix[jacobian.slices().size()][];
        jacobian.equations().forEachSlice((k, w) -> {
            SliceJacobian slice = jacobian.slices().get(k);
            SliceMatrix hjb = SliceMatrix.of(places, sink -> slice.hjbEntries(false, sink));
            SliceMatrix transposed = hjb.transposed();
            if (slice.isAdjoint()) {
                matrices[k] = new SliceMatrix[] {hjb, transposed, hjb, transposed};
            } else {
                SliceMatrix carried = SliceMatrix.of(places, sink -> slice.hjbEntries(true, sink));
                matrices[k] = new SliceMatrix[] {hjb, carried.transposed(), carried, transposed};
            }
        });
    }

    private void step(SliceMatrix matrix, double[] rhs, double[] last) {
        if (corrects) {
            matrix.improve(rhs, last);
        } else {
            matrix.precondition(rhs, last);
        }
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        int n = jacobian.layout().grid().size();
        int size = jacobian.layout().size();
        double rate = jacobian.equations().rate();
        double[] rhs = new double[n];
        double[] last = new double[n];
        for (int k = matrices.length - 1; k >= 0; k--) {
            Vectors.scale(-1, Vectors.load(in, k * n, rhs), 0, n);
            Vectors.axpy(rate, last, rhs);
            step(matrices[k][mirrored ? 2 : 0], rhs, last);
            Vectors.store(last, out, size + k * n);
        }
        jacobian.equations().forEachSlice((k, w) -> {
            Vectors.scale(-1, Vectors.load(out, size + k * n, w.u), 0, n);
            Vectors.load(in, size + k * n, w.s);
            jacobian.slices().get(k).addValueShift(jacobian.valueShift(), w);
            Arrays.fill(w.m, 0);
            jacobian.slices().get(k).addTransport(w.m, w);
            Vectors.store(w.s, out, k * n);
        });
        Arrays.fill(last, 0);
        for (int k = 0; k < matrices.length; k++) {
            Vectors.axpy(rate, last, Vectors.load(out, k * n, rhs));
            step(matrices[k][mirrored ? 3 : 1], rhs, last);
            Vectors.store(last, out, k * n);
        }
    }
}
