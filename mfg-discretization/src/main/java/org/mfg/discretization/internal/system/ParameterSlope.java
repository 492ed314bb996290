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

    /** A step is too long, as for a place far from the origin, if the residual bends within it by this share of its change. */
    private static final double BENT = 1e-3;

    private static final double STRIDE = 1e3;
    private static final int MOST_TRIALS = 8;

    /** With an empty slope where the step leaves the range in which the model is valid. */
    private record Quotient(double[] slope, boolean isTooLong) {}

    double[] find() {
        double step = STEP * (value == 0 ? 1 : Math.abs(value));
        double[] here = system.residual(state);
        Quotient first = tried(step, here);
        return first.isTooLong() ? shortened(step, here) : sized(step, first.slope(), here);
    }

    private double[] shortened(double tooLong, double[] here) {
        double step = tooLong / STRIDE;
        Quotient shorter = over(step, here);
        return (shorter.isTooLong() ? over(step / STRIDE, here) : shorter).slope();
    }

    private double[] sized(double firstStep, double[] firstSlope, double[] here) {
        double step = firstStep;
        double[] slope = firstSlope;
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            double change = step * Vectors.rms(slope);
            if (change >= LEAST_CHANGE && (value != 0 || change <= MOST_CHANGE)) {
                break;
            }
            step = change < LEAST_CHANGE ? step * STRIDE : step / STRIDE;
            double[] better = tried(step, here).slope();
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

    private Quotient tried(double step, double[] here) {
        try {
            return over(step, here);
        } catch (InvalidInputException e) {
            return new Quotient(new double[0], true);
        }
    }

    /** Central, unless that would cross zero, where many parameters' range ends. */
    private Quotient over(double step, double[] here) {
        double outer = value + (value < 0 ? -step : step);
        boolean central = step < Math.abs(value);
        double inner = central ? 2 * value - outer : value;
        double[] out = Vectors.plus(system.withParameters(Map.of(name, outer)).residual(state), -1, here);
        if (!central) {
            return new Quotient(Vectors.times(1 / (outer - inner), out), false);
        }
        double[] in = Vectors.plus(system.withParameters(Map.of(name, inner)).residual(state), -1, here);
        double[] change = Vectors.plus(out, -1, in);
        double bend = Vectors.rms(Vectors.plus(out, 1, in));
        return new Quotient(
                Vectors.times(1 / (outer - inner), change), bend > Math.max(BENT * Vectors.rms(change), LEAST_CHANGE));
    }
}
