package org.mfg.inverse.internal.evidence;

import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.objective.Fit;

/**
 * The constant in V from which to fit a steady flow, if nothing states it. At V = 0, people who mind nothing else are in no hurry to leave. The room
 * then holds a hundred times too many, and a fit cannot find its way from there.
 */
record FirstLevel(Fit fit, Likelihood noise) {
    /** Between the constants tried, which begin at the game's scale of cost. */
    private static final double STRIDE = 3;

    private static final int MOST_STRIDES = 25;

    /** The factor by which a constant must lower the misfit to replace 0. */
    private static final double GAIN = 20;

    double find() {
        if (!(fit.recoversCost && fit.layout.isOpen() && fit.layout.isStationary())) {
            return 0;
        }
        double ofZero = loss(0);
        double best = 0;
        double least = ofZero;
        double constant = fit.atGuesses(0).scales().cost();
        for (int stride = 0; stride < MOST_STRIDES; stride++) {
            double next = loss(constant);
            if (!(next < least)) {
                break;
            }
            best = constant;
            least = next;
            constant *= STRIDE;
        }
        return GAIN * least < ofZero ? best : 0;
    }

    /** Infinite if the game is not solved. */
    private double loss(double constant) {
        return fit.readingsAt(constant)
                .map(readings -> noise.at(readings, Double.POSITIVE_INFINITY).loss())
                .orElse(Double.POSITIVE_INFINITY);
    }
}
