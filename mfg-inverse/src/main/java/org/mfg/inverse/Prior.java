package org.mfg.inverse;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Kernel;
import org.mfg.core.internal.Seeds;
import org.mfg.inverse.internal.prior.Aspect;
import org.mfg.inverse.internal.prior.Whitening;

/**
 * A Gaussian prior on V with a constant mean and the covariance {@code variance K + nugget I}. Distances in K are
 * chordal on periodic axes and Euclidean between walls. Immutable.
 */
public final class Prior {
    private static final double NUGGET_SHARE = 1e-8;
    private static final OptionalDouble UNSET = OptionalDouble.empty();

    private final @Nullable Kernel kernel;
    private final OptionalDouble lengthScale;
    private final OptionalDouble variance;
    private final OptionalDouble nugget;
    private final OptionalDouble mean;
    private final List<Double> aspect;

    private Prior(
            @Nullable Kernel kernel,
            OptionalDouble lengthScale,
            OptionalDouble variance,
            OptionalDouble nugget,
            OptionalDouble mean,
            List<Double> aspect) {
        this.aspect = aspect;
        this.kernel = kernel;
        this.lengthScale = lengthScale;
        this.variance = variance;
        this.nugget = nugget;
        this.mean = mean;
    }

    /** With nothing else set: automatic weights choose the rest, and given weights take a length scale of 0.2. */
    public static Prior of(Kernel kernel) {
        return new Prior(kernel, UNSET, UNSET, UNSET, UNSET, List.of());
    }

    /** The same without a kernel: automatic weights choose one of the {@link Kernels}, and given weights take the Gaussian. */
    public static Prior ofAnyKernel() {
        return new Prior(null, UNSET, UNSET, UNSET, UNSET, List.of());
    }

    /** A copy with this length scale, in the units of the axes. */
    public Prior withLengthScale(double length) {
        return new Prior(kernel, positive("length-scale", length), variance, nugget, mean, aspect);
    }

    /** A copy whose length scale along each axis is so many times {@link #lengthScale}, as axes in different units need. An empty list stands for all ones. */
    public Prior withAspect(List<Double> factors) {
        factors.forEach(factor -> InvalidInputException.requirePositive("aspect", factor));
        return new Prior(kernel, lengthScale, variance, nugget, mean, List.copyOf(factors));
    }

    /** A copy with this variance, in the units of V squared. Automatic weights only start from it. */
    public Prior withVariance(double variance) {
        return new Prior(kernel, lengthScale, positive("variance", variance), nugget, mean, aspect);
    }

    /** A copy with this nugget. Automatic weights raise it if the data show detail that the kernel lacks. */
    public Prior withNugget(double nugget) {
        return new Prior(kernel, lengthScale, variance, positive("nugget", nugget), mean, aspect);
    }

    /** A copy with this mean of V. Without one, automatic weights take that of the cost data, or one that suits a steady flow, and otherwise it is 0. */
    public Prior withMean(double mean) {
        if (!Double.isFinite(mean)) {
            throw new InvalidInputException("mean", "must be finite");
        }
        return new Prior(kernel, lengthScale, variance, nugget, OptionalDouble.of(mean), aspect);
    }

    private static OptionalDouble positive(String key, double value) {
        return OptionalDouble.of(InvalidInputException.requirePositive(key, value));
    }

    /** For each seed, a random field with this covariance and a mean of zero; it needs a length scale. */
    public LongFunction<double[]> draws(Grid grid) {
        Whitening root = new Whitening(Optional.of(new Aspect(aspect).applied(grid)), this);
        return seed -> root.toRaw(Seeds.gaussian(Seeds.random(seed), root.size()));
    }

    /** The mean, if one is set. */
    public OptionalDouble mean() {
        return mean;
    }

    /** The kernel; the Gaussian if none is set. */
    public Kernel kernel() {
        return kernel == null ? Kernels.gaussian() : kernel;
    }

    /** Whether a kernel is set. */
    public boolean hasKernel() {
        return kernel != null;
    }

    /** The length scale, if one is set. */
    public OptionalDouble lengthScale() {
        return lengthScale;
    }

    /** The factors of {@link #withAspect}; empty if none are set. */
    public List<Double> aspect() {
        return aspect;
    }

    /** The variance; 1 if none is set. */
    public double variance() {
        return variance.orElse(1);
    }

    /** Whether a variance is set. */
    public boolean hasVariance() {
        return variance.isPresent();
    }

    /** The nugget; 1e-8 of the variance if none is set. */
    public double nugget() {
        return nugget.orElse(NUGGET_SHARE * variance());
    }
}
