package org.mfg.inverse;

import org.mfg.core.InvalidInputException;

/** A named parameter of the model to recover along with the cost. Immutable. */
public final class Unknown {
    private final String name;
    private final double guess;
    private final double min;
    private final double max;

    private Unknown(String name, double guess, double min, double max) {
        if (!(min < guess && guess < max)) {
            throw new InvalidInputException("guess", "must lie strictly between min and max");
        }
        this.name = name;
        this.guess = guess;
        this.min = min;
        this.max = max;
    }

    /** The parameter {@code name}, without bounds, starting from {@code guess}. */
    public static Unknown of(String name, double guess) {
        return new Unknown(name, guess, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** A copy that stays between these bounds, either of which may be infinite. */
    public Unknown within(double min, double max) {
        return new Unknown(name, guess, min, max);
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
