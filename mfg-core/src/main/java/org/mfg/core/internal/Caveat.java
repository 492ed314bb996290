package org.mfg.core.internal;

import java.util.Optional;
import org.mfg.core.State;

/** A capability: to say where a solution of the discrete equations may not be what the user meant. */
@FunctionalInterface
public interface Caveat {
    Optional<String> of(State solution);
}
