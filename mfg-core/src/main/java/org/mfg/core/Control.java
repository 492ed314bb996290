package org.mfg.core;

/** When a solver or an optimizer stops, and who watches it. Immutable. */
public final class Control {
    /** For forward solvers: a residual norm of 1e-9 within 500 iterations. */
    public static final Control FORWARD = new Control(1e-9, 500, Observer.NONE);

    /** For optimizers: an objective within 1e-6 of its minimum, in 10,000 iterations. */
    public static final Control INVERSE = new Control(1e-6, 10_000, Observer.NONE);

    private final double tolerance;
    private final int maxIterations;
    private final Observer observer;

    private Control(double tolerance, int maxIterations, Observer observer) {
        if (maxIterations < 0) {
            throw new InvalidInputException("max-iterations", "must not be negative");
        }
        this.tolerance = InvalidInputException.requirePositive("tolerance", tolerance);
        this.maxIterations = maxIterations;
        this.observer = observer;
    }

    /** A copy with this tolerance. */
    public Control withTolerance(double tolerance) {
        return new Control(tolerance, maxIterations, observer);
    }

    /** A copy with this budget of iterations. */
    public Control withMaxIterations(int maxIterations) {
        return new Control(tolerance, maxIterations, observer);
    }

    /** A copy with this observer. */
    public Control withObserver(Observer observer) {
        return new Control(tolerance, maxIterations, observer);
    }

    /** The residual norm to reach, or the objective's distance from its minimum (relative where it exceeds 1). */
    public double tolerance() {
        return tolerance;
    }

    /** The most iterations allowed. */
    public int maxIterations() {
        return maxIterations;
    }

    /** Who watches. */
    public Observer observer() {
        return observer;
    }
}
