package org.mfg.core;

import org.mfg.core.internal.Vectors;

/**
 * The sizes that a game's own data give to its quantities. They change with the units as those quantities do, so a
 * quantity over its scale is a pure number that is the same in all units. Immutable.
 */
public final class Scales {
    /** Of a game that is already in pure numbers. */
    public static final Scales ONE = new Scales(1, 1, 1, new double[0], new double[0]);

    private final double density;
    private final double time;
    private final double cost;

    private final double[] scalars;
    private final double[] equations;

    private Scales(double density, double time, double cost, double[] scalars, double[] equations) {
        this.scalars = scalars;
        this.equations = equations;
        this.density = density;
        this.time = time;
        this.cost = cost;
    }

    /** Three positive sizes. */
    public static Scales of(double density, double time, double cost) {
        return new Scales(
                InvalidInputException.requirePositive("density", density),
                InvalidInputException.requirePositive("time", time),
                InvalidInputException.requirePositive("cost", cost),
                new double[0],
                new double[0]);
    }

    /** A copy with the sizes of each of a layout's {@linkplain Layout#scalars scalars}, and of their equations. */
    public Scales withScalars(double[] sizes, double[] equations) {
        return new Scales(density, time, cost, sizes.clone(), equations.clone());
    }

    /** Of one of the scalars; that of the cost unless given. */
    public double scalar(int index) {
        return index < scalars.length ? scalars[index] : cost;
    }

    /** Of that scalar's equation; 1 unless given. */
    public double equation(int index) {
        return index < equations.length ? equations[index] : 1;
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
        // Unlike a reciprocal, division leaves a u that has once been there and back as it is.
        double[] value = state.value();
        return State.of(
                times(1 / density, state.density()),
                cost * time == 1 ? value : Vectors.over(value, cost * time),
                scaled(state.scalars(), true));
    }

    /** The inverse of {@link #toPure}. */
    public State fromPure(State state) {
        return State.of(
                times(density, state.density()), times(cost * time, state.value()), scaled(state.scalars(), false));
    }

    private double[] scaled(double[] given, boolean inverse) {
        double[] z = given.clone();
        for (int i = 0; i < z.length; i++) {
            double size = scalar((int) ((long) i * scalars.length / z.length));
            z[i] *= inverse ? 1 / size : size;
        }
        return z;
    }

    private static double[] times(double factor, double[] field) {
        return factor == 1 ? field : Vectors.times(factor, field);
    }
}
