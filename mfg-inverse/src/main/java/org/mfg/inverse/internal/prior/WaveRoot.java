package org.mfg.inverse.internal.prior;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;

/** With a column for each wave of a {@link Circulant}, so that no matrix is formed. */
public final class WaveRoot implements Root {
    private static final double MOST_WAVES = 2e7;

    /** Eigenvalues this far below zero, against the largest, are more than rounding. */
    private static final double INDEFINITE = -1e-6;

    private final Circulant circulant;
    private final double[] roots;

    /** Without a grid there is no field. */
    public WaveRoot(Optional<Grid> grid, Prior prior) {
        if (grid.isPresent()
                && Circulant.definiteSize(grid.get(), prior)
                        > Math.max(MOST_WAVES, grid.get().boxSize())) {
            throw new InvalidInputException(
                    "prior.length-scale", "is too long for a walled grid this fine; shorten it, or use fewer points");
        }
        circulant = Circulant.of(grid, prior, true);
        double[] eigenvalues = circulant.eigenvalues();
        if (!(Vectors.min(eigenvalues) > INDEFINITE * Vectors.maxAbs(eigenvalues))) {
            throw new InvalidInputException("prior.kernel", "is not positive definite on this grid");
        }
        roots = DoubleStream.of(eigenvalues)
                .map(e -> Math.sqrt(Math.max(e, prior.nugget())))
                .toArray();
    }

    @Override
    public int columns() {
        return roots.length;
    }

    @Override
    public double[] times(double[] white) {
        double[] waves = Arrays.copyOf(white, roots.length);
        Vectors.multiply(roots, waves, waves);
        return circulant.toField(waves);
    }

    @Override
    public double[] transposedTimes(double[] field) {
        return circulant.toWaves(field, roots);
    }
}
