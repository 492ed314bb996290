package org.mfg.inverse.internal.evidence;

import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.objective.Fit;

/**
 * The constant in V of a game with exits, if nothing states it. At V = 0, people who mind nothing else are in no hurry to leave. A steady room
 * then holds a hundred times too many, and a fit cannot find its way from there. In time, it can end with hollows in which they linger.
 */
record FirstLevel(Fit fit, Likelihood noise) {
    /** Between the constants tried, which begin at the game's scale of cost. */
    private static final double STRIDE = 3;

    private static final int MOST_STRIDES = 25;
    private static final int MOST_DOWN = 12;

    /** The factor by which a constant must lower the misfit to replace 0, where the fit goes on to choose it. */
    private static final double GAIN = 20;

    /** Where the fit holds it, misfits within this factor are as good. Behind a full door they fall by far less, without end. */
    private static final double CLEAR = 1.02;

    private record Level(double constant, double loss) {}

    double find() {
        boolean held = Constant.isHeld(fit);
        if (!(fit.recoversCost && fit.layout.isOpen() && (held || fit.layout.isStationary()))) {
            return 0;
        }
        Level zero = at(0);
        Level scale = at(fit.atGuesses(0).scales().cost());
        if (held) {
            return isClose(zero, scale) && isClose(scale, zero) ? 0 : leastThatFits(zero, climb(scale, CLEAR));
        }
        Level best = scale.loss() < zero.loss() ? climb(scale, 1) : zero;
        return GAIN * best.loss() < zero.loss() ? best.constant() : 0;
    }

    private static boolean isClose(Level level, Level best) {
        return level.loss() <= CLEAR * best.loss();
    }

    private Level climb(Level from, double gain) {
        Level best = from;
        for (int stride = 1; stride < MOST_STRIDES; stride++) {
            Level next = at(best.constant() * STRIDE);
            if (!(gain * next.loss() < best.loss())) {
                break;
            }
            best = next;
        }
        return best;
    }

    /** A full door hides any constant above some least one, and the game's scale may be that of a mere penalty. */
    private double leastThatFits(Level zero, Level top) {
        Level best = top;
        Level least = top;
        for (int stride = 1; stride < MOST_DOWN; stride++) {
            Level next = at(least.constant() / STRIDE);
            if (!isClose(next, best)) {
                break;
            }
            least = next;
            best = next.loss() < best.loss() ? next : best;
        }
        return isClose(zero, best) ? 0 : least.constant();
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
