package org.mfg.core;

/** When a solver or an optimizer stops, and who watches it. Immutable. */
public final class Control {
    /** For forward solvers: a residual of 1e-9 of the game's own {@link Scales}, within 500 iterations. */
    public static final Control FORWARD = new Control(1e-9, true, 500, Observer.NONE);

    /** For optimizers: an objective within 1e-6 of its minimum, in 10,000 iterations. */
    public static final Control INVERSE = new Control(1e-6, false, 10_000, Observer.NONE);

    private final double tolerance;
    private final boolean relative;
    private final int maxIterations;
    private final Observer observer;

    private Control(double tolerance, boolean relative, int maxIterations, Observer observer) {
        if (maxIterations < 0) {
            throw new InvalidInputException("max-iterations", "must not be negative");
        }
        this.tolerance = InvalidInputException.requirePositive("tolerance", tolerance);
        this.relative = relative;
        this.maxIterations = maxIterations;
        this.observer = observer;
    }

    /** A copy with this tolerance; a forward solver meets it in the game's units. */
    public Control withTolerance(double tolerance) {
        return new Control(tolerance, false, maxIterations, observer);
    }

    /** A copy with this budget of iterations. */
    public Control withMaxIterations(int maxIterations) {
        return new Control(tolerance, relative, maxIterations, observer);
    }

    /** A copy with this observer. */
    public Control withObserver(Observer observer) {
        return new Control(tolerance, relative, maxIterations, observer);
    }

    /** The residual norm to reach, or the objective's distance from its minimum (relative where it exceeds 1). */
    public double tolerance() {
        return tolerance;
    }

    /** Whether the tolerance is relative to the game's {@link Scales}, as it is until one is given. */
    public boolean isRelative() {
        return relative;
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
