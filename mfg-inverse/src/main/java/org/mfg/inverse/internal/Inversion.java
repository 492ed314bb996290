package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Control;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.Observer;
import org.mfg.core.OptimizerResult;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Vectors;
import org.mfg.core.internal.descent.Descent;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.GaussNewton;
import org.mfg.inverse.InverseResult;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.evidence.Laplace;
import org.mfg.inverse.internal.evidence.LinearModel;
import org.mfg.inverse.internal.evidence.Sketch;
import org.mfg.inverse.internal.evidence.Surprise;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * One run of an inverse problem: minimize; choose the {@link Tuning} anew at the minimum, and repeat until it has
 * settled; then find the error bars, and judge the fit.
 */
public final class Inversion {
    private static final int MOST_ROUNDS = 15;
    private static final int MOST_SCANS = 3;

    /** An objective within this of its minimum is a small part of a standard deviation away from it. */
    private static final double NEAR = 0.1;

    /** This share of the objective is near enough to choose the weights anew: from their first guesses, and always with tracks, whose objective is full of kinks. */
    private static final double ROUGHLY = 0.03;

    /** After so many steps, what is still far off is worth naming. */
    private static final int FAIR_TRY = 10;

    private final Fit fit;
    private final Tuner tuner;
    private final InverseOptimizer optimizer;
    private final Control control;
    private final Linearizer linearizer;
    private final List<String> warnings = new ArrayList<>();
    private ObjectivePoint point;

    private int iterations;
    private int reported = -1;
    private boolean chosen;
    private double minimizedTo;
    private double lastGain;
    private Status status = Status.NOT_CONVERGED;
    private String reason = "";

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
        this.optimizer = optimizer;
        this.control = control;
        linearizer = new Linearizer(fit, tuner, control.observer());
        if (checkpoint == null) {
            ReducedObjective objective = tuner.objective(tuner.guess());
            point = corrected(objective.at(new double[objective.whitening.size()], start));
        } else {
            Checkpoint saved = Checkpoint.read(checkpoint, tuner.given, tuner.guess(), tuner.usualVariance);
            ReducedObjective objective = tuner.objective(saved.tuning());
            point = objective.at(objective.whitening.restored(saved.white()), start);
            iterations = saved.iteration();
            fit.solves = saved.forwardSolves();
            tuner.usualVariance = saved.usualVariance();
        }
        Linearizer.teach(point.objective, new LinearModel(point, linearizer.sketch));
    }

    private ObjectivePoint corrected(ObjectivePoint origin) {
        try {
            return tuner.isAdaptive() && origin.solution.isConverged()
                    ? atCentre(origin, origin.objective.under(tuner.first(origin)))
                    : origin;
        } catch (ArithmeticException e) {
            // The first gradient fails in the same way, and is reported.
            return origin;
        }
    }

    /** The same game and solution, at the centre of another objective's prior. */
    private static ObjectivePoint atCentre(ObjectivePoint point, ReducedObjective other) {
        return point.in(other, new double[other.whitening.size()]);
    }

    public Optional<LeastSquaresPoint> origin() {
        return point.solution.isConverged() ? Optional.of(point) : Optional.empty();
    }

    public InverseResult run(boolean uncertainty, Consumer<Estimate> listener) {
        Optional<Uncertainty> bars = Optional.empty();
        List<List<Surprise>> surprises = List.of(List.of(), List.of());
        boolean near = false;
        try {
            if (!fit.layout.isPlain() && iterations == 0 && point.solution.isConverged()) {
                point = Scan.from(point);
            }
            // Tracks weigh so unevenly that even the first steps need the whole preconditioner.
            if (fit.tracks.isPresent() && point.solution.isConverged()) {
                Linearizer.teach(point.objective, linearizer.at(point));
            }
            boolean rough = iterations == 0 && tuner.isAutomatic() && fit.recoversCost && fit.tracks.isEmpty();
            boolean flat = Vectors.isZero(Arrays.copyOf(point.raw, fit.nodes()));
            if (rough && flat && !fit.unknowns.isEmpty() && point.solution.isConverged()) {
                point = costFirst();
            }
            minimize(listener, rough ? Math.max(ROUGHLY, control.tolerance()) : control.tolerance(), rough);
            for (int round = 0;
                    round < MOST_SCANS
                            && !fit.recoversCost
                            && status != Status.INTERRUPTED
                            && point.solution.isConverged();
                    round++) {
                ObjectivePoint before = point;
                point = Scan.from(point);
                if (point.equals(before)) {
                    break;
                }
                minimize(listener);
            }
            boolean settled = !tuner.isAdaptive();
            for (int round = 1;
                    !settled && isWithin(fit.tracks.isPresent() ? Math.max(NEAR, ROUGHLY * point.value()) : NEAR);
                    round++) {
                settled = !retune(round, rough && round == 1);
                if (!settled) {
                    minimize(listener, toleranceOfRounds(), false);
                }
            }
            if (settled && status == Status.CONVERGED && !meetsTolerance()) {
                minimize(listener);
            }
            near = settled && (status == Status.CONVERGED || (uncertainty && isWithin(NEAR)));
            if (near && chosen && fit.recoversCost && fit.tracks.isEmpty()) {
                surprises = tuner.surprises(() -> linearizer.at(point));
            }
            if (near && uncertainty) {
                bars = Optional.of(laplace());
            }
        } catch (ArithmeticException e) {
            status = control.observer().stopRequested() ? Status.INTERRUPTED : Status.NOT_CONVERGED;
            reason = String.valueOf(e.getMessage());
        }
        if (uncertainty && status == Status.NOT_CONVERGED) {
            warnings.add(
                    bars.isPresent()
                            ? "the fit ended just short of its minimum; the error bars are those of its last iterate"
                            : "there are no error bars, since the fit did not get near its minimum");
        }
        if (status != Status.INTERRUPTED && point.solution.isConverged()) {
            warnings.addAll(
                    FitCheck.of(point, tuner.isAutomatic(), near || chosen || iterations >= FAIR_TRY, surprises));
        }
        return new Result(status, reason, snapshot(point, iterations), bars, List.copyOf(warnings), chosen);
    }

    /** One step in V alone. From a flat V, a joint step would rather blur the crowd by the parameters, until no cost can move it. */
    private ObjectivePoint costFirst() {
        Tuning tuning = point.objective.tuning;
        ReducedObjective fixed = point.objective.under(tuning.with(IntStream.range(0, fit.unknowns.size())
                .mapToObj(j -> tuning.coordinates().get(j).fixedAt(point.parameter(j)))
                .toList()));
        ObjectivePoint start = atCentre(point, fixed);
        Linearizer.teach(fixed, new LinearModel(start, linearizer.sketch));
        Control once = control.withMaxIterations(Math.min(1, control.maxIterations()))
                .withObserver(new Observer() {
                    @Override
                    public boolean stopRequested() {
                        return control.observer().stopRequested();
                    }
                });
        double[] white =
                new GaussNewton().minimize(start, once).point().position().clone();
        int field = white.length - fit.unknowns.size();
        System.arraycopy(point.position(), field, white, field, fit.unknowns.size());
        return point.solvedAt(point.objective, white)
                .filter(next -> next.value() < point.value())
                .orElse(point);
    }

    /** While the evidence may choose again, the last digits are wasted, and on a kink they are dear. But they tell whether an unknown is on its bound. */
    private double toleranceOfRounds() {
        boolean loose = tuner.isAutomatic() && fit.unknowns.isEmpty();
        return Math.max(control.tolerance(), loose ? NEAR / Math.max(1, point.value()) : 0);
    }

    /** Whether the latest minimization, however loose, ended as one to the full tolerance would. */
    private boolean meetsTolerance() {
        double tolerance = control.tolerance() * Math.max(1, point.value());
        return minimizedTo <= control.tolerance() || (lastGain < tolerance && Descent.mostToGain(point) < tolerance);
    }

    private Snapshot snapshot(ObjectivePoint at, int iteration) {
        return new Snapshot(at, iteration, fit.solves, tuner.usualVariance);
    }

    private void minimize(Consumer<Estimate> listener) {
        minimize(listener, control.tolerance(), false);
    }

    /** A {@code rough} one may end as soon as it is near enough to choose the weights. */
    private void minimize(Consumer<Estimate> listener, double tolerance, boolean rough) {
        if (!point.solution.isConverged()) {
            status = point.solution.status();
            reason = status == Status.INTERRUPTED
                    ? point.solution.reason()
                    : "the game could not be solved at the " + (fit.recoversCost ? "starting cost: " : "guesses: ")
                            + point.solution.reason();
            return;
        }
        int before = iterations;
        minimizedTo = tolerance;
        Approach approach = new Approach(point);
        Observer observer = new Observer() {
            private double value = Double.POSITIVE_INFINITY;

            @Override
            public void inverseStep(int iteration, LeastSquaresPoint at) {
                lastGain = value - at.value();
                value = at.value();
                if (rough) {
                    approach.reach((ObjectivePoint) at);
                }
                if (before + iteration > reported) {
                    reported = before + iteration;
                    control.observer().inverseStep(reported, at);
                    listener.accept(snapshot((ObjectivePoint) at, reported));
                }
                if (lastGain >= tolerance * Math.max(1, value)) {
                    linearizer.teachIfItPays((ObjectivePoint) at);
                }
            }

            @Override
            public boolean stopRequested() {
                return approach.isNear() || control.observer().stopRequested();
            }
        };
        int left = Math.max(0, control.maxIterations() - before);
        OptimizerResult result = optimizer.minimize(
                point, control.withObserver(observer).withMaxIterations(left).withTolerance(tolerance));
        point = (ObjectivePoint) result.point();
        iterations += result.iterations();
        status = approach.isNear() && !control.observer().stopRequested() ? Status.CONVERGED : result.status();
        boolean explained = status != Status.NOT_CONVERGED || fit.failure.isEmpty();
        reason = result.reason() + (explained ? "" : ". The last forward solve failed: " + fit.failure);
    }

    /** A search that stuck on a kink or ran out of steps may still be as good as there. */
    private boolean isWithin(double gap) {
        if (status != Status.NOT_CONVERGED || !point.solution.isConverged()) {
            return status == Status.CONVERGED;
        }
        Linearizer.teach(point.objective, linearizer.at(point));
        return Descent.mostToGain(point) < gap;
    }

    /** Moves to the linearized minimum under a better tuning; false if the present one stands, which it never does on a {@code rough} minimum. */
    private boolean retune(int round, boolean rough) {
        LinearModel model = linearizer.at(point);
        Tuner.Proposal proposal = tuner.propose(model, linearizer.sketch, round);
        if ((proposal.settled() && !rough) || round == MOST_ROUNDS) {
            chosen = tuner.isAutomatic();
            if (!proposal.settled()) {
                warnings.add("the " + (chosen ? "automatic weights" : "outliers or the unknowns")
                        + " had not settled after " + round + " rounds; the last ones were kept");
            }
            warnings.addAll(proposal.warnings());
            return false;
        }
        ReducedObjective next = point.objective.under(proposal.tuning());
        // The cost is read through the prior's kernel, so its rows change with the tuning.
        LinearModel reread = new LinearModel(atCentre(point, next), linearizer.sketch);
        Linearizer.teach(next, reread);
        point = reach(next, reread.whole());
        chosen = tuner.isAutomatic();
        return true;
    }

    /** The linear model may overshoot. Then the best is taken of a shorter way, the present cost, and the prior's mean. */
    private ObjectivePoint reach(ReducedObjective next, LinearModel model) {
        Weights weights = next.tuning.weights();
        List<Coordinate> coordinates = next.tuning.coordinates();
        double factor = 1 / Math.sqrt(weights.alpha());
        double[] far = next.linearMinimum(model.standardized(
                model.data(coordinates.stream().mapToDouble(Coordinate::centre).toArray()), weights, factor));
        double[] here = next.linearMinimum(model.standardized(model.predicted(model.parameters()), weights, factor));
        double[] flat = new double[here.length];
        for (int j = 0; j < coordinates.size(); j++) {
            int at = here.length - coordinates.size() + j;
            here[at] = coordinates.get(j).of(point.parameter(j));
            flat[at] = here[at];
        }
        double enough = 1.1 * point.in(next, here).value() + 1;
        ObjectivePoint best = null;
        for (double[] position : List.of(far, Vectors.plus(here, 0.3, Vectors.plus(far, -1, here)), here, flat)) {
            ObjectivePoint reached = point.solvedAt(next, position).orElse(null);
            best = reached != null && (best == null || reached.value() < best.value()) ? reached : best;
            if (best != null && best.value() <= enough) {
                break;
            }
        }
        if (best == null) {
            throw new ArithmeticException(
                    "the game could not be solved under the weights that the data chose: " + fit.failure);
        }
        return best;
    }

    private Laplace laplace() {
        LinearModel model = linearizer.at(point);
        if (model.truncated) {
            warnings.add("the data inform more than " + Sketch.MOST_ROWS
                    + " directions; only that many are used, so the error bars are too wide");
        }
        return Laplace.at(model, tuner.unknowns, tuner.plausible());
    }
}
