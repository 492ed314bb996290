package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Control;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.InverseResult;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.internal.evidence.BlindSpots;
import org.mfg.inverse.internal.evidence.Laplace;
import org.mfg.inverse.internal.evidence.LinearModel;
import org.mfg.inverse.internal.evidence.Profile;
import org.mfg.inverse.internal.evidence.Sketch;
import org.mfg.inverse.internal.evidence.Surprise;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.objective.Stir;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * One run of an inverse problem: minimize; choose the {@link Tuning} anew at the minimum, and repeat until it has
 * settled; then find the error bars, and judge the fit.
 */
public final class Inversion {
    private static final int MOST_SCANS = 3;
    private static final int MOST_LIFTS = 2;

    /** An objective within this of its minimum is a small part of a standard deviation away from it. */
    private static final double NEAR = 0.1;

    /** This share of the objective is near enough to choose the weights anew: from their first guesses, and always with tracks, whose objective is full of kinks. */
    private static final double ROUGHLY = 0.03;

    /** A new start is kept if it leaves under this share of the overdispersion. */
    private static final double LESS_SCATTER = 0.4;

    /** After so many steps, what is still far off is worth naming. */
    private static final int FAIR_TRY = 10;

    private final Fit fit;
    private final Tuner tuner;
    private final Control control;
    private final Linearizer linearizer;
    private final List<String> warnings = new ArrayList<>();
    private final Search search;
    private boolean chosen;
    private Optional<Profile> profile = Optional.empty();

    private record Result(
            Status status,
            String reason,
            Estimate estimate,
            Optional<Uncertainty> uncertainty,
            List<String> warnings,
            boolean hasChosenWeights)
            implements InverseResult {}

    public Inversion(
            Fit fit,
            Tuner tuner,
            InverseOptimizer optimizer,
            Control control,
            Optional<State> start,
            double @Nullable [] checkpoint) {
        this.fit = fit;
        this.tuner = tuner;
        this.control = control;
        linearizer = new Linearizer(fit, tuner, control.observer());
        if (checkpoint == null) {
            ReducedObjective objective = tuner.objective(tuner.guess());
            search = new Search(
                    corrected(objective.at(new double[objective.whitening.size()], start)),
                    0,
                    optimizer,
                    control,
                    linearizer);
        } else {
            Checkpoint saved = Checkpoint.read(
                    checkpoint, tuner.given, tuner.guess(), tuner.memory().usualVariance());
            ReducedObjective objective = tuner.objective(saved.tuning()).restored(saved.white().length);
            ObjectivePoint point = objective.at(saved.white(), start);
            search = new Search(point, saved.iteration(), optimizer, control, linearizer);
            fit.solves = saved.forwardSolves();
            tuner.recall(saved.memory());
        }
        new LinearModel(search.point, linearizer.sketch).teach(search.point.objective);
    }

    private ObjectivePoint corrected(ObjectivePoint origin) {
        try {
            UnaryOperator<ObjectivePoint> stirred = Stir.isNeeded(origin) ? Stir::from : UnaryOperator.identity();
            ObjectivePoint start = stirred.apply(origin);
            return (tuner.isAdaptive() && start.solution.isConverged())
                    ? stirred.apply(Leaps.atCentre(origin, origin.objective.under(tuner.first(start))))
                    : start;
        } catch (ArithmeticException e) {
            // The first gradient fails in the same way, and is reported.
            return origin;
        }
    }

    public Optional<LeastSquaresPoint> origin() {
        return search.mayGoOn() ? Optional.of(search.point) : Optional.empty();
    }

    public InverseResult run(boolean uncertainty, Consumer<Estimate> listener) {
        search.listener = (at, iteration) -> listener.accept(snapshot(at, iteration));
        Optional<Uncertainty> bars = Optional.empty();
        List<List<Surprise>> surprises = Surprise.NONE;
        boolean near = false;
        try {
            boolean rough = search.iterations == 0 && tuner.isAutomatic() && fit.recoversCost && fit.tracks.isEmpty();
            begin(rough);
            minimizeFirst(rough);
            rescan();
            revive(rough);
            near = followProfiles(lift(settle(rough)))
                    && (search.status == Status.CONVERGED || (uncertainty && search.isWithin(NEAR)));
            if (near && chosen && fit.recoversCost && fit.tracks.isEmpty()) {
                surprises = Surprise.ofAll(tuner.unknowns, () -> linearizer.at(search.point));
            }
            if (near && uncertainty) {
                bars = Optional.of(laplace());
            }
        } catch (ArithmeticException e) {
            search.status = control.observer().stopRequested() ? Status.INTERRUPTED : Status.NOT_CONVERGED;
            search.reason = search.status == Status.INTERRUPTED ? "stopped on request" : String.valueOf(e.getMessage());
        }
        if (uncertainty && search.status == Status.NOT_CONVERGED) {
            warnings.add(
                    bars.isPresent()
                            ? "the fit ended just short of its minimum; the error bars are those of its last iterate"
                            : "there are no error bars, since the fit did not get near its minimum");
        }
        if (search.mayGoOn()) {
            warnings.addAll(FitCheck.of(
                    search.point, tuner.isAutomatic(), near || chosen || search.iterations >= FAIR_TRY, surprises));
        }
        return new Result(
                search.status,
                search.reason,
                snapshot(search.point, search.iterations),
                bars,
                List.copyOf(warnings),
                chosen);
    }

    /** What comes before the optimizer's first step. */
    private void begin(boolean rough) {
        if ((!fit.plain || !fit.recoversCost) && search.iterations == 0 && search.mayGoOn()) {
            search.point = Scan.from(search.point);
        }
        // Tracks weigh so unevenly that even the first steps need the whole preconditioner.
        if (fit.tracks.isPresent() && search.mayGoOn()) {
            linearizer.at(search.point).teach(search.point.objective);
        }
        boolean flat = Vectors.isZero(Arrays.copyOf(search.point.raw, fit.nodes()));
        if (rough && flat && !fit.unknowns.isEmpty() && search.mayGoOn()) {
            search.point = Leaps.costFirst(search.point, linearizer.sketch, control);
        }
    }

    /** Where only unknowns are fitted, a {@link Scan} from the minimum may find a better valley. */
    private void rescan() {
        for (int round = 0; round < MOST_SCANS && !fit.recoversCost && search.mayGoOn(); round++) {
            ObjectivePoint before = search.point;
            search.point = Scan.from(before);
            if (search.point.equals(before)) {
                break;
            }
            search.minimize();
        }
    }

    /** Starts again from where the fit feels an unknown that it had lost, and keeps the lower minimum. */
    private void revive(boolean rough) {
        for (int j = 0; j < fit.unknowns.size() && !fit.plain && search.status == Status.CONVERGED; j++) {
            ObjectivePoint before = search.point;
            Optional<ObjectivePoint> felt = Scan.toFeel(before, j);
            if (felt.isPresent()) {
                search.point = felt.get();
                minimizeFirst(rough);
                if (!(search.point.value() < before.value())) {
                    search.point = before;
                    minimizeFirst(rough);
                }
            }
        }
    }

    private void minimizeFirst(boolean rough) {
        search.minimize(rough ? Math.max(ROUGHLY, control.tolerance()) : control.tolerance(), rough);
    }

    /** Retunes and minimizes in turns; whether the tuning stands at the end. */
    private boolean settle(boolean rough) {
        boolean settled = !tuner.isAdaptive();
        for (int round = 1;
                !settled
                        && search.isWithin(
                                fit.tracks.isPresent() ? Math.max(NEAR, ROUGHLY * search.point.value()) : NEAR);
                round++) {
            settled = !retune(rough && round == 1);
            if (!settled) {
                search.minimize(toleranceOfRounds(), false);
            }
        }
        if (settled && search.status == Status.CONVERGED && !search.meetsTolerance()) {
            search.minimize();
        }
        return settled;
    }

    /** Starts a fit whose cost may have sunk again from a higher one, and keeps that if the tracks then scatter far less; whether the tuning stands at the end. */
    private boolean lift(boolean settled) {
        ObjectivePoint sunk = search.point;
        ObjectivePoint from = sunk;
        boolean tried = false;
        try {
            for (int round = 0; round < MOST_LIFTS && settled && hasStepsToSpare(); round++) {
                Optional<ObjectivePoint> higher = tuner.lifted(from).flatMap(tuning -> Leaps.afresh(sunk, tuning));
                tried |= higher.isPresent();
                if (higher.isEmpty() || !restart(higher.get())) {
                    break;
                }
                from = search.point;
                if (from.objective.tuning.overdispersion() < LESS_SCATTER * sunk.objective.tuning.overdispersion()) {
                    return true;
                }
            }
        } catch (ArithmeticException e) {
            // A new start that fails takes nothing from the fit that stands.
            tried = true;
        }
        if (tried && control.observer().stopRequested()) {
            throw new ArithmeticException("stopped on request");
        }
        return tried ? restart(sunk) : settled;
    }

    /** For a new start and the way back, each of which may take twice the steps so far. */
    private boolean hasStepsToSpare() {
        return 5L * search.iterations < control.maxIterations();
    }

    private boolean restart(ObjectivePoint start) {
        search.point = start;
        warnings.clear();
        tuner.restart();
        linearizer.at(start).teach(start.objective);
        search.minimize();
        return settle(false);
    }

    /** Goes on from any lower point on the unknowns' profiles, and once from beside a point where it is stuck; whether the tuning stands at the end. */
    private boolean followProfiles(boolean settled) {
        if (fit.unknowns.isEmpty() || fit.tracks.isPresent() || (fit.recoversCost && !settled)) {
            return settled;
        }
        boolean stands = settled;
        for (int round = 0; search.mayGoOn(); round++) {
            Profile found = Profile.of(
                    linearizer.at(search.point), tuner.unknowns, tuner.weighsUnknowns(), Leaps.silent(control));
            if (control.observer().stopRequested()) {
                throw new ArithmeticException("stopped on request");
            }
            boolean stuck = round == 0 && !fit.recoversCost && search.status == Status.NOT_CONVERGED;
            Optional<ObjectivePoint> start = round < MOST_SCANS && search.iterations < control.maxIterations()
                    ? found.lower().or(() -> stuck ? found.beside() : Optional.empty())
                    : Optional.empty();
            if (start.isEmpty()) {
                found.farBetter().ifPresent(place -> {
                    throw new ArithmeticException(
                            "this is a false minimum: the data fit far better at " + place + "; start from there"
                                    + (search.iterations < control.maxIterations() ? "" : ", or raise max-iterations"));
                });
                profile = Optional.of(found);
                break;
            }
            search.point = start.get();
            // Those so far are of the minimum that is left behind.
            warnings.clear();
            search.minimize();
            stands = settle(false);
        }
        return stands;
    }

    /** While the evidence may choose again, the last digits are wasted, and on a kink they are dear. But they tell whether an unknown is on its bound. */
    private double toleranceOfRounds() {
        boolean loose = tuner.isAutomatic() && fit.unknowns.isEmpty();
        return Math.max(control.tolerance(), loose ? NEAR / Math.max(1, search.point.value()) : 0);
    }

    private Snapshot snapshot(ObjectivePoint at, int iteration) {
        return new Snapshot(at, iteration, fit.solves, tuner.memory());
    }

    /** Moves to the linearized minimum under a better tuning; false if the present one stands, which it never does on a {@code rough} minimum. */
    private boolean retune(boolean rough) {
        LinearModel model = linearizer.at(search.point);
        Tuner.Proposal proposal = tuner.propose(model);
        if ((proposal.settled() && !rough) || tuner.givesUp()) {
            chosen = tuner.isAutomatic();
            if (!proposal.settled()) {
                warnings.add("the " + (chosen ? "automatic weights" : "outliers or the unknowns")
                        + " had not settled after " + tuner.rounds() + " rounds; the last ones were kept");
            }
            warnings.addAll(proposal.warnings());
            warnings.addAll(tuner.doubts(model));
            return false;
        }
        search.point = Leaps.retuned(search.point, proposal.tuning(), linearizer.sketch);
        chosen = tuner.isAutomatic() && !tuner.memory().seeksOutliers();
        return true;
    }

    private Laplace laplace() {
        LinearModel model = linearizer.at(search.point);
        if (model.truncated) {
            warnings.add("the data inform more than " + Sketch.MOST_ROWS
                    + " directions; only that many are used, so the error bars are too wide");
        }
        Laplace bars = Laplace.at(model, tuner.unknowns, tuner.rivals(), profile, Leaps.silent(control));
        warnings.addAll(new BlindSpots(bars, tuner.unknowns, search.point).warnings(tuner.isAutomatic()));
        warnings.addAll(bars.warnings());
        return bars;
    }
}
