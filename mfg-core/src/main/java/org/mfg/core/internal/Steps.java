package org.mfg.core.internal;

import org.mfg.core.Layout;
import org.mfg.core.State;

/** What solvers that step along a linearization have in common. */
public final class Steps {
    /** The most that one step shrinks a density by. */
    private static final double FLOOR = 0.1;

    /** A density this small is not shrunk further, since it would soon underflow to zero. */
    private static final double SMALLEST = 1e-280;

    private Steps() {}

    /**
     * The state moved along a curve that leaves in the direction {@code step} and keeps the density positive and of
     * mass 1. With {@code d = dm / m} the density is multiplied by {@code 1 + d}, which suits the Fokker-Planck equation
     * as it is linear in m; below {@code d = -1/2} an exponential takes over.
     */
    public static State positive(Layout layout, State state, double length, double[] step) {
        State moved = state.plus(length, step);
        double[] before = state.density();
        double[] density = moved.density();
        for (int i = 0; i < density.length; i++) {
            if (density[i] < before[i] / 2) {
                double factor = Math.max(FLOOR, Math.exp(2 * density[i] / before[i] - 1) / 2);
                density[i] = before[i] < SMALLEST ? before[i] : before[i] * factor;
            }
        }
        return State.of(layout.normalize(density), moved.value(), moved.lambda());
    }
}
