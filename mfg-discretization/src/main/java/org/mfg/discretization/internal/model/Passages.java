package org.mfg.discretization.internal.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Sides;

/** Frees the solid cells of a coarser grid that would close a passage of the finer one. */
final class Passages {
    /** A way round that is longer by at most so many coarse cells will do. */
    private static final int DETOUR = 4;

    private final Grid fine;
    private final Grid box;
    private final int[] cells;
    private final double[] solid;

    /** For each fine node, the next on its shortest way to one in a free cell; itself if it is in one, and -1 if none is found yet. */
    private final int[] onward;

    private Passages(Grid fine, Grid box, int[] cells, double[] solid) {
        this.fine = fine;
        this.box = box;
        this.cells = cells;
        this.solid = solid;
        onward = IntStream.range(0, cells.length)
                .map(node -> solid[cells[node]] > 0 ? -1 : node)
                .toArray();
    }

    /**
     * Returns {@code solid}.
     *
     * @param cells for each fine node, the cell of {@code box} that it lies in
     * @param solid positive on the solid cells; it is changed in place
     */
    static double[] kept(Grid fine, Grid box, int[] cells, double[] solid) {
        new Passages(fine, box, cells, solid).reopen();
        return solid;
    }

    /** Floods the nodes in solid cells from all sides. Where two floods meet, the fine grid has a passage. */
    private void reopen() {
        Deque<Integer> front = new ArrayDeque<>();
        for (int node = 0; node < cells.length; node++) {
            if (onward[node] < 0 && joinsFreeCell(node)) {
                front.add(node);
            }
        }
        while (!front.isEmpty()) {
            int node = front.remove();
            for (int face = 0; face < 2 * fine.dimension(); face++) {
                int next = Sides.across(fine, node, face);
                if (onward[next] < 0) {
                    onward[next] = node;
                    front.add(next);
                } else {
                    link(way(node), way(next));
                }
            }
        }
    }

    private boolean joinsFreeCell(int node) {
        for (int face = 0; face < 2 * fine.dimension() && onward[node] < 0; face++) {
            int next = Sides.across(fine, node, face);
            if (onward[next] == next) {
                onward[node] = next;
            }
        }
        return onward[node] >= 0;
    }

    /** The cells from that of this node to a free one. */
    private int[] way(int node) {
        return IntStream.iterate(node, at -> at >= 0, at -> onward[at] == at ? -1 : onward[at])
                .map(at -> cells[at])
                .toArray();
    }

    private void link(int[] one, int[] other) {
        if (!Sides.isWithin(
                box,
                one[one.length - 1],
                other[other.length - 1],
                (one.length + other.length) / 2 + DETOUR,
                cell -> solid[cell] <= 0)) {
            IntStream.concat(IntStream.of(one), IntStream.of(other)).forEach(cell -> solid[cell] = -1);
        }
    }
}
