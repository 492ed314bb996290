package org.mfg.discretization.internal.linear;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.FloatSystem;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.linear.ColouredRows.Pair;
import org.mfg.discretization.internal.stencil.Checkerboard;
import org.mfg.discretization.internal.stencil.GridLevel;

/**
 * A Jacobian that its {@link FaceWeights} state in full, with its {@link FloatMultigrid}. Both sides of the system are
 * negated, so that the product is made of the smoother's loops. A vector has the {@link ColouredRows} of m, and then of u.
 */
final class ColouredJacobian implements FloatSystem {
    private final FloatMultigrid multigrid;
    private final ColouredRows rows;
    private final Checkerboard board;
    private final float rate;

    /** The weights of a node's own m and u in r and in s, but for those of the differences of u. */
    private final Pair inHjb;

    private final Pair inFokkerPlanck;

    private ColouredJacobian(PopulationJacobian own, GridLevel grid, boolean mirrored) {
        rate = (float) own.equations().rate();
        board = grid.board();
        multigrid = new FloatMultigrid(own, grid);
        rows = multigrid.rows;
        inHjb = rows.pair();
        inFokkerPlanck = rows.pair();
        multigrid.set(own, mirrored, this::setOwn);
    }

    /** The Jacobian or its mirrored transpose, each built when first asked for. */
    static Function<Boolean, FloatSystem> of(PopulationJacobian jacobian, GridLevel grid) {
        Map<Boolean, FloatSystem> built = new ConcurrentHashMap<>();
        boolean adjoint = jacobian.isAdjoint();
        return mirrored -> built.computeIfAbsent(
                mirrored && !adjoint, transposed -> new ColouredJacobian(jacobian, grid, transposed));
    }

    private void setOwn(FaceWeights weights, int k) {
        rows.put(k, weights.coupling(), inHjb.first());
        rows.put(k, weights.leaks().hjb(), inHjb.second());
        rows.put(k, weights.leaving(rate), inFokkerPlanck.first());
        rows.put(k, Vectors.plus(weights.shift(), 1, weights.leaks().stiffness()), inFokkerPlanck.second());
    }

    /** Of a Jacobian that its multigrid {@linkplain FloatMultigrid#suits suits}. The weights leave out a flux that falls with the density. */
    static boolean holds(Jacobian jacobian) {
        return jacobian.isOnFaces()
                && jacobian.populations().get(0).slices().stream()
                        .map(slice -> slice.response().carry())
                        .allMatch(carry -> carry == null || Vectors.min(carry) >= 0);
    }

    @Override
    public int rows() {
        return 4 * rows.groups;
    }

    @Override
    public int rowLength() {
        return rows.length;
    }

    @Override
    public void load(int row, double scale, double[] vector, float[] out) {
        for (int k = row / 2 * rows.depth; k < (row / 2 + 1) * rows.depth; k++) {
            rows.put(row % 2, -scale, vector, k * multigrid.lines.grid.nodes, out, rows.start(k));
        }
    }

    @Override
    public void add(int row, double[] x, double[] change, double[] out) {
        int[] nodes = board.nodes[row % 2];
        int[] cells = board.cells[row % 2];
        for (int k = row / 2 * rows.depth; k < (row / 2 + 1) * rows.depth; k++) {
            int first = k * multigrid.lines.grid.nodes;
            int start = rows.start(k);
            for (int i = 0; i < nodes.length; i++) {
                out[first + nodes[i]] = x[first + nodes[i]] + change[start + cells[i]];
            }
        }
    }

    @Override
    public void precondition(float[][] in, float[][] out) {
        multigrid.cycle(pair(in), pair(out));
    }

    @Override
    public void multiply(float[][] in, float[][] out) {
        Pair x = pair(in);
        Parallel.forEach(2 * rows.groups, rows.length, i -> apply(i / 2, i % 2, x, out[i], out[2 * rows.groups + i]));
    }

    private Pair pair(float[][] vector) {
        Pair pair = new Pair(new float[rows.groups][2][], new float[rows.groups][2][]);
        for (int i = 0; i < 2 * rows.groups; i++) {
            pair.first()[i / 2][i % 2] = vector[i];
            pair.second()[i / 2][i % 2] = vector[2 * rows.groups + i];
        }
        return pair;
    }

    /** By differences of u, which keep the digits that a fine grid's large weights would cancel. */
    private void apply(int group, int colour, Pair x, float[] r, float[] s) {
        float[][] room = multigrid.lines.work.take();
        float[] m = x.first()[group][colour];
        float[] u = x.second()[group][colour];
        float[] later = room[0];
        float[] earlier = room[1];
        for (int k = group * rows.depth; k < (group + 1) * rows.depth; k++) {
            later = rows.beside(k, k + 1, x.second(), colour, 0, board.length, room[0]);
            earlier = rows.beside(k, k - 1, x.first(), colour, 0, board.length, room[1]);
        }
        subtract(u, later, room[2]);
        own(room[2], inHjb.first()[group][colour], m, -1, inHjb.second()[group][colour], u, r);
        own(earlier, inFokkerPlanck.first()[group][colour], m, 1, inFokkerPlanck.second()[group][colour], u, s);
        for (int face = 0; face < multigrid.lines.grid.faces; face++) {
            float[] across = board.across(colour, face, x.first()[group], 0, rows.length, room[0]);
            subtract(board.across(colour, face, x.second()[group], 0, rows.length, room[1]), u, room[2]);
            multigrid.lines.addFace(face, group, colour, across, room[2], r, s, 0, rows.length);
        }
        multigrid.lines.work.give(room);
    }

    private void own(float[] inTime, float[] ofM, float[] m, float sign, float[] ofU, float[] u, float[] out) {
        float b = rate;
        for (int i = 0; i < out.length; i++) {
            out[i] = b * inTime[i] - ofM[i] * m[i] - sign * ofU[i] * u[i];
        }
    }

    private static void subtract(float[] a, float[] b, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] - b[i];
        }
    }
}
