package org.mfg.inverse.internal;

import java.util.List;
import java.util.stream.Stream;
import org.mfg.core.Control;
import org.mfg.core.Status;
import org.mfg.inverse.internal.evidence.LinearModel;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Tuning;

/** Chooses the {@link Tuning} anew at a minimum and minimizes again, until the tuning has settled. */
final class Rounds {
    /** An objective within this of its minimum is a small part of a standard deviation away from it. */
    static final double NEAR = 0.1;

    /** This share of the objective is near enough to choose the weights anew: from their first guesses, and always with tracks, whose objective is full of kinks. */
    private static final double ROUGHLY = 0.03;

    /** Whether the latest rounds ended with a tuning that stands. */
    boolean settled;

    /** Whether the evidence chose the weights in force. */
    boolean chosen;

    /** Of the latest rounds. */
    List<String> warnings = List.of();

    private final Fit fit;
    private final Search search;
    private final Tuner tuner;
    private final Linearizer linearizer;
    private final Control control;

    /** Whether the weights are still their first guesses, whose minimum need only be found roughly. */
    private boolean rough;

    Rounds(Search search, Tuner tuner, Linearizer linearizer, Control control) {
        fit = search.point.objective.fit;
        this.search = search;
        this.tuner = tuner;
        this.linearizer = linearizer;
        this.control = control;
        rough = search.iterations == 0 && tuner.isAutomatic() && fit.recoversCost && fit.tracks.isEmpty();
    }

    boolean isRough() {
        return rough;
    }

    /** Under the tuning in force, ahead of the rounds. */
    void minimize() {
        search.minimize(rough ? Math.max(ROUGHLY, control.tolerance()) : control.tolerance(), rough);
    }

    /** From the minimum that the search has reached. */
    void settle() {
        warnings = List.of();
        settled = !tuner.isAdaptive();
        while (!settled
                && search.isWithin(fit.tracks.isPresent() ? Math.max(NEAR, ROUGHLY * search.point.value()) : NEAR)) {
            settled = !retune();
            rough = false;
            if (!settled) {
                search.minimize(tolerance(), false);
            }
        }
        rough = false;
        if (settled && search.status == Status.CONVERGED && !search.meetsTolerance()) {
            search.minimize();
        }
    }

    /** While the evidence may choose again, the last digits are wasted, and on a kink they are dear. But they tell whether an unknown is on its bound. */
    private double tolerance() {
        boolean loose = tuner.isAutomatic() && fit.unknowns.isEmpty();
        return Math.max(control.tolerance(), loose ? NEAR / Math.max(1, search.point.value()) : 0);
    }

    /** Moves to the linearized minimum under a better tuning; false if the present one stands, which it never does on a rough minimum. */
    private boolean retune() {
        LinearModel model = linearizer.at(search.point);
        Tuner.Proposal proposal = tuner.propose(model);
        if ((proposal.settled() && !rough) || tuner.givesUp()) {
            chosen = tuner.isAutomatic();
            Stream<String> unsettled = proposal.settled()
                    ? Stream.empty()
                    : Stream.of("the " + (chosen ? "automatic weights" : "outliers or the unknowns")
                            + " had not settled after " + tuner.rounds() + " rounds; the last ones were kept");
            warnings = Stream.of(unsettled, proposal.warnings().stream(), tuner.doubts(model).stream())
                    .flatMap(some -> some)
                    .toList();
            return false;
        }
        search.point = Leaps.retuned(search.point, proposal.tuning(), linearizer.sketch);
        chosen = tuner.isAutomatic() && !tuner.memory().seeksOutliers();
        return true;
    }
}
