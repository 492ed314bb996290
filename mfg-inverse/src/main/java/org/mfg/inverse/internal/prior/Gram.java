package org.mfg.inverse.internal.prior;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.mfg.core.Grid;
import org.mfg.core.Kernel;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.numerics.Products;

/**
 * The matrix {@code R K R^T} of the same rows R under one covariance K after another. Matern's kernels of all lengths are
 * {@linkplain Mixture mixtures} of the same few Gaussians, so each of those is multiplied out only once.
 */
public final class Gram {
    /** It gives every wave's variance to a thousandth, which is enough to compare priors. */
    private static final double STEP = 1.0 / 3;

    /** Under a Gaussian this many cells wide, neighbours are correlated by less than a thousandth. */
    private static final double WHITE = 0.26;

    private final Grid grid;
    private final List<double[]> rows;
    private final double cell;
    private final DMatrixRMaj white;
    private final Map<Double, DMatrixRMaj> byWidth = new HashMap<>();

    public Gram(Grid grid, List<double[]> rows) {
        this.grid = grid;
        this.rows = rows;
        cell = IntStream.range(0, grid.dimension())
                .mapToDouble(a -> grid.axis(a).spacing())
                .min()
                .orElseThrow();
        white = Products.symmetric(
                rows.stream().map(row -> Arrays.copyOf(row, grid.size())).toList(), rows);
    }

    /** Whether these are its very rows. */
    public boolean isOf(List<double[]> others) {
        return rows.equals(others);
    }

    /** Under one prior alone. */
    public static DMatrixRMaj exact(Grid grid, List<double[]> rows, Prior prior) {
        return Products.symmetric(new Circulant(grid, prior, false).applyToAll(rows), rows);
    }

    /** Under a nugget of 1. Not to be changed. */
    public DMatrixRMaj white() {
        return white;
    }

    /** Under a kernel with a variance of 1. */
    public DMatrixRMaj under(Kernel kernel, double length) {
        if (kernel.equals(Kernels.gaussian())) {
            return gaussian(length);
        }
        Prior unit = unit(kernel, length);
        return Mixture.of(unit, cell, STEP).map(this::sum).orElseGet(() -> exact(grid, rows, unit));
    }

    private static Prior unit(Kernel kernel, double length) {
        return Prior.of(kernel).withLengthScale(length).withNugget(Double.MIN_NORMAL);
    }

    private DMatrixRMaj sum(Mixture mixture) {
        DMatrixRMaj sum = white.createLike();
        double ofWhite = 0;
        for (Mixture.Part part : mixture.parts()) {
            if (part.width() > WHITE * cell) {
                Vectors.axpy(part.weight(), byWidth.computeIfAbsent(part.width(), this::gaussian).data, sum.data);
            } else {
                ofWhite += part.weight();
            }
        }
        Vectors.axpy(ofWhite, white.data, sum.data);
        return sum;
    }

    private DMatrixRMaj gaussian(double width) {
        Prior unit = unit(Kernels.gaussian(), width);
        double work = GaussianRoot.work(grid, width);
        if (work > 2 * Circulant.work(grid, unit, false) + rows.size() / 4.0 * grid.size()) {
            return exact(grid, rows, unit);
        }
        GaussianRoot root = new GaussianRoot(grid, width, 1);
        double[][] halves = new double[rows.size()][];
        Parallel.forEach(halves.length, (long) work / 8, i -> halves[i] = root.transposedTimes(rows.get(i)));
        return Products.symmetric(List.of(halves), List.of(halves));
    }
}
