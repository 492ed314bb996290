package org.mfg.core;

import java.util.Optional;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/**
 * The loop that optimizers share: the line search, the test of convergence, the budget and the events.
 *
 * <p>It has converged when the last step changed the objective by less than the tolerance, which is the paper's rule,
 * and what is left to gain is under the tolerance too, so that a short step is not taken for a minimum.
 */
public final class DescentLoop {
    private static final double ARMIJO = 1e-4;
    private static final int MOST_TRIALS = 30;

    /** Relative changes of the objective below this may be the forward solver's error. */
    private static final double NOISE = 1e-7;

    /** So many steps in a row that gain nothing, and are cut to this share of their length, show that it is stuck. */
    private static final int MOST_CREEPING = 8;

    private static final double CREEP = 0.01;

    private DescentLoop() {}

    /** An optimizer's choice of direction. It may keep state, since each minimization makes its own. */
    @FunctionalInterface
    public interface Direction {
        /** A descent direction at the next iterate, scaled so that a step of length 1 is the one to try first. */
        double[] at(LeastSquaresPoint point);

        /** How far the objective is above its minimum. The default is an upper bound in the Gauss-Newton model. */
        default double gap(LeastSquaresPoint point) {
            return Vectors.dot(point.gradient(), point.precondition(point.gradient())) / 2;
        }
    }

    private record Move(LeastSquaresPoint point, double decrease, double length) {}

    /** Descends from {@code start} until it has converged, or cannot. */
    public static OptimizerResult run(LeastSquaresPoint start, Control control, Direction method) {
        LeastSquaresPoint point = start;
        double decrease = Double.POSITIVE_INFINITY;
        int iteration = 0;
        int creeping = 0;
        try {
            while (true) {
                control.observer().inverseStep(iteration, point);
                double tolerance = control.tolerance() * Math.max(1, point.value());
                if (decrease < tolerance && method.gap(point) < tolerance) {
                    return converged(point, iteration);
                }
                if (control.observer().stopRequested()) {
                    return interrupted(point, iteration);
                }
                if (iteration >= control.maxIterations()) {
                    String reason =
                            "the objective is still falling, and the iterations are used up; raise inverse.optimizer.max-iterations";
                    return new OptimizerResult(point, Status.NOT_CONVERGED, reason, iteration);
                }
                double[] direction = method.at(point);
                Optional<Move> move =
                        creeping < MOST_CREEPING ? search(point, direction, control.observer()) : Optional.empty();
                if (move.isEmpty()) {
                    if (control.observer().stopRequested()) {
                        return interrupted(point, iteration);
                    }
                    double gap = method.gap(point);
                    return gap < tolerance ? converged(point, iteration) : stuck(point, iteration, gap);
                }
                point = move.get().point();
                decrease = move.get().decrease();
                creeping = decrease < tolerance && move.get().length() < CREEP ? creeping + 1 : 0;
                iteration++;
            }
        } catch (ArithmeticException e) {
            return new OptimizerResult(point, Status.NOT_CONVERGED, String.valueOf(e.getMessage()), iteration);
        }
    }

    /** Backtracks to Armijo's condition. A trial whose game cannot be solved only shortens the step. */
    private static Optional<Move> search(LeastSquaresPoint from, double[] direction, Observer observer) {
        double slope = Vectors.dot(from.gradient(), direction);
        double length = 1;
        for (int trial = 0; trial < MOST_TRIALS && slope < 0 && !observer.stopRequested(); trial++) {
            Optional<LeastSquaresPoint> reached = from.moved(length, direction);
            if (reached.isEmpty()) {
                length /= 4;
                continue;
            }
            LeastSquaresPoint to = reached.get();
            double change = to.value() - from.value();
            double noise = NOISE * from.value();
            if (Math.abs(change) < noise && -slope * length < noise) {
                // The values no longer tell, but the slopes still do (Hager and Zhang's approximate Wolfe test).
                change = length * (slope + Vectors.dot(to.gradient(), direction)) / 2;
            }
            if (change <= ARMIJO * length * slope) {
                return Optional.of(new Move(to, -change, length));
            }
            double parabola = -slope * length / (2 * (change - slope * length));
            length *= parabola > 0.1 ? Math.min(parabola, 0.5) : 0.1;
        }
        return Optional.empty();
    }

    private static OptimizerResult converged(LeastSquaresPoint point, int iteration) {
        return new OptimizerResult(point, Status.CONVERGED, "the objective is at its minimum", iteration);
    }

    private static OptimizerResult interrupted(LeastSquaresPoint point, int iteration) {
        return new OptimizerResult(point, Status.INTERRUPTED, "stopped on request", iteration);
    }

    private static OptimizerResult stuck(LeastSquaresPoint point, int iteration, double gap) {
        String reason =
                "no step along the search direction lowers the objective, which may be " + Numbers.scientific(gap)
                        + " above its minimum; a kink of the upwind scheme or the solver's error can do that: "
                        + "tighten solver.tolerance, or loosen inverse.optimizer.objective-tolerance";
        return new OptimizerResult(point, Status.NOT_CONVERGED, reason, iteration);
    }
}
