package org.mfg.core.internal;

import java.util.Optional;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.State;

/** A capability of games whose scales rest on guesses and probes, which a solution can prove far too large. */
public interface Rescaling {
    /** The same game in the scales of this solution, if they judge some equation far more strictly. */
    Optional<DiscreteMfgSystem> to(State solution);

    /** Why a state that passes in these scales is no solution, if it is none. */
    Optional<String> hiddenMiss(State solution);

    /** The game in whose scales a solver's loop ends at this solution. */
    static DiscreteMfgSystem last(DiscreteMfgSystem system, State solution) {
        return system.capability(Rescaling.class)
                .flatMap(rescaling -> rescaling.to(solution))
                .map(stricter -> last(stricter, solution))
                .orElse(system);
    }
}
