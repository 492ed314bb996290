package org.mfg.discretization.internal.system;

import java.util.Map;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.InvalidInputException;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/** The derivative of a dimensionless residual in a parameter, as a difference quotient whose step suits the parameter's effect. */
record ParameterSlope(DiscreteMfgSystem system, State state, String name, double value) {
    /** The relative step of a central difference that balances truncation against rounding. */
    private static final double STEP = 1e-5;

    /** For a parameter near zero, whose size says nothing: the change of the residual that a step should make. */
    private static final double LEAST_CHANGE = 1e-9;

    private static final double MOST_CHANGE = 1e-4;

    /** Nor does the size of a place on a map. A step that changes the residual by this much has passed its own scale. */
    private static final double TOO_FAR = 1e-2;

    private static final double STRIDE = 1e3;
    private static final int MOST_TRIALS = 8;

    double[] find() {
        double step = STEP * (value == 0 ? 1 : Math.abs(value));
        double[] slope = tried(step);
        double first = step * Vectors.rms(slope);
        if (slope.length == 0 || (value != 0 && (first < LEAST_CHANGE || first > TOO_FAR))) {
            // A step that leaps over a feature changes nothing, where a shorter one does.
            double[] shorter = slope.length == 0 ? over(step / STRIDE) : tried(step / STRIDE);
            if (slope.length == 0 || step / STRIDE * Vectors.rms(shorter) >= LEAST_CHANGE) {
                return shorter;
            }
        }
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            double change = step * Vectors.rms(slope);
            if (change >= LEAST_CHANGE && (value != 0 || change <= MOST_CHANGE)) {
                break;
            }
            step = change < LEAST_CHANGE ? step * STRIDE : step / STRIDE;
            double[] better = tried(step);
            // Where a longer step disagrees by more than the shorter one's rounding, the term is flat only nearby.
            if (better.length == 0 || (change < LEAST_CHANGE && !agree(slope, better, step / STRIDE))) {
                break;
            }
            slope = better;
        }
        return slope;
    }

    private boolean agree(double[] rough, double[] better, double roughStep) {
        return roughStep * Vectors.rms(Vectors.plus(better, -1, rough)) <= system.roundingError(state);
    }

    /** Empty where the step leaves the range in which the model is valid. */
    private double[] tried(double step) {
        try {
            return over(step);
        } catch (InvalidInputException e) {
            return new double[0];
        }
    }

    /** Central, unless that would cross zero, where many parameters' range ends. */
    private double[] over(double step) {
        double outward = value < 0 ? -step : step;
        double inner = step < Math.abs(value) ? value - outward : value;
        double[] change = system.withParameters(Map.of(name, value + outward)).residual(state);
        Vectors.axpy(-1, system.withParameters(Map.of(name, inner)).residual(state), change);
        return Vectors.times(1 / (value + outward - inner), change);
    }
}
