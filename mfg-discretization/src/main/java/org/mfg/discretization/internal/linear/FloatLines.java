package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.discretization.internal.linear.ColouredRows.Pair;
import org.mfg.discretization.internal.stencil.Checkerboard;
import org.mfg.discretization.internal.stencil.GridLevel;

/** {@link TimeLines} in single precision, for all nodes of one colour at once. */
final class FloatLines {
    private static final int WORK = 2;

    final GridLevel grid;
    final ColouredRows rows;

    /** Four rows for one thread. */
    final Pool<float[][]> work;

    private final Checkerboard board;
    private final float b;

    /** For each face, the fields that weigh the u across it in r, and the m and u across it in s. */
    private final float[][][][] outward;

    private final float[][][][] inward;
    private final float[][][][] stiffness;

    /** The fields of {@link FaceWeights#diagonal}, until {@link #fold} makes them the weights of r and s in m, and then in u. */
    private final float[][][][] block;

    FloatLines(GridLevel grid, int steps, double rate) {
        this.grid = grid;
        board = grid.board();
        rows = new ColouredRows(board, steps);
        b = (float) rate;
        work = new Pool<>(() -> new float[4][rows.length]);
        outward = fields(grid.faces);
        inward = fields(grid.faces);
        stiffness = fields(grid.faces);
        block = fields(4);
    }

    private float[][][][] fields(int count) {
        return new float[count][rows.groups][2][rows.length];
    }

    void set(int k, FaceWeights weights) {
        double[] arriving = new double[grid.nodes];
        for (int face = 0; face < grid.faces; face++) {
            pull(grid.across[face], weights.carried()[face ^ 1], arriving);
            rows.put(k, weights.hjb()[face], outward[face]);
            rows.put(k, arriving, inward[face]);
            rows.put(k, weights.stiffness()[face], stiffness[face]);
        }
        double[][] diagonal = weights.diagonal(b);
        for (int entry = 0; entry < block.length; entry++) {
            rows.put(k, diagonal[entry], block[entry]);
        }
    }

    private static void pull(int[] across, double[] field, double[] out) {
        for (int node = 0; node < out.length; node++) {
            out[node] = across[node] == node ? 0 : field[across[node]];
        }
    }

    /** Once all slices are set. */
    void fold() {
        Parallel.forEach(2, (long) WORK * rows.steps * board.length, colour -> {
            double[] later = new double[board.length];
            for (int k = rows.steps - 1; k >= 0; k--) {
                invert(k, colour, later);
            }
        });
    }

    private void invert(int k, int colour, double[] later) {
        float[] coupling = block[0][k / rows.depth][colour];
        float[] a = block[1][k / rows.depth][colour];
        float[] f = block[2][k / rows.depth][colour];
        float[] e = block[3][k / rows.depth][colour];
        int start = rows.start(k);
        for (int cell : board.cells[colour]) {
            int i = start + cell;
            double c = FaceWeights.positive(coupling[i]) + (double) b * b * later[cell];
            double inverse = 1 / (c * e[i] + (double) a[i] * f[i]);
            later[cell] = c * inverse;
            coupling[i] = (float) (e[i] * inverse);
            a[i] = (float) (a[i] * inverse);
            f[i] = (float) (f[i] * inverse);
            e[i] = (float) later[cell];
        }
    }

    /** Solves for one colour of x, given its neighbours; or, if they do not {@code count}, as if those were zero. */
    void relax(int colour, boolean count, Pair rhs, Pair x) {
        // Across a seam, one chunk would read what another writes.
        int chunks = board.hasSeam || board.length <= ColouredRows.CELLS / 2
                ? 1
                : 2 * (1 + board.length / (2 * ColouredRows.CELLS));
        Parallel.forRanges(board.length, (board.length + chunks - 1) / chunks, (long) WORK * rows.steps, (from, to) -> {
            float[][] room = work.take();
            int end = rows.length - board.length + to;
            for (int group = rows.groups - 1; group >= 0; group--) {
                float[] r = rhs.first()[group][colour];
                float[] s = rhs.second()[group][colour];
                if (count) {
                    System.arraycopy(r, from, room[0], from, end - from);
                    System.arraycopy(s, from, room[1], from, end - from);
                    addNeighbours(group, colour, x, room, from, end);
                }
                backward(group, colour, count ? room[0] : r, count ? room[1] : s, x, room[2], from, to);
            }
            for (int k = 1; k < rows.steps; k++) {
                forward(k, colour, x, room[2], from, to);
            }
            work.give(room);
        });
    }

    /** Sets the first two rows of {@code room} to what the neighbours of one colour leave of its equations, once those held without them. */
    void residual(int group, int colour, Pair x, float[][] room) {
        Arrays.fill(room[0], 0);
        Arrays.fill(room[1], 0);
        addNeighbours(group, colour, x, room, 0, rows.length);
    }

    private void addNeighbours(int group, int colour, Pair x, float[][] room, int from, int to) {
        for (int face = 0; face < grid.faces; face++) {
            float[] m = board.across(colour, face, x.first()[group], from, to, room[2]);
            float[] u = board.across(colour, face, x.second()[group], from, to, room[3]);
            addFace(face, group, colour, m, u, room[0], room[1], from, to);
        }
    }

    /** Moves what the m and u across a face contribute to the right-hand sides r and s. */
    void addFace(int face, int group, int colour, float[] m, float[] u, float[] r, float[] s, int from, int to) {
        float[] out = outward[face][group][colour];
        float[] in = inward[face][group][colour];
        float[] stiff = stiffness[face][group][colour];
        for (int i = from; i < to; i++) {
            float value = u[i];
            r[i] -= out[i] * value;
            s[i] = s[i] + in[i] * m[i] + stiff[i] * value;
        }
    }

    /** Sets x to what r and s would give without the density of the slice before. Only u waits for the slice after. */
    private void backward(int group, int colour, float[] r, float[] s, Pair x, float[] room, int from, int to) {
        float[] later = room;
        float[] u = x.second()[group][colour];
        for (int k = (group + 1) * rows.depth - 1; k >= group * rows.depth; k--) {
            later = rows.beside(k, k + 1, x.second(), colour, from, to, room);
            int start = rows.start(k);
            combine(-1, block[2][group][colour], r, later, block[3][group][colour], s, u, start + from, start + to);
        }
        float[] m = x.first()[group][colour];
        combine(
                1,
                block[0][group][colour],
                r,
                later,
                block[1][group][colour],
                s,
                m,
                from,
                rows.length - board.length + to);
    }

    private void combine(
            float sign, float[] ofR, float[] r, float[] later, float[] ofS, float[] s, float[] out, int from, int to) {
        float rate = b;
        for (int i = from; i < to; i++) {
            out[i] = ofS[i] * s[i] - sign * ofR[i] * (rate * later[i] - r[i]);
        }
    }

    private void forward(int k, int colour, Pair x, float[] room, int from, int to) {
        int group = k / rows.depth;
        float[] earlier = rows.beside(k, k - 1, x.first(), colour, from, to, room);
        float[] mFromS = block[1][group][colour];
        float[] uFromS = block[3][group][colour];
        float[] m = x.first()[group][colour];
        float[] u = x.second()[group][colour];
        float minusRate = -b;
        int end = rows.start(k) + to;
        for (int i = rows.start(k) + from; i < end; i++) {
            float source = minusRate * earlier[i];
            m[i] -= mFromS[i] * source;
            u[i] -= uFromS[i] * source;
        }
    }
}
