package org.mfg.solvers.hrf;

import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.toolkit.Continuation;

/**
 * The Hessian Riemannian flow of Yan, Yang and Zhang, {@code m' = -m (r - mean r), u' = -s}, by implicit Euler steps
 * that grow until they are Newton's. Every iterate has a positive density of mass 1 on each slice. Where the steps make
 * no progress, it follows the flow of a more viscous game and lowers that viscosity to the game's own.
 *
 * <p>A game with a {@link org.mfg.core.BestResponse} is not monotone and gives the flow no hold. Unless its steps are limited, this solver then takes Newton's. Immutable.
 */
public final class HrfSolver implements ForwardSolver {
    private final double maxStep;

    /** With steps as long as they can be. */
    public HrfSolver() {
        this(Double.POSITIVE_INFINITY);
    }

    private HrfSolver(double maxStep) {
        this.maxStep = maxStep;
    }

    /** A copy whose steps are at most this long for the faster of m and u, in the game's own units, and which stays on the game's own flow. */
    public HrfSolver withMaxStep(double maxStep) {
        return new HrfSolver(InvalidInputException.requirePositive("max-step", maxStep));
    }

    @Override
    public ForwardResult solve(DiscreteMfgSystem system, State start, Control control) {
        double longest = maxStep * pace(system.scales());
        return ForwardLoop.runPure(system, start, control, (pure, target) -> {
            Continuation.Stages flow = (stage, near) -> new FlowStep(stage, target, longest, near);
            return Double.isFinite(maxStep) ? flow.on(pure, false) : Continuation.of(pure, target, flow);
        });
    }

    /** In the game's own units m and u flow at different paces. The dimensionless flow has one, which keeps up with the faster. */
    private static double pace(Scales scales) {
        return Math.max(scales.cost(), scales.density() / (scales.cost() * scales.time() * scales.time()));
    }

    @Override
    public boolean readsLayout() {
        return true;
    }
}
