package org.mfg.inverse.internal;

/** The derivative of some readings in the raw variables {@code [V; parameters]}. */
interface Sensitivity {
    /** The number of readings. */
    int count();

    double[] push(double[] raw);

    /** The transpose of {@link #push}. */
    double[] pull(double[] weights);
}
