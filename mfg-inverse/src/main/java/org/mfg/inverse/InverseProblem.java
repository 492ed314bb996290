package org.mfg.inverse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.State;
import org.mfg.inverse.internal.Inversion;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.tracks.Tracks;

/**
 * Recovers the cost of a game, and perhaps some of its parameters, from measurements of its density. It differentiates
 * the discrete equations at whatever converged state the solver returns, after checking that state itself.
 *
 * <p>The methods mirror the {@code inverse} keys of a case file; each changes this builder and returns it.
 */
public final class InverseProblem {
    private final DiscreteMfgSystem system;
    private final ForwardSolver solver;
    private final Measurements densityData;
    private Optional<Tracks> tracks = Optional.empty();
    private final List<Unknown> unknowns = new ArrayList<>();
    private Measurements costData = Measurements.none();
    private Prior prior = Prior.ofAnyKernel();
    private @Nullable Weights weights;
    private boolean uncertainty;
    private Control forwardControl = Control.FORWARD;
    private Optional<State> start = Optional.empty();
    private boolean recoversCost = true;
    private double @Nullable [] checkpoint;
    private Consumer<Estimate> listener = estimate -> {};

    private InverseProblem(DiscreteMfgSystem system, ForwardSolver solver, Measurements densityData) {
        this.system = system;
        this.solver = solver;
        this.densityData = densityData;
    }

    /** The problem for a game whose own cost is never read: the search starts from the prior's mean. */
    public static InverseProblem of(DiscreteMfgSystem system, ForwardSolver solver, Measurements densityData) {
        return new InverseProblem(system, solver, densityData);
    }

    /** The same for the tracks of individuals. The error bars then take the individuals, and not their readings, to be independent. */
    public static InverseProblem ofTrajectories(
            DiscreteMfgSystem system, ForwardSolver solver, Trajectories trajectories) {
        InverseProblem problem = new InverseProblem(system, solver, trajectories.density());
        problem.tracks = Optional.of(trajectories.tracks());
        return problem;
    }

    /** Adds measurements of the cost itself. */
    public InverseProblem costData(Measurements costData) {
        this.costData = costData;
        return this;
    }

    /** Sets the prior; by default {@link Prior#ofAnyKernel}. */
    public InverseProblem prior(Prior prior) {
        this.prior = prior;
        return this;
    }

    /** Fixes the weights. By default they are chosen, with the prior's scales, by maximizing the evidence. */
    public InverseProblem weights(Weights weights) {
        this.weights = weights;
        return this;
    }

    /** Recovers a parameter too; its value in the game is never read. */
    public InverseProblem unknown(Unknown unknown) {
        if (!system.parameters().containsKey(unknown.name())) {
            throw new InvalidInputException(
                    "unknowns." + unknown.name(),
                    "is not among the model's parameters " + system.parameters().keySet());
        }
        unknowns.add(unknown);
        return this;
    }

    /** With false, the game's cost stands, and only the unknowns are fitted. */
    public InverseProblem recoverCost(boolean wanted) {
        recoversCost = wanted;
        return this;
    }

    /** Whether to compute error bars. */
    public InverseProblem uncertainty(boolean wanted) {
        uncertainty = wanted;
        return this;
    }

    /** Sets the control of every forward solve. */
    public InverseProblem forwardControl(Control control) {
        forwardControl = control;
        return this;
    }

    /** Sets where the first forward solve starts, by default at the solver's own start; later ones start from the one before. */
    public InverseProblem start(State start) {
        this.start = Optional.of(start);
        return this;
    }

    /** Goes on from an {@link Estimate#checkpoint()} of this same problem. */
    public InverseProblem resume(double[] checkpoint) {
        this.checkpoint = checkpoint.clone();
        return this;
    }

    /** Reports each iterate, on the thread that solves. */
    public InverseProblem onEstimate(Consumer<Estimate> listener) {
        this.listener = listener;
        return this;
    }

    /** The objective where the search starts, for an optimizer of your own; empty if the game cannot be solved there. */
    public Optional<LeastSquaresPoint> objective() {
        return inversion(new GaussNewton(), Control.INVERSE).origin();
    }

    /** The game, with its cost and parameters, at a point that came from {@link #objective}. */
    public static DiscreteMfgSystem gameAt(LeastSquaresPoint point) {
        if (point instanceof ObjectivePoint own) {
            return own.game;
        }
        throw new InvalidInputException("point", "did not come from an inverse problem's objective");
    }

    /** Solves by Gauss-Newton under {@link Control#INVERSE}. */
    public InverseResult solve() {
        return solve(new GaussNewton(), Control.INVERSE);
    }

    /**
     * Solves the problem.
     *
     * @throws InvalidInputException with the key at fault, if the data or the prior do not fit the game
     */
    public InverseResult solve(InverseOptimizer optimizer, Control control) {
        return inversion(optimizer, control).run(uncertainty, listener);
    }

    private Inversion inversion(InverseOptimizer optimizer, Control control) {
        Fit fit = new Fit(system, solver, forwardControl, densityData, tracks, costData, unknowns, recoversCost);
        return new Inversion(fit, new Tuner(fit, prior, weights, control), optimizer, control, start, checkpoint);
    }
}
