package org.mfg.core;

import java.util.Optional;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/** The loop that forward solvers share. It owns the test of convergence, the budget and the events. */
public final class ForwardLoop {
    /** Steps without a clear gain, at the level of rounding, before the tolerance is called out of reach. */
    private static final int PATIENCE = 5;

    private ForwardLoop() {}

    /** One iteration of a solver. It may keep state, since each solve makes its own. */
    @FunctionalInterface
    public interface Step {
        /** The next iterate, whose density is positive and of mass 1; empty if the solver cannot go on. */
        Optional<Iterate> next(Iterate current);

        /** Why {@link #next} came back empty, and what the user might do about it. */
        default String failure() {
            return "the solver found no next step";
        }
    }

    /** Takes steps from {@code start} until the residual norm is under the tolerance, or until it cannot be. */
    public static ForwardResult run(DiscreteMfgSystem system, State start, Control control, Step step) {
        if (start.density().length != system.layout().size() || !(Vectors.min(start.density()) > 0)) {
            throw new InvalidInputException("start", "needs a positive density on every node of every slice");
        }
        Iterate current = Iterate.at(system, start);
        double best = Double.POSITIVE_INFINITY;
        int bestAt = 0;
        for (int iteration = 0; ; iteration++) {
            control.observer().forwardStep(iteration, current.state(), current.norm());
            if (current.norm() < best / 2) {
                best = current.norm();
                bestAt = iteration;
            }
            Status status = Status.NOT_CONVERGED;
            String reason;
            if (current.norm() <= control.tolerance()) {
                status = Status.CONVERGED;
                reason = "the residual is under the tolerance";
            } else if (control.observer().stopRequested()) {
                status = Status.INTERRUPTED;
                reason = "stopped on request";
            } else if (!Double.isFinite(current.norm())) {
                reason = "the equations are not finite at this state; check the model's formulas";
            } else if (iteration - bestAt >= PATIENCE && isRounding(system, current)) {
                reason = rounding(current);
            } else if (iteration >= control.maxIterations()) {
                reason = "the residual is still " + Numbers.scientific(current.norm()) + " after " + iteration
                        + " iterations; raise solver.max-iterations";
            } else {
                Optional<Iterate> next = step.next(current);
                current = next.orElse(current);
                reason = next.isPresent()
                        ? ""
                        : isRounding(system, current) ? rounding(current) : "stuck: " + step.failure();
            }
            if (!reason.isEmpty()) {
                return new ForwardResult(current.state(), status, reason, iteration, current.norm());
            }
        }
    }

    private static boolean isRounding(DiscreteMfgSystem system, Iterate iterate) {
        return iterate.norm() <= system.roundingError(iterate.state());
    }

    private static String rounding(Iterate iterate) {
        return "rounding errors bar a residual under about " + Numbers.scientific(iterate.norm())
                + " on this grid; raise solver.tolerance above that";
    }
}
