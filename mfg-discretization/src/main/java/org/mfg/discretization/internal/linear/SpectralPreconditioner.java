package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mfg.core.Coupling;
import org.mfg.core.Grid;
import org.mfg.core.internal.BoxTransform;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.jacobian.Blocks;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.jacobian.SliceJacobian;
import org.mfg.discretization.internal.stencil.Waves;

/**
 * The exact inverse of {@link FrozenMeans}, by a Riccati recursion: backward for {@code u_k = gain_k m_(k-1) +
 * offset_k}, then forward. Fields are extended by zero into an obstacle. It is blind to transport and to a vacuum.
 */
final class SpectralPreconditioner implements Preconditioner {
    private static final int BLOCK = 512;

    private final PopulationJacobian jacobian;
    private final Grid grid;
    private final BoxTransform transform;
    private final int modes;
    private final int slices;
    private final double b;
    private final double[] a;

    private final double[] curvature;

    private final double[] stiffness;

    /** For each slice and mode: c with the later slices folded in, and the inverse determinant. */
    private final double[][] folded;

    private final double[][] inverse;

    /** Only with a lambda, where the mean density is set by the mass. */
    private final double meanCoupling;

    SpectralPreconditioner(PopulationJacobian jacobian, BoxTransform transform) {
        this.jacobian = jacobian;
        this.transform = transform;
        grid = jacobian.layout().grid();
        modes = grid.boxSize();
        slices = jacobian.slices().size();
        b = jacobian.equations().rate();
        FrozenMeans means = FrozenMeans.of(jacobian);
        a = means.a();
        stiffness = means.stiffness();
        curvature = means.curvature();
        // Couplings know the axes in their own units.
        double[] laplacian = Waves.eigenvalues(
                grid,
                IntStream.range(0, grid.dimension())
                        .mapToDouble(jacobian.equations().units().ruler()::inverseSquare)
                        .toArray(),
                false);
        folded = new double[slices][];
        inverse = new double[slices][modes];
        Parallel.forEach(
                slices, modes, k -> folded[k] = coupling(jacobian.slices().get(k), means.coupling()[k], laplacian));
        meanCoupling = folded[0][0];
        forEachBlock((from, to) -> {
            for (int k = slices - 1; k >= 0; k--) {
                fold(k, from, to);
            }
        });
    }

    private double[] coupling(SliceJacobian slice, double local, double[] laplacian) {
        double[] c = Vectors.filled(modes, local);
        for (Coupling.Derivative term : slice.couplings()) {
            for (int mode = 0; mode < modes; mode++) {
                c[mode] += Math.max(0, term.symbol(laplacian[mode]));
            }
        }
        return c;
    }

    private void forEachBlock(Parallel.Range task) {
        Parallel.forRanges(modes, BLOCK, 2L * slices, task);
    }

    private void fold(int k, int from, int to) {
        double[] c = folded[k];
        for (int mode = from; mode < to; mode++) {
            c[mode] += k + 1 < slices ? b * b * folded[k + 1][mode] * inverse[k + 1][mode] : 0;
            inverse[k][mode] = 1 / (c[mode] * e(k, mode) + a[mode] * a[mode]);
        }
    }

    private double e(int k, int mode) {
        return stiffness[k] * curvature[mode] + jacobian.valueShift();
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        int size = jacobian.layout().size();
        boolean stationary = jacobian.hasLambda();
        boolean whole = modes == grid.size();
        double[] source = stationary ? Vectors.load(in, 0, out) : in;
        double meanHjb = stationary ? Vectors.removeMean(out, 0, size) : 0;
        double[] waves = whole ? out : grid.toBox(Arrays.copyOf(source, 2 * size), 0);
        transform.forward(whole ? source : waves, waves, 2 * slices);
        forEachBlock((from, to) -> march(waves, from, to));
        if (stationary) {
            waves[0] = 0;
            waves[modes] = 0;
        }
        transform.inverse(waves, 2 * slices);
        if (!whole) {
            Vectors.store(grid.fromBox(waves), out, 0);
        }
        if (stationary) {
            double meanDensity = in[2 * size] * Blocks.unitEntry(jacobian.layout());
            Vectors.removeMean(out, 0, size);
            Vectors.removeMean(out, size, 2 * size);
            Vectors.addConstant(meanDensity, out, 0, size);
            out[2 * size] = (meanHjb - meanCoupling * meanDensity) / Blocks.unitEntry(jacobian.layout());
        }
    }

    /** Turns r and s into m and u, in place, for a range of modes. */
    private void march(double[] waves, int from, int to) {
        double[] carried = new double[to - from];
        for (int k = slices - 1; k >= 0; k--) {
            backward(k, waves, from, carried);
        }
        Arrays.fill(carried, 0);
        for (int k = 0; k < slices; k++) {
            forward(k, waves, from, carried);
        }
    }

    private void backward(int k, double[] waves, int from, double[] offset) {
        double[] c = folded[k];
        double[] determinant = inverse[k];
        int r = k * modes;
        int s = (slices + k) * modes;
        for (int mode = from; mode < from + offset.length; mode++) {
            double hjb = waves[r + mode] - b * offset[mode - from];
            waves[r + mode] = hjb;
            offset[mode - from] = (c[mode] * waves[s + mode] - a[mode] * hjb) * determinant[mode];
        }
    }

    private void forward(int k, double[] waves, int from, double[] previous) {
        double[] c = folded[k];
        double[] determinant = inverse[k];
        int r = k * modes;
        int s = (slices + k) * modes;
        for (int mode = from; mode < from + previous.length; mode++) {
            double hjb = waves[r + mode];
            double source = waves[s + mode] + b * previous[mode - from];
            previous[mode - from] = (e(k, mode) * hjb + a[mode] * source) * determinant[mode];
            waves[r + mode] = previous[mode - from];
            waves[s + mode] = (c[mode] * source - a[mode] * hjb) * determinant[mode];
        }
    }
}
