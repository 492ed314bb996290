package org.mfg.discretization.internal.linear;

import java.util.function.Function;
import org.mfg.discretization.internal.algebra.FloatSystem;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.Preconditioner;

/** What one method has built for one Jacobian, and how GMRES iterates with it. */
interface Iteration {
    /** The {@code matrix} is the Jacobian, or its {@code mirrored} transpose. */
    Gmres.Outcome improve(
            Gmres gmres, Gmres.Operator matrix, boolean mirrored, double[] rhs, double[] x, Gmres.Budget budget);

    /** Whether it holds the Jacobian once more, in single precision. */
    boolean inFloats();

    /** With the matrix in double precision, on one thread. */
    record Preconditioned(Preconditioner preconditioner, boolean inFloats) implements Iteration {
        @Override
        public Gmres.Outcome improve(
                Gmres gmres, Gmres.Operator matrix, boolean mirrored, double[] rhs, double[] x, Gmres.Budget budget) {
            Gmres.Operator inverse = (in, out) -> preconditioner.apply(in, out, mirrored);
            return inFloats
                    ? gmres.improveFlexibly(matrix, inverse, rhs, x, budget)
                    : gmres.improve(matrix, inverse, rhs, x, budget);
        }
    }

    /** With whole cycles in single precision, on a system that is mirrored or not. Threads may share it. */
    record OnCopy(Function<Boolean, FloatSystem> system) implements Iteration {
        @Override
        public Gmres.Outcome improve(
                Gmres gmres, Gmres.Operator matrix, boolean mirrored, double[] rhs, double[] x, Gmres.Budget budget) {
            return gmres.improve(matrix, system.apply(mirrored), rhs, x, budget);
        }

        @Override
        public boolean inFloats() {
            return true;
        }
    }
}
