package org.mfg.core;

import java.util.Optional;

/**
 * Solves a game. An implementation keeps nothing between calls, and usually hands one step to {@link ForwardLoop}.
 * Failure is a result, not an exception.
 */
public interface ForwardSolver {
    /** Iterates from {@code start}, whose density is positive and of mass 1 on every slice. */
    ForwardResult solve(DiscreteMfgSystem system, State start, Control control);

    /** Solves from the uniform start under {@link Control#FORWARD}. */
    default ForwardResult solve(DiscreteMfgSystem system) {
        return solve(system, State.uniform(system.layout()), Control.FORWARD);
    }

    /** Why this solver cannot take the game, and which will; empty if it can. Asked before any work starts. */
    default Optional<String> refusal(DiscreteMfgSystem system) {
        return Optional.empty();
    }
}
