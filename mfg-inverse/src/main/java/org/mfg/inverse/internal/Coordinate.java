package org.mfg.inverse.internal;

import org.mfg.inverse.Unknown;

/**
 * The unbounded coordinate z of an unknown parameter: 0 at the guess, with the bounds at infinity. Its standard normal
 * prior is wide, a factor of 20 either way for a parameter with one bound.
 */
record Coordinate(Unknown unknown) {
    /** Natural logarithms, or multiples of the guess, for one unit of z. */
    static final double SPREAD = 3;

    double value(double z) {
        double min = unknown.min();
        double max = unknown.max();
        double guess = unknown.guess();
        if (Double.isFinite(min) && Double.isFinite(max)) {
            return min + (max - min) / (1 + (max - guess) / (guess - min) * Math.exp(-SPREAD * z));
        }
        if (Double.isFinite(min)) {
            return min + (guess - min) * Math.exp(SPREAD * z);
        }
        return Double.isFinite(max) ? max - (max - guess) * Math.exp(-SPREAD * z) : guess + derivative(z) * z;
    }

    double derivative(double z) {
        double min = unknown.min();
        double max = unknown.max();
        if (Double.isFinite(min) && Double.isFinite(max)) {
            return SPREAD * (value(z) - min) * (max - value(z)) / (max - min);
        }
        if (Double.isFinite(min) || Double.isFinite(max)) {
            return SPREAD * Math.min(value(z) - min, max - value(z));
        }
        return SPREAD * (unknown.guess() == 0 ? 1 : Math.abs(unknown.guess()));
    }
}
