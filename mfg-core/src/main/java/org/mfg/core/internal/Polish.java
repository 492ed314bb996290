package org.mfg.core.internal;

import org.mfg.core.State;

/** A capability of dimensionless games: to solve the HJB equation alone, which is cheap since it runs one way in time. */
@FunctionalInterface
public interface Polish {
    /** With the values that roughly fit its density; or as it is, if those leave a larger residual. */
    State polish(State rough);
}
