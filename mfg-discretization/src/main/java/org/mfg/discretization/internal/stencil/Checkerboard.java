package org.mfg.discretization.internal.stencil;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mfg.core.Grid;

/**
 * A grid's box as two rows of cells, one for each colour of a checkerboard, so that loops over a colour vectorize. The
 * box is padded until all its strides are odd. A cell's colour is then the parity of its place in the box, and its
 * neighbour across a face lies at a fixed offset in the other row, unless that face wraps round.
 */
public final class Checkerboard {
    /** Of each row. */
    public final int length;

    /** For each colour: its nodes, and their cells. */
    public final int[][] nodes;

    public final int[][] cells;

    /** For each colour of the coarser level: the cells of colour 0 that it is made of, each followed by its parent's. */
    public final int[][] heirs;

    /** Whether two cells of one colour touch, as they do round a periodic axis of odd length. */
    public final boolean hasSeam;

    /** Of each node: twice its cell, plus its colour. */
    private final int[] place;

    /** For each face, the change of the place across it. */
    private final int[] steps;

    /** For each colour and face: the cells whose neighbour lies elsewhere, each followed by its place. */
    private final int[][][] wraps;

    Checkerboard(Grid grid, GridLevel level) {
        steps = new int[level.faces];
        place = new int[grid.size()];
        int stride = 1;
        for (int a = grid.dimension() - 1; a >= 0; a--) {
            steps[2 * a] = stride;
            steps[2 * a + 1] = -stride;
            for (int node = 0; node < place.length; node++) {
                place[node] += stride * grid.index(node, a);
            }
            stride *= grid.axis(a).points() | (a > 0 ? 1 : 0);
        }
        length = (stride + 1) / 2;
        nodes = new int[2][];
        cells = new int[2][];
        wraps = new int[2][level.faces][];
        for (int colour = 0; colour < 2; colour++) {
            nodes[colour] = ofColour(colour);
            cells[colour] =
                    IntStream.of(nodes[colour]).map(node -> place[node] / 2).toArray();
            for (int face = 0; face < level.faces; face++) {
                wraps[colour][face] = wraps(colour, level.across[face], steps[face]);
            }
        }
        heirs = new int[][] {heirs(0, level), heirs(1, level)};
        hasSeam = IntStream.range(0, grid.dimension())
                .mapToObj(grid::axis)
                .anyMatch(axis -> axis.isPeriodic() && axis.points() % 2 == 1);
    }

    private int[] ofColour(int colour) {
        return IntStream.range(0, place.length)
                .filter(node -> place[node] % 2 == colour)
                .toArray();
    }

    private int[] wraps(int colour, int[] across, int step) {
        IntStream.Builder pairs = IntStream.builder();
        for (int node : nodes[colour]) {
            if (across[node] != node && place[across[node]] != place[node] + step) {
                pairs.add(place[node] / 2).add(place[across[node]]);
            }
        }
        return pairs.build().toArray();
    }

    private int[] heirs(int colour, GridLevel level) {
        IntStream.Builder pairs = IntStream.builder();
        for (int i = 0; i < nodes[0].length && level.coarser != null; i++) {
            int parent = level.coarser.board().place[level.parent[nodes[0][i]]];
            if (parent % 2 == colour) {
                pairs.add(cells[0][i]).add(parent / 2);
            }
        }
        return pairs.build().toArray();
    }

    /**
     * For a range of one colour's cells, the values across a face. The two {@code rows} may each hold several slices end to
     * end. The result is one of those, or {@code room}. Across a closed face it has some other cell's value, or zero.
     */
    public float[] across(int colour, int face, float[][] rows, int from, int to, float[] room) {
        int offset = (colour + steps[face]) >> 1;
        int[] pairs = wraps[colour][face];
        if (offset == 0 && pairs.length == 0) {
            return rows[1 - colour];
        }
        int first = Math.min(to, Math.max(from, -offset));
        int end = Math.max(first, Math.min(to, room.length - offset));
        Arrays.fill(room, from, first, 0);
        Arrays.fill(room, end, to, 0);
        if (end > first) {
            System.arraycopy(rows[1 - colour], first + offset, room, first, end - first);
        }
        for (int start = 0; start < to && pairs.length > 0; start += length) {
            for (int i = 0; i < pairs.length; i += 2) {
                if (start + pairs[i] >= from && start + pairs[i] < to) {
                    room[start + pairs[i]] = rows[pairs[i + 1] & 1][start + (pairs[i + 1] >> 1)];
                }
            }
        }
        return room;
    }
}
