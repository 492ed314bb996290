package org.mfg.inverse.internal.prior;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.numerics.Dense;

/** The matrix {@code R K R^T} of the same rows R under one covariance K after another. */
public final class Gram {
    /** A wave's transform and its inverse cost about as much as its products with so many rows. */
    private static final int ROWS_A_TRANSFORM = 150;

    private static final int MOST_KEPT = 500_000;

    private final Grid grid;
    private final List<double[]> rows;

    /** Those of the rows, which are the same under every K; and room for K times them. */
    private final List<double[]> waves = new ArrayList<>();

    private final List<double[]> images = new ArrayList<>();

    public Gram(Grid grid, List<double[]> rows) {
        this.grid = grid;
        this.rows = rows;
    }

    public DMatrixRMaj under(Prior prior) {
        Circulant covariance = new Circulant(grid, prior, false);
        double[] eigenvalues = covariance.eigenvalues();
        double padding = 1 - (double) grid.size() / eigenvalues.length;
        if (padding * rows.size() > ROWS_A_TRANSFORM || (long) rows.size() * eigenvalues.length > MOST_KEPT) {
            return Dense.products(covariance.applyToAll(rows), rows);
        }
        if (waves.isEmpty()) {
            double[] ones = Vectors.filled(eigenvalues.length, 1);
            rows.forEach(row -> waves.add(covariance.toWaves(row, ones)));
            rows.forEach(row -> images.add(new double[ones.length]));
        }
        for (int i = 0; i < rows.size(); i++) {
            Vectors.multiply(eigenvalues, waves.get(i), images.get(i));
        }
        return Dense.products(images, waves);
    }
}
