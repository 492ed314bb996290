package org.mfg.inverse.internal.evidence;

import java.util.Optional;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.data.GaussianNoise;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.data.Misfit;
import org.mfg.inverse.internal.numerics.Statistics;

/**
 * The noise of one set of measurements, as the evidence may choose it, and where its outliers begin.
 *
 * @param usual the size of such values
 */
record NoiseLevel(String key, Likelihood likelihood, double usual) {
    /** Outliers begin at so many standard deviations. */
    private static final double KNEE = 3;

    /** While they are sought, at so many times the typical misfit, or the noise if that is more. */
    private static final double TIGHT_KNEE = 1.5;

    private static final double TIGHT_NOISE = 0.7;

    /** A scatter of so many times the known noise is remarked on, if that is also so many standard errors. */
    private static final double UNDERSTATED = 1.5;

    private static final double BEYOND_CHANCE = 4;

    /** At so many times, the known noise would make the cost chase every value. */
    private static final double FAR = 3;

    boolean isKnown() {
        return likelihood instanceof GaussianNoise && !likelihood.hasUnknownLevel();
    }

    boolean hasOutliers() {
        return likelihood.data().hasOutliers();
    }

    /** Of its variance. A known one that is {@code doubted} is only the least. */
    Regression.Level level(boolean doubted) {
        if (!(likelihood instanceof GaussianNoise values) || values.data().values().length == 0) {
            return Regression.Level.FIXED;
        }
        double first = Math.pow(values.firstNoise(usual), 2);
        if (values.hasUnknownLevel()) {
            return new Regression.Level(Math.pow(values.leastNoise(usual), 2), first);
        }
        return doubted ? new Regression.Level(first, first) : Regression.Level.FIXED;
    }

    /** That of the known noise, if there is one. */
    double weight(double otherwise) {
        return isKnown() ? Math.pow(likelihood.firstNoise(usual), -2) : otherwise;
    }

    /** While the fit is far from the data it is further out, or all would be outliers. */
    double knee(Misfit misfit, double weight, boolean tight) {
        if (!hasOutliers()) {
            return Double.POSITIVE_INFINITY;
        }
        double noise = 1 / Math.sqrt(weight);
        double typical = Statistics.robustSize(
                likelihood.at(misfit.fitted(), Double.POSITIVE_INFINITY).residual());
        return tight
                ? Math.max(
                        Math.max(TIGHT_KNEE * typical, TIGHT_NOISE * noise),
                        isKnown() ? KNEE * likelihood.firstNoise(usual) : 0)
                : KNEE * Math.max(noise, typical);
    }

    private double excess(double weight) {
        return Math.sqrt(weight(weight) / weight);
    }

    /** Ends the fit if the search for outliers has left a {@code weight} far under the known one. */
    void requireFound(double weight) {
        if (excess(weight) > FAR) {
            throw new ArithmeticException("even without its worst values, " + key + " scatters "
                    + Numbers.digits(excess(weight), 2) + " times as much as its given noise. Too many may be outliers,"
                    + " or the model may be wrong; without the noise, its level is found");
        }
    }

    /** Whether the fit may have followed noise beyond the known level, so that its misfit does not show that. */
    boolean mayBeUnderstated(Misfit misfit) {
        return isKnown() && Vectors.rms(misfit.residual()) <= FAR * likelihood.firstNoise(usual);
    }

    /** Of the {@code weight} that the evidence chose when it doubted the known one. */
    Optional<String> doubt(double weight) {
        double chance = Math.exp(BEYOND_CHANCE / Math.sqrt(likelihood.data().values().length));
        return excess(weight) > Math.max(UNDERSTATED, chance)
                ? Optional.of(key + ": the values suggest " + Numbers.digits(excess(weight), 2)
                        + " times the noise that is given. Unless the model lacks some fine detail, the fit trusts"
                        + " them too much; leave the noise out to have it found")
                : Optional.empty();
    }
}
