package org.mfg.core.internal;

import java.util.Optional;
import org.mfg.core.State;

/** A capability of dimensionless games: to solve the HJB equation alone, which is cheap since it runs one way in time. */
@FunctionalInterface
public interface Polish {
    /** With the values that roughly fit its density; empty if they were not found. */
    Optional<State> polish(State rough);
}
