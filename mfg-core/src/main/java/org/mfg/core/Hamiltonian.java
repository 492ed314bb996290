package org.mfg.core;

import java.util.Map;

/**
 * A Hamiltonian {@code H = h(x, t, m, q)} with {@code q = |P(x, t) + Du|^2}, increasing in q. The scheme decides how q
 * is formed from differences, so every such Hamiltonian has a Godunov and a centered form.
 *
 * <p>Every array is a field. Different slices are evaluated at the same time on several threads, and the arrays are
 * reused after each call.
 */
@FunctionalInterface
public interface Hamiltonian {
    /**
     * This Hamiltonian on a layout, at these values of the model's named constants.
     *
     * @throws InvalidInputException with the name of the option at fault, if it does not fit them
     */
    Discrete on(Layout layout, Map<String, Double> parameters);

    /** A Hamiltonian on a layout. */
    @FunctionalInterface
    interface Discrete {
        /** Sets h and its derivatives in {@code out}, all zero on entry, at these values of q and m. */
        void evaluate(int slice, double[] square, double[] density, Values out);

        /** Adds one component of the shift P to {@code out}. */
        default void addShift(int slice, int axis, double[] out) {}
    }

    /** The fields that {@link Discrete#evaluate} fills. */
    interface Values {
        /** The value h. */
        double[] h();

        /** Its derivative in q. */
        double[] dq();

        /** Its second derivative in q; any finite number where q is 0. */
        double[] dqq();

        /** Its derivative in m. */
        double[] dm();

        /** Its mixed derivative in q and m. */
        double[] dqm();
    }
}
