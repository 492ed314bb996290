package org.mfg.inverse;

import org.mfg.core.InvalidInputException;

/** A named parameter of the model to recover along with the cost. Immutable. */
public final class Unknown {
    private final String name;
    private final double guess;
    private final double min;
    private final double max;
    private final double priorMean;
    private final double priorDeviation;

    private Unknown(String name, double guess, double min, double max, double priorMean, double priorDeviation) {
        if (!(min < guess && guess < max)) {
            throw new InvalidInputException("guess", "must lie strictly between min and max");
        }
        this.name = name;
        this.guess = guess;
        this.min = min;
        this.max = max;
        this.priorMean = priorMean;
        this.priorDeviation = priorDeviation;
    }

    /** The parameter {@code name}, without bounds or a prior, starting from {@code guess}. */
    public static Unknown of(String name, double guess) {
        return new Unknown(
                name, guess, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY);
    }

    /** A copy that stays between these bounds, either of which may be infinite. */
    public Unknown within(double min, double max) {
        return new Unknown(name, guess, min, max, priorMean, priorDeviation);
    }

    /** A copy with a Gaussian prior of this mean and standard deviation. */
    public Unknown withPrior(double mean, double deviation) {
        if (!Double.isFinite(mean)) {
            throw new InvalidInputException("prior.mean", "must be finite");
        }
        return new Unknown(name, guess, min, max, mean, InvalidInputException.requirePositive("prior.std", deviation));
    }

    /** The mean of its prior. */
    public double priorMean() {
        return priorMean;
    }

    /** The standard deviation of its prior; infinite if it has none. */
    public double priorDeviation() {
        return priorDeviation;
    }

    /** Its name among the model's parameters. */
    public String name() {
        return name;
    }

    /** Where it starts. */
    public double guess() {
        return guess;
    }

    /** The lower bound. */
    public double min() {
        return min;
    }

    /** The upper bound. */
    public double max() {
        return max;
    }
}
