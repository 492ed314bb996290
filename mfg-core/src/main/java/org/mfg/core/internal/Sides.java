package org.mfg.core.internal;

import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mfg.core.Grid;

/** The faces of a node by number: 2a looks up axis a, and 2a + 1 down it. */
public final class Sides {
    private Sides() {}

    /** The neighbour there, or the node itself at a wall. */
    public static int across(Grid grid, int node, int face) {
        return grid.neighbour(node, face / 2, face % 2 == 0 ? 1 : -1);
    }

    /** Whether at most so many steps onto {@code open} nodes lead from one node to another. */
    public static boolean isWithin(Grid grid, int from, int to, int steps, IntPredicate open) {
        Set<Integer> seen = new HashSet<>(Set.of(from));
        int[] ring = {from};
        for (int step = 0; step < steps && !seen.contains(to); step++) {
            ring = IntStream.of(ring)
                    .flatMap(node -> IntStream.range(0, 2 * grid.dimension()).map(face -> across(grid, node, face)))
                    .filter(node -> open.test(node) && seen.add(node))
                    .toArray();
        }
        return seen.contains(to);
    }
}
