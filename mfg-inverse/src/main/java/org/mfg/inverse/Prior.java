package org.mfg.inverse;

import java.util.OptionalDouble;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Kernel;

/**
 * A Gaussian prior on V with a constant mean and the covariance {@code variance K + nugget I}. Distances in K are chordal on
 * periodic axes and Euclidean between walls. Immutable.
 */
public final class Prior {
    private final Kernel kernel;
    private final OptionalDouble lengthScale;
    private final double variance;
    private final double nugget;
    private final OptionalDouble mean;

    private Prior(Kernel kernel, OptionalDouble lengthScale, double variance, double nugget, OptionalDouble mean) {
        this.mean = mean;
        this.kernel = kernel;
        this.lengthScale = lengthScale;
        this.variance = InvalidInputException.requirePositive("variance", variance);
        this.nugget = InvalidInputException.requirePositive("nugget", nugget);
    }

    /** Variance 1, nugget 1e-8, and no length scale: automatic weights choose one, and given weights take 0.2. */
    public static Prior of(Kernel kernel) {
        return new Prior(kernel, OptionalDouble.empty(), 1, 1e-8, OptionalDouble.empty());
    }

    /** A copy with this length scale, in the units of the axes. */
    public Prior withLengthScale(double length) {
        InvalidInputException.requirePositive("length-scale", length);
        return new Prior(kernel, OptionalDouble.of(length), variance, nugget, mean);
    }

    /** A copy with this variance, in the units of V squared. Automatic weights only start from it. */
    public Prior withVariance(double variance) {
        return new Prior(kernel, lengthScale, variance, nugget, mean);
    }

    /** A copy with this nugget. Automatic weights raise it if the data show detail that the kernel lacks. */
    public Prior withNugget(double nugget) {
        return new Prior(kernel, lengthScale, variance, nugget, mean);
    }

    /** A copy with this mean of V. Without one, automatic weights take that of the cost data, and otherwise it is 0. */
    public Prior withMean(double mean) {
        if (!Double.isFinite(mean)) {
            throw new InvalidInputException("mean", "must be finite");
        }
        return new Prior(kernel, lengthScale, variance, nugget, OptionalDouble.of(mean));
    }

    /** The mean, if one is set. */
    public OptionalDouble mean() {
        return mean;
    }

    /** The kernel. */
    public Kernel kernel() {
        return kernel;
    }

    /** The length scale, if one is set. */
    public OptionalDouble lengthScale() {
        return lengthScale;
    }

    /** The variance. */
    public double variance() {
        return variance;
    }

    /** The nugget. */
    public double nugget() {
        return nugget;
    }
}
