package org.mfg.core;

import java.util.Arrays;
import java.util.Random;
import org.mfg.core.internal.Seeds;

/**
 * A density m, a value u and, in a stationary game, the constant lambda. The arrays follow a {@link Layout}. They are
 * shared rather than copied: nobody changes an array once it is in a state.
 */
public final class State {
    private final double[] density;
    private final double[] value;
    private final double lambda;

    private State(double[] density, double[] value, double lambda) {
        if (density.length != value.length) {
            throw new IllegalArgumentException(density.length + " densities, but " + value.length + " values");
        }
        this.density = density;
        this.value = value;
        this.lambda = lambda;
    }

    /** The state that takes over these arrays; {@code lambda} is 0 in a game in time. */
    public static State of(double[] density, double[] value, double lambda) {
        return new State(density, value, lambda);
    }

    /** A constant density and u = 0. */
    public static State uniform(Layout layout) {
        double[] density = new double[layout.size()];
        Arrays.fill(density, 1);
        return new State(layout.normalize(density), new double[layout.size()], 0);
    }

    /** Independent draws at every node: ln m from N(0, 1), scaled to mass 1, and u from N(0, 0.01). */
    public static State random(Layout layout, long seed) {
        Random random = Seeds.random(seed);
        double[] density = new double[layout.size()];
        double[] value = new double[layout.size()];
        for (int i = 0; i < density.length; i++) {
            density[i] = Math.exp(random.nextGaussian());
            value[i] = 0.1 * random.nextGaussian();
        }
        return new State(layout.normalize(density), value, 0);
    }

    /** The density, in mass per volume. Not to be changed. */
    public double[] density() {
        return density;
    }

    /** The value function. Not to be changed. */
    public double[] value() {
        return value;
    }

    /** The constant on the right of a stationary HJB equation; 0 in a game in time. */
    public double lambda() {
        return lambda;
    }

    /** This state plus {@code length} times a step {@code [dm; du; dlambda]} of {@link Layout#unknowns()} numbers. */
    public State plus(double length, double[] step) {
        int size = density.length;
        double[] m = new double[size];
        double[] u = new double[size];
        for (int i = 0; i < size; i++) {
            m[i] = density[i] + length * step[i];
            u[i] = value[i] + length * step[size + i];
        }
        return new State(m, u, step.length > 2 * size ? lambda + length * step[2 * size] : lambda);
    }
}
