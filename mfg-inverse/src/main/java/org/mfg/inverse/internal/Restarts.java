package org.mfg.inverse.internal;

import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.Status;
import org.mfg.inverse.internal.evidence.Profile;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;

/** The ways out of a false minimum. Each leaves the search at the best minimum that it knows. */
record Restarts(Fit fit, Search search, Rounds rounds, Tuner tuner, Linearizer linearizer, Control control) {
    private static final int MOST_SCANS = 3;
    private static final int MOST_LIFTS = 2;

    /** A new start is kept if it leaves under this share of the overdispersion. */
    private static final double LESS_SCATTER = 0.4;

    /** Where only unknowns are fitted, a {@link Scan} from the minimum may find a better valley. */
    void rescan() {
        for (int round = 0; round < MOST_SCANS && !fit.recoversCost && search.mayGoOn(); round++) {
            ObjectivePoint found = Scan.from(search.point);
            if (found.equals(search.point)) {
                break;
            }
            minimizeFrom(found);
        }
    }

    /** Starts again from where the fit feels an unknown that it had lost, and keeps the lower minimum. */
    void revive() {
        for (int j = 0; j < fit.unknowns.size() && search.status == Status.CONVERGED; j++) {
            ObjectivePoint before = search.point;
            Scan.toFeel(before, j).ifPresent(felt -> {
                minimizeFrom(felt);
                if (!(search.point.value() < before.value())) {
                    minimizeFrom(before);
                }
            });
        }
    }

    private void minimizeFrom(ObjectivePoint start) {
        search.point = start;
        rounds.minimize();
    }

    /** Starts a settled fit whose cost may have sunk again from a higher one, and keeps that if the tracks then scatter far less. */
    void lift() {
        ObjectivePoint sunk = search.point;
        double most = LESS_SCATTER * sunk.objective.tuning.overdispersion();
        boolean tried = false;
        try {
            for (int round = 0; round < MOST_LIFTS && rounds.settled && hasStepsToSpare(); round++) {
                Optional<ObjectivePoint> higher =
                        tuner.lifted(search.point).flatMap(tuning -> Leaps.afresh(sunk, tuning));
                if (higher.isEmpty()) {
                    break;
                }
                tried = true;
                tuneFrom(higher.get());
                if (rounds.settled && search.point.objective.tuning.overdispersion() < most) {
                    return;
                }
            }
        } catch (ArithmeticException e) {
            // A new start that fails takes nothing from the fit that stands.
            tried = true;
        }
        if (tried) {
            heedStop();
            tuneFrom(sunk);
        }
    }

    /** For a new start and the way back, each of which may take twice the steps so far. */
    private boolean hasStepsToSpare() {
        return 5L * search.iterations < control.maxIterations();
    }

    private void tuneFrom(ObjectivePoint start) {
        tuner.restart();
        linearizer.at(start).teach(start.objective);
        minimizeFrom(start);
        rounds.settle();
    }

    private void heedStop() {
        if (control.observer().stopRequested()) {
            throw new ArithmeticException("stopped on request");
        }
    }

    /** Goes on from any lower point on the unknowns' profiles, and once from beside a point where it is stuck. It returns the profiles of the last minimum, if they were walked. */
    Optional<Profile> followProfiles() {
        if (fit.unknowns.isEmpty() || fit.tracks.isPresent() || (fit.recoversCost && !rounds.settled)) {
            return Optional.empty();
        }
        for (int round = 0; search.mayGoOn(); round++) {
            Profile found = Profile.of(
                    linearizer.at(search.point), tuner.unknowns, tuner.weighsUnknowns(), Leaps.silent(control));
            heedStop();
            boolean stuck = round == 0 && !fit.recoversCost && search.status == Status.NOT_CONVERGED;
            boolean hasSteps = search.iterations < control.maxIterations();
            Optional<ObjectivePoint> start = round < MOST_SCANS && hasSteps
                    ? found.lower().or(() -> stuck ? found.beside() : Optional.empty())
                    : Optional.empty();
            if (start.isEmpty()) {
                found.farBetter().ifPresent(place -> {
                    throw new ArithmeticException("this is a false minimum: the data fit far better at " + place
                            + "; start from there" + (hasSteps ? "" : ", or raise max-iterations"));
                });
                return Optional.of(found);
            }
            minimizeFrom(start.get());
            rounds.settle();
        }
        return Optional.empty();
    }
}
