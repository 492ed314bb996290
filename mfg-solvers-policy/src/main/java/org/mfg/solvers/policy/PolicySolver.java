package org.mfg.solvers.policy;

import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Iterate;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;
import org.mfg.core.Status;

/**
 * Policy iteration (Cacace, Camilli and Goffi): for a frozen policy it solves the Fokker-Planck equation and then the
 * linear HJB equation, and improves the policy. It never forms the coupled Jacobian, so strong coupling slows it;
 * damping and Anderson acceleration make up for much of that. Immutable.
 */
public final class PolicySolver implements ForwardSolver {
    private static final int MOST_MEMORY = 500;

    private final double damping;
    private final int memory;

    /** Full steps for as long as they work, and a memory of 40. */
    public PolicySolver() {
        this(1, 40);
    }

    private PolicySolver(double damping, int memory) {
        if (!(damping > 0 && damping <= 1)) {
            throw new InvalidInputException("damping", "must be above 0 and at most 1");
        }
        if (memory < 0 || memory > MOST_MEMORY) {
            throw new InvalidInputException("memory", "must be from 0 to " + MOST_MEMORY);
        }
        this.damping = damping;
        this.memory = memory;
    }

    /** A copy that takes at most this share of each update. */
    public PolicySolver withDamping(double damping) {
        return new PolicySolver(damping, memory);
    }

    /** A copy whose acceleration uses this many earlier policies; 0 turns it off. */
    public PolicySolver withMemory(int memory) {
        return new PolicySolver(damping, memory);
    }

    @Override
    public Optional<String> refusal(DiscreteMfgSystem system) {
        return system.capability(PolicyEvaluation.class)
                .map(PolicyEvaluation::limitation)
                .orElse(Optional.of("this system cannot evaluate a frozen policy"))
                .map(why -> "policy iteration cannot solve this game: " + why + "; use the solver hrf");
    }

    @Override
    public ForwardResult solve(DiscreteMfgSystem system, State start, Control control) {
        Optional<String> refusal = refusal(system);
        if (refusal.isPresent()) {
            Iterate at = Iterate.at(system, start);
            return new ForwardResult(at.state(), Status.NOT_CONVERGED, refusal.get(), 0, at.norm());
        }
        return ForwardLoop.runPure(system, start, control, (pure, target) -> new PolicyStep(pure, damping, memory));
    }

    /** In the paper's kind of game, the sharp policy of a coarser grid can set this iteration swinging. */
    @Override
    public State start(DiscreteMfgSystem system, Control control) {
        return system.dimensionless().layout().isPlain() ? system.start() : ForwardSolver.super.start(system, control);
    }

    @Override
    public boolean readsLayout() {
        return true;
    }
}
