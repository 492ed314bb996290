package org.mfg.inverse.internal;

import java.util.function.ObjIntConsumer;
import org.mfg.core.Control;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.Observer;
import org.mfg.core.OptimizerResult;
import org.mfg.core.Status;
import org.mfg.core.internal.descent.Descent;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;

/** Where an inversion stands, and how its latest minimization ended. The steps of all its minimizations are counted as one series. */
final class Search {
    ObjectivePoint point;
    int iterations;
    Status status = Status.NOT_CONVERGED;
    String reason = "";

    /** Hears of each step once, with its number. */
    ObjIntConsumer<ObjectivePoint> listener = (at, iteration) -> {};

    private final InverseOptimizer optimizer;
    private final Control control;
    private final Linearizer linearizer;
    private int reported = -1;
    private double minimizedTo;
    private double lastGain;

    Search(ObjectivePoint start, int iterations, InverseOptimizer optimizer, Control control, Linearizer linearizer) {
        point = start;
        this.iterations = iterations;
        this.optimizer = optimizer;
        this.control = control;
        this.linearizer = linearizer;
    }

    boolean mayGoOn() {
        return status != Status.INTERRUPTED && point.solution.isConverged();
    }

    void minimize() {
        minimize(control.tolerance(), false);
    }

    /** A {@code rough} one may end as soon as it is near enough to choose the weights. */
    void minimize(double tolerance, boolean rough) {
        Fit fit = point.objective.fit;
        if (!point.solution.isConverged()) {
            status = point.solution.status();
            reason = status == Status.INTERRUPTED
                    ? point.solution.reason()
                    : "the game could not be solved at the " + (fit.recoversCost ? "starting cost: " : "guesses: ")
                            + point.solution.reason()
                            + (fit.unknowns.isEmpty() ? "" : ". Or the guess of an unknown is far off");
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
                    listener.accept((ObjectivePoint) at, reported);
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
    boolean isWithin(double gap) {
        if (status != Status.NOT_CONVERGED || !point.solution.isConverged()) {
            return status == Status.CONVERGED;
        }
        linearizer.at(point).teach(point.objective);
        return Descent.mostToGain(point) < gap;
    }

    /** Whether the latest minimization, however loose, ended as one to the full tolerance would. */
    boolean meetsTolerance() {
        double tolerance = control.tolerance() * Math.max(1, point.value());
        return minimizedTo <= control.tolerance() || (lastGain < tolerance && Descent.mostToGain(point) < tolerance);
    }
}
