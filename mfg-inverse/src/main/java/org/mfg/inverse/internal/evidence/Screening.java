package org.mfg.inverse.internal.evidence;

import java.util.List;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * Sets the knees beyond which values are outliers. Several of those together pull a fit their way and hide behind it. So
 * under automatic weights they are first sought, with tight knees and a noise that is free to cover those not yet found.
 */
final class Screening {
    /** The search goes on while a knee shrinks to this share in a round. */
    private static final double SHRINKING = 0.97;

    /** The first knees come from a fit that has followed the outliers, and so say nothing yet. */
    private static final int LEAST_ROUNDS = 3;

    private static final int MOST_STIFF_ROUNDS = 6;
    private static final int MOST_ROUNDS = 16;

    final NoiseLevel density;
    final NoiseLevel cost;
    boolean seeking;
    private int rounds;
    private boolean stiff = true;

    Screening(NoiseLevel density, NoiseLevel cost, boolean automatic) {
        this.density = density;
        this.cost = cost;
        seeking = automatic && (density.hasOutliers() || cost.hasOutliers());
    }

    /** At first, since a rougher prior would explain a stuck sensor by a spike in the cost. */
    boolean holdsPrior() {
        return seeking && stiff;
    }

    /** Those that the search has taken so far. */
    int rounds() {
        return rounds;
    }

    /** Of the density and of the cost. */
    List<Regression.Level> levels() {
        return List.of(density.level(seeking && density.hasOutliers()), cost.level(seeking && cost.hasOutliers()));
    }

    /** With the weights of a known noise restored. */
    private Tuning restored(Tuning tuning) {
        Weights weights = tuning.weights();
        return tuning.with(tuning.prior(), Weights.of(1, density.weight(weights.beta()), cost.weight(weights.gamma())));
    }

    /** The tuning for the next round, with knees that suit its weights and the misfits at a point. */
    Tuning next(ObjectivePoint point, Tuning chosen) {
        if (seeking) {
            Tuning present = point.objective.tuning;
            Tuning tight = withKnees(point, chosen, true);
            rounds++;
            boolean shrinks = tight.densityKnee() < SHRINKING * present.densityKnee()
                    || tight.costKnee() < SHRINKING * present.costKnee();
            seeking = stiff || (shrinks && rounds < MOST_ROUNDS);
            stiff &= rounds < LEAST_ROUNDS || (shrinks && rounds < MOST_STIFF_ROUNDS);
            if (seeking) {
                return tight;
            }
            if (point.objective.fit.recoversCost) {
                density.requireFound(chosen.weights().beta());
                cost.requireFound(chosen.weights().gamma());
            }
            return withKnees(point, restored(chosen), false);
        }
        return withKnees(point, chosen, false);
    }

    Tuning withKnees(ObjectivePoint point, Tuning tuning, boolean tight) {
        return tuning.withKnees(
                density.knee(point.density, tuning.weights().beta(), tight),
                cost.knee(point.cost, tuning.weights().gamma(), tight));
    }
}
