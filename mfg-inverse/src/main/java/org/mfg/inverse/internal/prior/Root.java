package org.mfg.inverse.internal.prior;

/** A matrix R with a row for each node, whose {@code R R^T} is a prior's covariance. Each product reads the start of its argument. */
interface Root {
    int columns();

    double[] times(double[] white);

    double[] transposedTimes(double[] field);
}
