package org.mfg.inverse.internal.prior;

import java.util.Optional;
import org.mfg.core.Grid;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.numerics.Dense;

/** For a small grid under a long kernel, whose {@link WaveRoot} can have a thousand waves for each node. */
record CholeskyRoot(Grid grid, Prior prior, Dense covariance) implements Root {
    private static final int MOST_NODES = 1200;
    private static final int LEAST_WAVES = 2000;

    /** About as many entries of the matrix cost as much as one wave. */
    private static final int ENTRIES_A_WAVE = 80;

    /** Empty where waves are cheaper, or the covariance is singular to rounding. */
    static Optional<Root> ifCheaper(Grid grid, Prior prior) {
        int n = grid.size();
        if (n > MOST_NODES || Circulant.definiteSize(grid, prior) < Math.max(LEAST_WAVES, n * n / ENTRIES_A_WAVE)) {
            return Optional.empty();
        }
        return Dense.ifDefinite(Circulant.matrix(grid, prior)).map(factors -> new CholeskyRoot(grid, prior, factors));
    }

    @Override
    public int columns() {
        return grid.size();
    }

    @Override
    public double[] times(double[] white) {
        return covariance.halfTimes(white);
    }

    @Override
    public double[] transposedTimes(double[] field) {
        return covariance.otherHalfTimes(field);
    }

    @Override
    public double[] fromWaves(double[] waves) {
        return covariance.halfSolve(new WaveRoot(Optional.of(grid), prior).times(waves));
    }
}
