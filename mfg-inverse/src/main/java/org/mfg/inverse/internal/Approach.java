package org.mfg.inverse.internal;

import org.mfg.inverse.internal.objective.ObjectivePoint;

/** Tells from the shrinking steps of a minimization when a linear model would last to its end, and so can take the rest at once. */
final class Approach {
    private ObjectivePoint latest;
    private double step;
    private boolean near;

    Approach(ObjectivePoint start) {
        latest = start;
    }

    void reach(ObjectivePoint next) {
        double before = step;
        step = Linearizer.distance(latest, next);
        latest = next;
        // Steps that keep shrinking at this rate add up to step^2 / (before - step).
        near = step < before / 2 && step * step < Linearizer.STALE * (before - step);
    }

    boolean isNear() {
        return near;
    }
}
