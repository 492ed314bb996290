package org.mfg.core.internal;

import java.util.Optional;
import org.mfg.core.State;

/** A capability of dimensionless games in which a price or a stationary discount acts beside a crowd, so that the flow has no guarantee. */
@FunctionalInterface
public interface Beliefs {
    /** What agents do who expect this state's density and scalars; empty if that was not found. */
    Optional<State> answer(State belief);
}
