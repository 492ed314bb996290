package org.mfg.core.internal;

import org.mfg.core.State;

/** A capability of dimensionless games with a coupling that may have a pole, such as a jam density. Beyond it lies another branch, which nobody means. */
@FunctionalInterface
public interface Poles {
    boolean lieBetween(State from, State to);
}
