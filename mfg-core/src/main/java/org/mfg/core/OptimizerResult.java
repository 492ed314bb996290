package org.mfg.core;

/** Where an {@link InverseOptimizer} ended, and why. Immutable. */
public final class OptimizerResult {
    private final LeastSquaresPoint point;
    private final Status status;
    private final String reason;
    private final int iterations;

    /** An optimizer's account. */
    public OptimizerResult(LeastSquaresPoint point, Status status, String reason, int iterations) {
        this.point = point;
        this.status = status;
        this.reason = reason;
        this.iterations = iterations;
    }

    /** The last iterate: the minimum if converged. */
    public LeastSquaresPoint point() {
        return point;
    }

    /** How it ended. */
    public Status status() {
        return status;
    }

    /** Why it ended, with a remedy if it failed. */
    public String reason() {
        return reason;
    }

    /** The steps taken. */
    public int iterations() {
        return iterations;
    }
}
