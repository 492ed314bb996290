package org.mfg.core;

/** Watches an iteration, and may stop it. It is called on the thread that iterates. */
public interface Observer {
    /** Watches nothing. */
    Observer NONE = new Observer() {};

    /** A forward solver's iterate and its residual norm; iteration 0 is the start. */
    default void forwardStep(int iteration, State state, double residual) {}

    /** An optimizer's iterate; iteration 0 is the start. */
    default void inverseStep(int iteration, LeastSquaresPoint point) {}

    /** Whether to end after this iterate, with {@link Status#INTERRUPTED}. */
    default boolean stopRequested() {
        return false;
    }
}
