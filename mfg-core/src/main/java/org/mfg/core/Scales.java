package org.mfg.core;

import org.mfg.core.internal.Vectors;

/**
 * The sizes that a game's own data give to its quantities. They change with the units as those quantities do, so a
 * quantity over its scale is a pure number that is the same in all units. Immutable.
 */
public final class Scales {
    /** Of a game that is already in pure numbers. */
    public static final Scales ONE = new Scales(1, 1, 1);

    private final double density;
    private final double time;
    private final double cost;

    private Scales(double density, double time, double cost) {
        this.density = density;
        this.time = time;
        this.cost = cost;
    }

    /** Three positive sizes. */
    public static Scales of(double density, double time, double cost) {
        return new Scales(
                InvalidInputException.requirePositive("density", density),
                InvalidInputException.requirePositive("time", time),
                InvalidInputException.requirePositive("cost", cost));
    }

    /** Of m. The Fokker-Planck residual has this scale over that of time. */
    public double density() {
        return density;
    }

    /** The time in which the crowd can change. The scale of u is this times that of the cost. */
    public double time() {
        return time;
    }

    /** Of V, f, H, lambda and the HJB residual. */
    public double cost() {
        return cost;
    }

    /** A state of the game as one of its {@linkplain DiscreteMfgSystem#dimensionless dimensionless} form. */
    public State toPure(State state) {
        return times(state, 1 / density, 1 / (cost * time), 1 / cost);
    }

    /** The inverse of {@link #toPure}. */
    public State fromPure(State state) {
        return times(state, density, cost * time, cost);
    }

    private static State times(State state, double m, double u, double lambda) {
        return State.of(Vectors.times(m, state.density()), Vectors.times(u, state.value()), lambda * state.lambda());
    }
}
