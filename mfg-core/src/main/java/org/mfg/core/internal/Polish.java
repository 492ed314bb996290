package org.mfg.core.internal;

import java.util.Optional;
import org.mfg.core.State;

/** A capability of dimensionless games: to solve the HJB equation alone, which is cheap beside a step on both equations. */
public interface Polish {
    /** With values that fit its density to about this residual; empty if they were not found. */
    Optional<State> polish(State rough, double tolerance);

    /** Whether it pays near the solution too. Where only a coupling is off in a vacuum, it would hide that, and leave linear systems that are very hard to solve. */
    boolean helpsNear();
}
