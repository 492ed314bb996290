package org.mfg.inverse.internal.prior;

import java.util.List;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;

/**
 * All that an inversion may choose anew between two minimizations.
 *
 * @param prior with every part set
 * @param densityKnee the misfit beyond which a value is an outlier; infinite without outliers
 */
public record Tuning(Prior prior, Weights weights, double densityKnee, double costKnee, List<Coordinate> coordinates) {
    public Tuning with(Prior changed, Weights reweighed) {
        return new Tuning(changed, reweighed, densityKnee, costKnee, coordinates);
    }

    public Tuning with(List<Coordinate> changed) {
        return new Tuning(prior, weights, densityKnee, costKnee, changed);
    }

    public Tuning withKnees(double ofDensity, double ofCost) {
        return new Tuning(prior, weights, ofDensity, ofCost, coordinates);
    }

    public double mean() {
        return prior.mean().orElseThrow();
    }

    /** Of counts or tracks, as their weight has it. */
    public double overdispersion() {
        return 1 / weights.beta();
    }

    /** The largest relative change of a standard deviation, a knee or the length scale; infinite if the kernel, the aspect or the mean changes. */
    public double distance(Tuning other) {
        if (!prior.kernel().equals(other.prior.kernel())
                || !prior.aspect().equals(other.prior.aspect())
                || mean() != other.mean()) {
            return Double.POSITIVE_INFINITY;
        }
        return Vectors.maxAbs(new double[] {
            change(weights.beta(), other.weights.beta()) / 2,
            change(weights.gamma(), other.weights.gamma()) / 2,
            change(prior.variance(), other.prior.variance()) / 2,
            change(prior.nugget(), other.prior.nugget()) / 2,
            change(prior.lengthScale().orElseThrow(), other.prior.lengthScale().orElseThrow()),
            change(densityKnee, other.densityKnee),
            change(costKnee, other.costKnee)
        });
    }

    private static double change(double a, double b) {
        return a == b ? 0 : Math.log(a / b);
    }
}
