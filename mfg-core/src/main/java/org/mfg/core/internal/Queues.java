package org.mfg.core.internal;

import org.mfg.core.State;

/** A capability of dimensionless games whose doors have a capacity. */
@FunctionalInterface
public interface Queues {
    /** With each toll at the value that just fills its door, to this share of the capacity. A toll that has no such value is kept. */
    State filled(State state, double tolerance);
}
