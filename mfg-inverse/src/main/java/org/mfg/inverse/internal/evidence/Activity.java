package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.List;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.prior.Circulant;

/**
 * Around each node, the variance that an estimate shows, as a multiple of the prior's. The prior is the same
 * everywhere, and so is too tame at a cost's one hill or corner.
 */
final class Activity {
    /** A place is judged over the area in which the data inform so many directions. */
    private static final double LOCAL_DIRECTIONS = 3;

    private Activity() {}

    /** Of the covariance times a sum of {@code rows}, with {@code weights} that the prior expects to be standard normal. */
    static double[] of(Grid grid, Prior prior, List<double[]> rows, double[] weights) {
        int nodes = grid.size();
        List<double[]> white = Circulant.root(grid, prior).applyToAll(rows);
        double[] found = Dense.combine(white, weights, nodes);
        Vectors.multiply(found, found, found);
        double[] expected = new double[nodes];
        white.forEach(field -> Vectors.addProduct(field, field, expected));
        double share = Math.min(1, LOCAL_DIRECTIONS / Vectors.sum(expected, 0, nodes));
        double radius = Math.pow(share * nodes * grid.cellVolume(), 1.0 / grid.dimension()) / Math.sqrt(2 * Math.PI);
        List<double[]> near = new Circulant(grid, Prior.of(Kernels.gaussian()).withLengthScale(radius), false)
                .applyToAll(List.of(found, expected));
        double[] activity = new double[nodes];
        // The prior itself counts as one more direction.
        Arrays.setAll(activity, i -> (near.get(0)[i] + 1) / (near.get(1)[i] + 1));
        return activity;
    }
}
