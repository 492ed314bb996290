package org.mfg.inverse.internal.evidence;

import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.objective.Fit;

/**
 * The constant in V of a game with exits, if nothing states it. At V = 0, people who mind nothing else are in no hurry to leave. A steady room
 * then holds a hundred times too many, and a fit cannot find its way from there. In time, it can end with hollows in which they linger.
 */
record FirstLevel(Fit fit, Likelihood noise) {
    /** Between the constants tried, which begin at the game's scale of cost. */
    static final double STRIDE = 3;

    private static final int MOST_STRIDES = 25;

    /** The factor by which a constant must lower the misfit to replace 0, where the fit goes on to choose it. */
    private static final double GAIN = 20;

    /** The same for each stride where the fit holds it. Behind a full door the misfit falls by far less, without end. */
    private static final double CLEAR = 1.02;

    private record Level(double constant, double loss) {}

    double find() {
        if (!(fit.recoversCost && fit.layout.isOpen())) {
            return 0;
        }
        boolean held = Constant.isHeld(fit);
        if (!held && !fit.layout.isStationary()) {
            return 0;
        }
        Level zero = at(0);
        Level scale = at(fit.atGuesses(0).scales().cost());
        if (!held) {
            Level best = scale.loss() < zero.loss() ? descend(scale, STRIDE, 1) : zero;
            return GAIN * best.loss() < zero.loss() ? best.constant() : 0;
        }
        Level higher = descend(scale, STRIDE, CLEAR);
        Level best = higher.equals(scale) ? descend(scale, 1 / STRIDE, CLEAR) : higher;
        return CLEAR * zero.loss() < scale.loss() && zero.loss() < CLEAR * best.loss() ? 0 : best.constant();
    }

    private Level descend(Level from, double factor, double gain) {
        Level best = from;
        for (int stride = 1; stride < MOST_STRIDES; stride++) {
            Level next = at(best.constant() * factor);
            if (!(gain * next.loss() < best.loss())) {
                break;
            }
            best = next;
        }
        return best;
    }

    /** Its loss is infinite if the game is not solved. */
    private Level at(double constant) {
        return new Level(
                constant,
                fit.readingsAt(constant)
                        .map(readings ->
                                noise.at(readings, Double.POSITIVE_INFINITY).loss())
                        .orElse(Double.POSITIVE_INFINITY));
    }
}
