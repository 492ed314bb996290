package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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

/**
 * One run of an inverse problem: minimize, settle the tuning in {@link Rounds} and try the {@link Restarts}; then find the error bars, and judge the fit.
 */
public final class Inversion {
    /** After so many steps, what is still far off is worth naming. */
    private static final int FAIR_TRY = 10;

    private final Fit fit;
    private final Tuner tuner;
    private final Control control;
    private final Linearizer linearizer;
    private final List<String> warnings = new ArrayList<>();
    private final Search search;
    private final Rounds rounds;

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
        rounds = new Rounds(search, tuner, linearizer, control);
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
            Optional<Profile> profile = minimize();
            near = rounds.settled
                    && (search.status == Status.CONVERGED || (uncertainty && search.isWithin(Rounds.NEAR)));
            if (near && rounds.chosen && fit.recoversCost && fit.tracks.isEmpty()) {
                surprises = Surprise.ofAll(tuner.unknowns, () -> linearizer.at(search.point));
            }
            if (near && uncertainty) {
                bars = Optional.of(laplace(profile));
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
                    search.point,
                    tuner.isAutomatic(),
                    near || rounds.chosen || search.iterations >= FAIR_TRY,
                    surprises));
        }
        return new Result(
                search.status,
                search.reason,
                snapshot(search.point, search.iterations),
                bars,
                Stream.concat(rounds.warnings.stream(), warnings.stream()).toList(),
                rounds.chosen);
    }

    /** Returns the profiles of the unknowns at the end, if they were walked. */
    private Optional<Profile> minimize() {
        Restarts restarts = new Restarts(fit, search, rounds, tuner, linearizer, control);
        begin();
        rounds.minimize();
        restarts.rescan();
        restarts.revive();
        rounds.settle();
        restarts.lift();
        return restarts.followProfiles();
    }

    /** What comes before the optimizer's first step. */
    private void begin() {
        if ((!fit.plain || !fit.recoversCost) && search.iterations == 0 && search.mayGoOn()) {
            search.point = Scan.from(search.point);
        }
        // Tracks weigh so unevenly that even the first steps need the whole preconditioner.
        if (fit.tracks.isPresent() && search.mayGoOn()) {
            linearizer.at(search.point).teach(search.point.objective);
        }
        boolean flat = Vectors.isZero(Arrays.copyOf(search.point.raw, fit.nodes()));
        if (rounds.isRough() && flat && !fit.unknowns.isEmpty() && search.mayGoOn()) {
            search.point = Leaps.costFirst(search.point, linearizer.sketch, control);
        }
    }

    private Snapshot snapshot(ObjectivePoint at, int iteration) {
        return new Snapshot(at, iteration, fit.solves, tuner.memory());
    }

    private Laplace laplace(Optional<Profile> profile) {
        LinearModel model = linearizer.at(search.point);
        if (model.truncated) {
            warnings.add("the data inform more than " + Sketch.MOST_ROWS
                    + " directions; only that many are used, so the error bars are too wide");
        }
        Laplace bars = Laplace.at(model, tuner.unknowns, tuner.rivals(model), profile, Leaps.silent(control));
        warnings.addAll(new BlindSpots(bars, tuner.unknowns, search.point).warnings(tuner.isAutomatic()));
        warnings.addAll(bars.warnings());
        return bars;
    }
}
