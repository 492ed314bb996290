package org.mfg.core;

/** How an iteration ended. */
public enum Status {
    /** The tolerance was met. */
    CONVERGED,
    /** It ran out of iterations or could not go on. */
    NOT_CONVERGED,
    /** Its {@link Observer} asked it to stop. */
    INTERRUPTED
}
