package org.mfg.discretization.internal.linear;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.linear.ColouredRows.Pair;
import org.mfg.discretization.internal.stencil.GridLevel;

/**
 * The V-cycle of {@link MultigridPreconditioner} in single precision, on {@link FloatLines}. Relaxing by colours takes
 * about as many iterations as node by node, and vectorizes. Several threads may share it.
 */
final class FloatMultigrid {
    /** The weights in a deeper vacuum, and their products with a small residual, leave the range of single precision. */
    private static final double LEAST_DENSITY = 1e-18;

    /** Solid cells cost as much as free ones. */
    private static final double LEAST_FREE = 0.25;

    private static final int RED = 0;
    private static final int BLACK = 1;

    /** The coarsest level gets a sweep for so many of the finest one's nodes, which is a small share of the cycle. */
    private static final int NODES_A_SWEEP = 200;

    private static final int MOST_SWEEPS = 16;
    private static final int WORK = 2;

    final FloatLines lines;
    final ColouredRows rows;

    private final int sweeps;
    private final @Nullable FloatMultigrid coarser;

    /** {@link FaceWeights#share} of the red cells. */
    private final float[][] shares;

    /** Right-hand sides and corrections, for when this is a coarser level. */
    private final Pool<Pair> pairs;

    /** With room for the weights of this Jacobian, which are yet to be {@linkplain #set(PopulationJacobian, boolean, ObjIntConsumer) set}. */
    FloatMultigrid(PopulationJacobian jacobian, GridLevel grid) {
        this(
                grid,
                jacobian.slices().size(),
                jacobian.equations().rate(),
                Math.min(MOST_SWEEPS, 1 + grid.nodes / NODES_A_SWEEP));
    }

    private FloatMultigrid(GridLevel grid, int steps, double rate, int sweeps) {
        this.sweeps = sweeps;
        lines = new FloatLines(grid, steps, rate);
        rows = lines.rows;
        shares = new float[grid.coarser == null ? 0 : rows.groups][rows.length];
        pairs = new Pool<>(rows::pair);
        coarser = grid.coarser == null ? null : new FloatMultigrid(grid.coarser, steps, rate, sweeps);
    }

    /**
     * Whether it is a game in time whose grid and densities suit single precision. A toll, or a term that the weights leave
     * out, makes for long iterations, which suffer from the shorter cycles of flexible GMRES.
     */
    static boolean suits(Jacobian jacobian) {
        Grid grid = jacobian.layout().grid();
        return FloatGame.suitsGrid(jacobian)
                && grid.size() >= LEAST_FREE * grid.boxSize()
                && !jacobian.layout().has(Layout.Scalar.Kind.TOLL)
                && jacobian.populations().stream()
                        .flatMap(own -> own.slices().stream())
                        .allMatch(slice -> slice.isOnFaces() && Vectors.min(slice.density()) >= LEAST_DENSITY);
    }

    /** It shows the weights of each slice to {@code reader}, on any thread. */
    FloatMultigrid set(PopulationJacobian jacobian, boolean mirrored, ObjIntConsumer<FaceWeights> reader) {
        Pool<FaceWeights> rooms = new Pool<>(() -> FaceWeights.on(lines.grid, jacobian.isAdjoint()));
        jacobian.equations().forEachSlice((k, w) -> {
            FaceWeights room = rooms.take().set(jacobian, k, Tolls.NONE);
            FaceWeights weights = mirrored ? room.mirrored() : room;
            set(k, weights);
            reader.accept(weights, k);
            rooms.give(room);
        });
        fold();
        return this;
    }

    private void set(int k, FaceWeights weights) {
        lines.set(k, weights);
        if (coarser != null) {
            rows.put(RED, 1, weights.share(), 0, shares[k / rows.depth], rows.start(k));
            coarser.set(k, requireNonNull(weights.coarser()));
        }
    }

    private void fold() {
        lines.fold();
        if (coarser != null) {
            coarser.fold();
        }
    }

    void cycle(Pair rhs, Pair x) {
        for (int group = 0; group < rows.groups && rows.board.hasSeam; group++) {
            Arrays.fill(x.first()[group][BLACK], 0);
            Arrays.fill(x.second()[group][BLACK], 0);
        }
        lines.relax(RED, false, rhs, x);
        lines.relax(BLACK, true, rhs, x);
        if (coarser == null) {
            for (int half = 0; half < 2 * sweeps - 1; half++) {
                lines.relax(half % 2, true, rhs, x);
            }
            return;
        }
        correct(coarser, x);
        for (int sweep = 0; sweep < lines.grid.sweeps; sweep++) {
            lines.relax(BLACK, true, rhs, x);
            lines.relax(RED, true, rhs, x);
        }
    }

    /** But for a seam, only the red cells have a residual. The black ones are relaxed next, so only the red need the correction too. */
    private void correct(FloatMultigrid coarse, Pair x) {
        Pair rhs = coarse.pairs.take();
        Pair correction = coarse.pairs.take();
        long entries = (long) WORK * rows.length;
        Parallel.forEach(rows.groups, entries, group -> {
            float[][] room = lines.work.take();
            lines.residual(group, RED, x, room);
            for (int k = group * rows.depth; k < (group + 1) * rows.depth; k++) {
                restrict(k, RED, room[0], room[1], coarse.rows, rhs);
                restrict(k, BLACK, room[0], room[1], coarse.rows, rhs);
            }
            lines.work.give(room);
        });
        coarse.cycle(rhs, correction);
        Parallel.forEach(rows.steps, entries / rows.depth, k -> {
            prolong(k, RED, coarse.rows, correction, x);
            prolong(k, BLACK, coarse.rows, correction, x);
        });
        coarse.pairs.give(rhs);
        coarse.pairs.give(correction);
    }

    /** To the parents of one colour. */
    private void restrict(int k, int colour, float[] r, float[] s, ColouredRows coarse, Pair rhs) {
        int[] heirs = rows.board.heirs[colour];
        float[] share = shares[k / rows.depth];
        float[] parentR = rhs.first()[k / coarse.depth][colour];
        float[] parentS = rhs.second()[k / coarse.depth][colour];
        int start = rows.start(k);
        int parents = coarse.start(k);
        float part = 1f / lines.grid.children();
        Arrays.fill(parentR, parents, parents + coarse.board.length, 0);
        Arrays.fill(parentS, parents, parents + coarse.board.length, 0);
        for (int i = 0; i < heirs.length; i += 2) {
            int child = start + heirs[i];
            parentR[parents + heirs[i + 1]] += part * share[child] * r[child];
            parentS[parents + heirs[i + 1]] += part * s[child];
        }
    }

    private void prolong(int k, int colour, ColouredRows coarse, Pair correction, Pair x) {
        int[] heirs = rows.board.heirs[colour];
        float[] share = shares[k / rows.depth];
        float[] parentM = correction.first()[k / coarse.depth][colour];
        float[] parentU = correction.second()[k / coarse.depth][colour];
        float[] m = x.first()[k / rows.depth][RED];
        float[] u = x.second()[k / rows.depth][RED];
        int start = rows.start(k);
        int parents = coarse.start(k);
        for (int i = 0; i < heirs.length; i += 2) {
            int child = start + heirs[i];
            m[child] += share[child] * parentM[parents + heirs[i + 1]];
            u[child] += parentU[parents + heirs[i + 1]];
        }
    }
}
