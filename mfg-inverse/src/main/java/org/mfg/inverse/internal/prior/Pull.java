package org.mfg.inverse.internal.prior;

import org.mfg.inverse.Unknown;

/** A term {@code precision (value - mean)^2 / 2} of the objective, on one unknown parameter. */
public record Pull(double mean, double precision) {
    public static final Pull NONE = new Pull(0, 0);

    /** The prior that the user has stated, if any. */
    public static Pull of(Unknown unknown) {
        return new Pull(unknown.priorMean(), Math.pow(unknown.priorDeviation(), -2));
    }

    /** With this slope at a value, and the bend of a logarithm of that size. A straight line could lead off without end. */
    public static Pull sloped(double slope, double value, double size) {
        return new Pull(value - Math.copySign(size, slope), Math.abs(slope) / size);
    }

    public double slope(double value) {
        return precision * (value - mean);
    }

    /** The sum, less a constant. */
    Pull plus(Pull other) {
        double both = precision + other.precision;
        return other.precision == 0 ? this : new Pull(mean + other.precision / both * (other.mean - mean), both);
    }
}
