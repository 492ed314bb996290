package org.mfg.core;

/** A {@linkplain DiscreteMfgSystem#level levelled} state with its residual. Immutable; its array is not to be changed. */
public final class Iterate {
    private final State state;
    private final double[] residual;
    private final double norm;

    private Iterate(State state, double[] residual, double norm) {
        this.state = state;
        this.residual = residual;
        this.norm = norm;
    }

    /** Levels {@code state} and evaluates the equations there. */
    public static Iterate at(DiscreteMfgSystem system, State state) {
        State levelled = system.level(state);
        double[] residual = system.residual(levelled);
        return new Iterate(levelled, residual, system.layout().residualNorm(residual));
    }

    /** The state. */
    public State state() {
        return state;
    }

    /** Its {@linkplain DiscreteMfgSystem#residual residual}. */
    public double[] residual() {
        return residual;
    }

    /** The {@linkplain Layout#residualNorm norm} of that residual. */
    public double norm() {
        return norm;
    }
}
