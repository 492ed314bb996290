package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.SparseLu;
import org.mfg.discretization.internal.jacobian.Blocks;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.stencil.GridLevel;

/**
 * One V-cycle for a stationary game, on the grids and the weights of {@link MultigridPreconditioner}. No time step makes
 * its equations regular, so the coarsest grid is solved exactly, and finds any lambda from the mass that is still missing.
 */
final class SteadyMultigrid implements Preconditioner {
    /** The most nodes of the coarsest grid. */
    private static final int COARSEST = 256;

    private static final int FEW = 1000;

    /** Of a whole solve that uses it. A game that is given less heap may still be solved by waves. */
    private static final double NODE_BYTES = 1600;

    private final FaceWeights weights;
    private final boolean withLambda;
    private final double unit;
    private final Map<Boolean, Cycle> cycles = new HashMap<>();

    SteadyMultigrid(PopulationJacobian jacobian, Tolls tolls, GridLevel grid) {
        weights = FaceWeights.on(grid, jacobian.isAdjoint()).set(jacobian, 0, tolls);
        withLambda = jacobian.hasLambda();
        unit = Blocks.unitEntry(jacobian.layout());
    }

    /** On a line, or on few nodes, an LU is as cheap. */
    static boolean suits(Layout layout) {
        return layout.isStationary()
                && layout.grid().dimension() > 1
                && layout.grid().size() > FEW
                && NODE_BYTES * layout.size() < Runtime.getRuntime().maxMemory();
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        int nodes = weights.grid().nodes;
        Cycle cycle = cycles.computeIfAbsent(mirrored, flip -> new Cycle(flip ? weights.mirrored() : weights));
        System.arraycopy(in, 0, cycle.rhs, 0, 2 * nodes);
        double lambda = cycle.run(withLambda ? nodes * unit * in[2 * nodes] : 0);
        System.arraycopy(cycle.x, 0, out, 0, 2 * nodes);
        if (withLambda) {
            Vectors.removeMean(out, nodes, 2 * nodes);
            out[2 * nodes] = lambda / unit;
        }
    }

    /** From one grid down. */
    private final class Cycle {
        final double[] rhs;
        final double[] x;
        private final GridLevel grid;
        private final SteadyLevel level;
        private final @Nullable Cycle coarser;
        private final Optional<SparseLu> factors;

        Cycle(FaceWeights own) {
            grid = own.grid();
            level = new SteadyLevel(own);
            rhs = new double[2 * grid.nodes + (withLambda ? 2 : 0)];
            x = new double[rhs.length];
            FaceWeights next = own.coarser();
            coarser = next != null && grid.nodes > COARSEST ? new Cycle(next) : null;
            factors = coarser == null ? level.factor(withLambda) : Optional.empty();
        }

        /** Sets x from the right-hand side and the sum that m should have, and returns lambda. */
        double run(double mass) {
            Arrays.fill(x, 0);
            if (coarser == null) {
                return solve(mass);
            }
            level.relax(rhs, 0, x);
            Arrays.fill(coarser.rhs, 0);
            level.restrict(rhs, x, coarser.rhs);
            double lambda = coarser.run((mass - Vectors.sum(x, 0, grid.nodes)) / grid.children());
            level.prolong(coarser.x, x);
            for (int sweep = 0; sweep < grid.sweeps; sweep++) {
                level.relax(rhs, lambda, x);
            }
            return lambda;
        }

        /** A singular matrix corrects nothing. */
        private double solve(double mass) {
            if (withLambda) {
                rhs[2 * grid.nodes] = mass;
            }
            factors.ifPresent(lu -> lu.solve(rhs, x, false));
            return withLambda ? x[2 * grid.nodes] : 0;
        }
    }
}
