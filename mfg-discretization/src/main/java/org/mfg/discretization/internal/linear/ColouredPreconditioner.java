package org.mfg.discretization.internal.linear;

import java.util.HashMap;
import java.util.Map;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.linear.ColouredRows.Pair;
import org.mfg.discretization.internal.stencil.GridLevel;

/** A {@link FloatMultigrid} for vectors in double precision, where a Jacobian has more to it than a {@link ColouredJacobian}. */
final class ColouredPreconditioner implements Preconditioner {
    private final PopulationJacobian jacobian;
    private final GridLevel grid;
    private final ColouredRows rows;
    private final Pair rhs;
    private final Pair x;
    private final Map<Boolean, FloatMultigrid> built = new HashMap<>();

    ColouredPreconditioner(PopulationJacobian jacobian, GridLevel grid) {
        this.jacobian = jacobian;
        this.grid = grid;
        rows = new ColouredRows(grid.board(), jacobian.slices().size());
        rhs = rows.pair();
        x = rows.pair();
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        FloatMultigrid multigrid = built.computeIfAbsent(
                mirrored && !jacobian.isAdjoint(),
                transposed -> new FloatMultigrid(jacobian, grid).set(jacobian, transposed, (weights, k) -> {}));
        // The vector may be of any size, and single precision has little range.
        double norm = Math.max(Vectors.norm(in), Double.MIN_NORMAL);
        int size = rows.steps * grid.nodes;
        Parallel.forEach(rows.steps, 2L * grid.nodes, k -> {
            rows.put(k, 1 / norm, in, k * grid.nodes, rhs.first());
            rows.put(k, 1 / norm, in, size + k * grid.nodes, rhs.second());
        });
        multigrid.cycle(rhs, x);
        Parallel.forEach(rows.steps, 2L * grid.nodes, k -> {
            rows.get(k, norm, x.first(), out, k * grid.nodes);
            rows.get(k, norm, x.second(), out, size + k * grid.nodes);
        });
    }
}
