package org.mfg.discretization.internal.linear;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.stencil.GridLevel;
import org.mfg.discretization.internal.stencil.SweepOrder;

/**
 * One V-cycle for a game in time, coarsened in space only. Gauss-Seidel over {@link TimeLines} goes with the flow
 * before the coarse correction, and against it afterward; the other way round can take ten times the iterations. It follows transport, vacuum, obstacles and local coupling all at
 * once, and is blind only to couplings between nodes.
 */
final class MultigridPreconditioner implements Preconditioner {
    /** The nodes moved between slices and lines at a time: two cache lines. */
    private static final int TILE = 16;

    /** The slices moved into lines at a time: half a cache line. */
    private static final int SLICES = 4;

    private static final int COARSEST_SWEEPS = 4;
    private static final int WORK = 8;

    private final GridLevel grid;
    private final int steps;
    private final TimeLines lines;
    private final SweepOrder order;

    /** {@link FaceWeights#share} of each node and step. */
    private final double[][] shares;

    private final @Nullable MultigridPreconditioner coarser;
    private final TimeLines.Pair rhs;
    private final TimeLines.Pair x;

    static Preconditioner of(PopulationJacobian jacobian, Tolls tolls, GridLevel grid) {
        return new MultigridPreconditioner(jacobian, tolls, grid, true);
    }

    /** The two sweeps alone. Where fast transport runs along the rough edge of a vacuum, coarse corrections do harm. */
    static Preconditioner smoother(PopulationJacobian jacobian, Tolls tolls, GridLevel grid) {
        return new MultigridPreconditioner(jacobian, tolls, grid, false);
    }

    private MultigridPreconditioner(PopulationJacobian jacobian, Tolls tolls, GridLevel grid, boolean coarse) {
        this(grid, jacobian.slices().size(), jacobian.equations().rate(), jacobian.isAdjoint(), coarse);
        Pool<FaceWeights> rooms = new Pool<>(() -> FaceWeights.on(grid, jacobian.isAdjoint()));
        Parallel.forRanges(steps, SLICES, (long) WORK * grid.nodes, (from, to) -> {
            List<FaceWeights> slices = IntStream.range(from, to)
                    .mapToObj(k -> rooms.take().set(jacobian, k, tolls))
                    .toList();
            set(from, slices);
            slices.forEach(rooms::give);
        });
        for (MultigridPreconditioner level = this; level != null; level = level.coarser) {
            level.order.follow(level.lines.outflow());
            level.lines.fold();
        }
    }

    private MultigridPreconditioner(GridLevel grid, int steps, double rate, boolean adjoint, boolean coarse) {
        this.grid = grid;
        this.steps = steps;
        lines = new TimeLines(grid, steps, rate, adjoint);
        order = new SweepOrder(grid);
        coarser = grid.coarser == null || !coarse
                ? null
                : new MultigridPreconditioner(grid.coarser, steps, rate, adjoint, true);
        shares = new double[coarser == null ? 0 : grid.nodes][steps];
        rhs = new TimeLines.Pair(grid.nodes, steps);
        x = new TimeLines.Pair(grid.nodes, steps);
    }

    /** Sets this level and the coarser ones on the slices from {@code first} on. */
    private void set(int first, List<FaceWeights> slices) {
        lines.set(first, slices);
        if (coarser != null) {
            TimeLines.transpose(first, slices, FaceWeights::share, shares, 0, 1);
            coarser.set(
                    first,
                    slices.stream()
                            .map(weights -> requireNonNull(weights.coarser()))
                            .toList());
        }
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        int size = steps * grid.nodes;
        Parallel.forRanges(grid.nodes, TILE, 2L * steps, (from, to) -> {
            for (int node = from; node < to; node++) {
                gather(in, node, rhs.first()[node]);
                gather(in, size + node, rhs.second()[node]);
            }
        });
        cycle(mirrored);
        Parallel.forRanges(grid.nodes, TILE, 2L * steps, (from, to) -> {
            for (int node = from; node < to; node++) {
                scatter(x.first()[node], out, node);
                scatter(x.second()[node], out, size + node);
            }
        });
    }

    private void gather(double[] slices, int start, double[] line) {
        for (int k = 0; k < line.length; k++) {
            line[k] = slices[start + k * grid.nodes];
        }
    }

    private void scatter(double[] line, double[] slices, int start) {
        for (int k = 0; k < line.length; k++) {
            slices[start + k * grid.nodes] = line[k];
        }
    }

    private void cycle(boolean mirrored) {
        sweep(true, mirrored);
        if (coarser != null) {
            restrict(coarser.rhs, mirrored);
            coarser.cycle(mirrored);
            prolong(coarser.x);
        }
        for (int i = 0; i < (grid.coarser == null ? COARSEST_SWEEPS : grid.sweeps); i++) {
            sweep(false, mirrored);
        }
    }

    /** The {@code first} sweep starts from zero, so only the earlier neighbours count. The others go backward. */
    private void sweep(boolean first, boolean mirrored) {
        for (int turn = 0; turn < 2; turn++) {
            grid.forEachStrip(first ? turn : 1 - turn, WORK * steps, (from, to) -> {
                double[] r = new double[steps];
                double[] s = new double[steps];
                for (int i = 0; i < to - from; i++) {
                    int node = order.nodes[first ? from + i : to - 1 - i];
                    Vectors.load(rhs.first()[node], 0, r);
                    Vectors.load(rhs.second()[node], 0, s);
                    lines.addNeighbours(
                            node,
                            first ? order.earlier[node] : order.earlier[node] | order.later[node],
                            x,
                            r,
                            s,
                            mirrored);
                    lines.solve(node, r, s, x, mirrored);
                }
            });
        }
    }

    /** After the first sweep, the residual is what the later neighbours contribute. */
    private void restrict(TimeLines.Pair coarse, boolean mirrored) {
        for (int parent = 0; parent < coarse.first().length; parent++) {
            Arrays.fill(coarse.first()[parent], 0);
            Arrays.fill(coarse.second()[parent], 0);
        }
        double part = 1.0 / grid.children();
        grid.forEachStrip(WORK * steps, (from, to) -> {
            double[] r = new double[steps];
            double[] s = new double[steps];
            for (int node = from; node < to; node++) {
                lines.addNeighbours(node, order.later[node], x, r, s, mirrored);
                int parent = grid.parent[node];
                handDown(part, shares[node], r, s, coarse.first()[parent], coarse.second()[parent]);
            }
        });
    }

    /** It also clears r and s for the next node. */
    private static void handDown(
            double part, double[] share, double[] r, double[] s, double[] parentR, double[] parentS) {
        for (int k = 0; k < r.length; k++) {
            parentR[k] += part * share[k] * r[k];
            parentS[k] += part * s[k];
            r[k] = 0;
            s[k] = 0;
        }
    }

    private void prolong(TimeLines.Pair coarse) {
        grid.forEachStrip(2 * steps, (from, to) -> {
            for (int node = from; node < to; node++) {
                int parent = grid.parent[node];
                correct(
                        shares[node],
                        coarse.first()[parent],
                        coarse.second()[parent],
                        x.first()[node],
                        x.second()[node]);
            }
        });
    }

    private static void correct(double[] share, double[] parentM, double[] parentU, double[] m, double[] u) {
        for (int k = 0; k < m.length; k++) {
            m[k] += share[k] * parentM[k];
            u[k] += parentU[k];
        }
    }
}
