package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Control;
import org.mfg.core.InvalidInputException;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.Observer;
import org.mfg.core.OptimizerResult;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.InverseResult;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.Weights;

/**
 * One run of an inverse problem: minimize; with automatic weights, choose them anew at the minimum and repeat until
 * they settle; then find the error bars.
 */
public final class Inversion {
    /** The length scale when none is given: with automatic weights, to start from, and as a share of the domain. */
    private static final double USUAL_LENGTH = 0.2;

    private static final int MOST_ROUNDS = 15;

    /** The weights have settled when no standard deviation, nor the length scale, would change by this share. */
    private static final double SETTLED = 0.03;

    /** The density's sensitivity is computed anew once the solution has moved by this share. */
    private static final double STALE = 0.02;

    private final Fit fit;
    private final InverseOptimizer optimizer;
    private final Control control;
    private final boolean automatic;
    private final Prior given;
    private final Sketch densitySketch = new Sketch();
    private final List<String> warnings = new ArrayList<>();
    private ObjectivePoint point;
    private double[] sketchedAt = new double[0];
    private int iterations;
    private int reported = -1;
    private Status status = Status.NOT_CONVERGED;
    private String reason = "";

    private record Result(
            Status status, String reason, Estimate estimate, Optional<Uncertainty> uncertainty, List<String> warnings)
            implements InverseResult {}

    public Inversion(
            Fit fit,
            Prior prior,
            @Nullable Weights weights,
            InverseOptimizer optimizer,
            Control control,
            State start,
            double @Nullable [] checkpoint) {
        this.fit = fit;
        this.optimizer = optimizer;
        this.control = control;
        automatic = weights == null;
        given = prior;
        if (checkpoint == null) {
            double length =
                    prior.lengthScale().orElse(USUAL_LENGTH * (automatic ? Readings.extent(fit.layout.grid()) : 1));
            ReducedObjective objective = objective(new Evidence.Choice(
                    prior.withLengthScale(length), weights == null ? Evidence.firstWeights(fit) : weights));
            point = objective.at(new double[objective.whitening.size()], start);
        } else {
            Snapshot.Resumed resumed = Snapshot.resumed(checkpoint, prior);
            point = objective(resumed.choice()).at(resumed.white(), start);
            iterations = resumed.iteration();
            fit.solves = resumed.forwardSolves();
        }
    }

    private ReducedObjective objective(Evidence.Choice choice) {
        return new ReducedObjective(fit, choice.prior(), choice.weights(), control.tolerance(), densitySketch.rows());
    }

    public Optional<LeastSquaresPoint> origin() {
        return point.solution.isConverged() ? Optional.of(point) : Optional.empty();
    }

    public InverseResult run(boolean uncertainty, Consumer<Estimate> listener) {
        Optional<Uncertainty> bars = Optional.empty();
        try {
            minimize(listener);
            for (int round = 1; automatic && status == Status.CONVERGED && reweigh(round); round++) {
                minimize(listener);
            }
            if (status == Status.CONVERGED && (uncertainty || !fit.coordinates.isEmpty())) {
                bars = Optional.<Uncertainty>of(laplace()).filter(unused -> uncertainty);
            }
        } catch (ArithmeticException e) {
            status = control.observer().stopRequested() ? Status.INTERRUPTED : Status.NOT_CONVERGED;
            reason = String.valueOf(e.getMessage());
        }
        return new Result(status, reason, new Snapshot(point, iterations, fit.solves), bars, List.copyOf(warnings));
    }

    private void minimize(Consumer<Estimate> listener) {
        if (!point.solution.isConverged()) {
            status = point.solution.status();
            reason = "the game could not be solved at the starting cost: " + point.solution.reason();
            return;
        }
        int before = iterations;
        Observer observer = new Observer() {
            @Override
            public void inverseStep(int iteration, LeastSquaresPoint at) {
                if (before + iteration > reported) {
                    reported = before + iteration;
                    control.observer().inverseStep(reported, at);
                    listener.accept(new Snapshot((ObjectivePoint) at, reported, fit.solves));
                }
            }

            @Override
            public boolean stopRequested() {
                return control.observer().stopRequested();
            }
        };
        int left = Math.max(0, control.maxIterations() - before);
        OptimizerResult result =
                optimizer.minimize(point, control.withObserver(observer).withMaxIterations(left));
        point = (ObjectivePoint) result.point();
        iterations += result.iterations();
        status = result.status();
        boolean explained = status != Status.NOT_CONVERGED || fit.failure.isEmpty();
        reason = result.reason() + (explained ? "" : ". The last forward solve failed: " + fit.failure);
    }

    /** Moves to the linearized minimum under better weights; false if the present ones stand. */
    private boolean reweigh(int round) {
        sketchDensity();
        Evidence.Choice present = new Evidence.Choice(point.objective.prior, point.objective.weights);
        Evidence.Choice better = new Evidence(point, densitySketch).maximize(given, round == 1);
        if (better.distance(present) < SETTLED) {
            return false;
        }
        if (round == MOST_ROUNDS) {
            warnings.add("the automatic weights had not settled after " + round + " rounds; the last ones were kept");
            return false;
        }
        ReducedObjective next = objective(better);
        double[] costMisfit = Vectors.plus(next.cost.push(point.raw), -1, fit.costData.values());
        double[] white = next.linearMinimum(
                Evidence.linearData(densitySketch, point.raw, point.densityMisfit),
                Evidence.linearData(next.costSketch(), point.raw, costMisfit));
        point = reach(next, white);
        return true;
    }

    /** The linear model may overshoot; the prior's mean is where the game was solved first. */
    private ObjectivePoint reach(ReducedObjective next, double[] white) {
        for (double share : new double[] {1, 0.5}) {
            try {
                ObjectivePoint reached = next.at(Vectors.times(share, white), point.solution.state());
                if (reached.solution.isConverged()) {
                    return reached;
                }
            } catch (InvalidInputException e) {
                fit.failure = String.valueOf(e.getMessage());
            }
        }
        return next.at(new double[white.length], point.solution.state());
    }

    private void sketchDensity() {
        double[] here = Vectors.concat(
                point.solution.state().density(),
                Vectors.times(
                        Vectors.norm(point.solution.state().density()) * Coordinate.SPREAD,
                        Arrays.copyOfRange(point.raw, fit.layout.grid().size(), point.raw.length)));
        double size = Vectors.norm(point.solution.state().density());
        if (sketchedAt.length == 0 || Vectors.norm(Vectors.plus(here, -1, sketchedAt)) > STALE * size) {
            densitySketch.invalidate();
            sketchedAt = here;
        }
        ReducedObjective objective = point.objective;
        double noise = Math.sqrt(objective.weights.alpha() / objective.weights.beta());
        Sensitivity readings = point.density(Math.min(objective.hessianTolerance, 1e-5));
        densitySketch.update(readings, objective.whitening, noise, control.observer());
    }

    private Laplace laplace() {
        if (!automatic) {
            sketchDensity();
        }
        Laplace laplace = Laplace.at(point, densitySketch);
        if (densitySketch.isTruncated() || point.objective.costSketch().isTruncated()) {
            warnings.add("the data inform more than " + Sketch.MOST_ROWS
                    + " directions; only that many are used, so the error bars are too wide");
        }
        for (String name : laplace.undetermined()) {
            warnings.add(
                    "the data cannot tell the parameter " + name + " apart from the cost or the other unknowns, or "
                            + "they push it against a bound: do not rely on its value");
        }
        return laplace;
    }
}
