package org.mfg.core.internal;

import org.mfg.core.Grid;

/** The faces of a node by number: 2a looks up axis a, and 2a + 1 down it. */
public final class Sides {
    private Sides() {}

    /** The neighbour there, or the node itself at a wall. */
    public static int across(Grid grid, int node, int face) {
        return grid.neighbour(node, face / 2, face % 2 == 0 ? 1 : -1);
    }
}
