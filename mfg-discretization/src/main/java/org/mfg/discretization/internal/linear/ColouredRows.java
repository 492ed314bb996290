package org.mfg.discretization.internal.linear;

import org.mfg.discretization.internal.stencil.Checkerboard;

/**
 * The place of each slice in rows of single precision. A row holds one colour of a {@link Checkerboard}, on as many
 * slices as make it long enough to repay a vectorized loop. A <em>field</em> is indexed by the group of slices and then
 * by colour.
 */
final class ColouredRows {
    /** About the most cells in a row of several slices. A few such rows stay in the first cache. */
    static final int CELLS = 1200;

    final Checkerboard board;
    final int steps;

    /** The slices in a row. */
    final int depth;

    final int groups;
    final int length;

    private final float[] none;

    /** The fields m and u, or r and s. */
    record Pair(float[][][] first, float[][][] second) {}

    ColouredRows(Checkerboard board, int steps) {
        this.board = board;
        this.steps = steps;
        int slices = Math.max(1, Math.min(steps, CELLS / board.length));
        while (steps % slices != 0) {
            slices--;
        }
        depth = slices;
        groups = steps / depth;
        length = depth * board.length;
        none = new float[length];
    }

    float[][][] field() {
        return new float[groups][2][length];
    }

    Pair pair() {
        return new Pair(field(), field());
    }

    /** Of slice k in its rows. */
    int start(int k) {
        return k % depth * board.length;
    }

    /** Sets slice k of a field to the values at the nodes. */
    void put(int k, double[] values, float[][][] field) {
        put(k, 1, values, 0, field);
    }

    /** The same for a multiple of those that begin at {@code from}. */
    void put(int k, double scale, double[] values, int from, float[][][] field) {
        for (int colour = 0; colour < 2; colour++) {
            put(colour, scale, values, from, field[k / depth][colour], start(k));
        }
    }

    /** The other way round. */
    void get(int k, double scale, float[][][] field, double[] values, int from) {
        int start = start(k);
        for (int colour = 0; colour < 2; colour++) {
            int[] nodes = board.nodes[colour];
            int[] cells = board.cells[colour];
            float[] row = field[k / depth][colour];
            for (int i = 0; i < nodes.length; i++) {
                values[from + nodes[i]] = scale * row[start + cells[i]];
            }
        }
    }

    /** Puts one colour, from one place in {@code values} to one in a row. */
    void put(int colour, double scale, double[] values, int from, float[] row, int start) {
        int[] nodes = board.nodes[colour];
        int[] cells = board.cells[colour];
        for (int i = 0; i < nodes.length; i++) {
            row[start + cells[i]] = (float) (scale * values[from + nodes[i]]);
        }
    }

    /** A row that has some cells of slice {@code other} where slice k has its own; zero beyond the first or the last. It may be {@code room}. */
    float[] beside(int k, int other, float[][][] field, int colour, int from, int to, float[] room) {
        float[] row = other < 0 || other == steps ? none : field[other / depth][colour];
        if (depth == 1) {
            return row;
        }
        System.arraycopy(row, start(other + depth) + from, room, start(k) + from, to - from);
        return room;
    }
}
