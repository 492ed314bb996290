package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import java.util.Optional;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Dissection;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.SparseLu;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;

/** The sparse LU of a Jacobian. It is exact but for couplings that are not sparse, and serves later Jacobians too. */
record DirectPreconditioner(Layout layout, SparseLu factors, double[] columnScale) implements Preconditioner {

    static Dissection order(Layout layout, int reach) {
        return Dissection.of(layout.plain(), 2 * layout.populations().size(), reach, scalars(layout));
    }

    private static int scalars(Layout layout) {
        return layout.unknowns() - 2 * layout.size();
    }

    /** Empty if the Jacobian is singular. */
    static Optional<DirectPreconditioner> of(Jacobian jacobian, Dissection order) {
        Layout layout = jacobian.layout();
        // In relative changes of the density, the rows in a vacuum are as well scaled as the rest.
        double[] scale = new double[layout.unknowns()];
        Arrays.fill(scale, 1);
        for (PopulationJacobian own : jacobian.populations()) {
            for (int k = 0; k < layout.slices(); k++) {
                Vectors.store(own.slices().get(k).density(), scale, layout.start(own.population(), k));
            }
        }
        SparseLu.Assembly matrix = new SparseLu.Assembly(order);
        jacobian.entries((i, j, value) -> matrix.add(i, j, value * scale[j]));
        return matrix.factor().map(factors -> new DirectPreconditioner(layout, factors, scale));
    }

    static double cost(Layout layout, int reach) {
        return Dissection.effort(layout.plain(), 2 * layout.populations().size(), reach, scalars(layout))
                .nanoseconds(layout.unknowns());
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        int size = layout.size();
        if (mirrored) {
            Vectors.multiply(columnScale, in, out);
            Vectors.scale(-1, out, size, 2 * size);
            factors.solve(out, out, true);
            Vectors.scale(-1, out, size, 2 * size);
        } else {
            factors.solve(in, out, false);
            Vectors.multiply(columnScale, out, out);
        }
    }
}
