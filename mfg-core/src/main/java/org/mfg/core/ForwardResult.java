package org.mfg.core;

import org.mfg.core.internal.Goal;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Rescaling;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Vectors;

/** Where a {@link ForwardSolver} ended, and why. Immutable. */
public final class ForwardResult {
    private static final double MASS_TOLERANCE = 1e-10;

    private final State state;
    private final Status status;
    private final String reason;
    private final int iterations;
    private final double residual;

    /** A solver's own account; {@link #verified} tests it. */
    public ForwardResult(State state, Status status, String reason, int iterations, double residual) {
        this.state = state;
        this.status = status;
        this.reason = reason;
        this.iterations = iterations;
        this.residual = residual;
    }

    /** As {@link #verified(DiscreteMfgSystem, Control)}, for a tolerance in the game's units. */
    public ForwardResult verified(DiscreteMfgSystem system, double tolerance) {
        return verified(system, Control.FORWARD.withTolerance(Math.max(tolerance, Double.MIN_VALUE)));
    }

    /**
     * This result with the residual recomputed. A claim of convergence stands only if that residual is under the
     * tolerance, is small against the game's own scales too, and the density is positive and of the right mass.
     */
    public ForwardResult verified(DiscreteMfgSystem system, Control control) {
        Layout layout = system.layout();
        double[] equations = system.residual(state);
        double actual = layout.residualNorm(equations);

        String fault = "";
        if (!new Goal(control, system).bearsOut(state, equations)
                && !(isConverged() && new Goal(control, Rescaling.last(system, state)).bearsOut(state, equations))) {
            fault = "the residual of its state is " + Numbers.scientific(actual) + ", or "
                    + Numbers.scientific(Residual.of(system, equations).relative()) + " of the game's own scales"
                    + system.flaw(state, false).map(flaw -> ": " + flaw).orElse("");
        } else if (!(Vectors.min(state.density()) > 0)) {
            fault = "its density is not positive";
        } else if (!(layout.massError(state.density()) <= Math.max(MASS_TOLERANCE, control.tolerance()))) {
            fault = "its density does not have " + (layout.isPlain() ? "mass 1" : "the mass that the game conserves");
        } else if (isConverged()) {
            fault = system.flaw(state, true).orElse("");
        }
        if (isConverged() && !fault.isEmpty()) {
            String refusal = "the solver claimed convergence, but " + fault;
            return new ForwardResult(state, Status.NOT_CONVERGED, refusal, iterations, actual);
        }
        return new ForwardResult(state, status, reason, iterations, actual);
    }

    /** The last iterate: the solution if converged. */
    public State state() {
        return state;
    }

    /** How it ended. */
    public Status status() {
        return status;
    }

    /** Whether the status is {@link Status#CONVERGED}. */
    public boolean isConverged() {
        return status == Status.CONVERGED;
    }

    /** Why it ended, with a remedy if it failed. */
    public String reason() {
        return reason;
    }

    /** The steps taken. */
    public int iterations() {
        return iterations;
    }

    /** The {@linkplain Layout#residualNorm residual norm} of the state. */
    public double residual() {
        return residual;
    }
}
