package org.mfg.core;

import java.util.Map;

/**
 * One term of {@code f[m]}, the cost that the crowd puts on an agent. It acts on one slice at a time.
 *
 * <p>Every array is a field. Different slices are evaluated at the same time on several threads, and the arrays are
 * reused after each call: copy what must be kept.
 */
@FunctionalInterface
public interface Coupling {
    /**
     * This term on a layout, at these values of the model's named constants.
     *
     * @throws InvalidInputException with the name of the option at fault, if it does not fit them
     */
    Discrete on(Layout layout, Map<String, Double> parameters);

    /** A coupling on a layout. */
    interface Discrete {
        /** Adds {@code f[density]} to {@code out}. */
        void addValue(int slice, double[] density, double[] out);

        /** The derivative {@code f'[density]}. */
        Derivative derivative(int slice, double[] density);
    }

    /** The linear map {@code f'[m]}. The two hints only speed up linear solves, and never change an answer. */
    interface Derivative {
        /** Adds {@code f'[m] change} to {@code out}. */
        void addProduct(double[] change, double[] out);

        /** Adds {@code f'[m]^T weights} to {@code out}. */
        void addTransposedProduct(double[] weights, double[] out);

        /** A hint: the matrix entries that link a node to itself or to an adjacent node. */
        default void entries(Entries sink) {}

        /**
         * A hint for what {@link #entries} leaves out: the factor on a wave that the negative Laplacian multiplies by
         * {@code eigenvalue}.
         */
        default double symbol(double eigenvalue) {
            return 0;
        }
    }

    /** Receives the entries of a sparse matrix; repeated ones add up. */
    @FunctionalInterface
    interface Entries {
        /** Adds {@code value} at this place. */
        void add(int row, int column, double value);
    }
}
