package org.mfg.core.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.mfg.core.Grid;

/** The connected parts of some of a grid's nodes. */
public final class Pieces {
    private Pieces() {}

    /** Each begins with its least node, and they come in the order of those. */
    public static List<int[]> of(Grid grid, BitSet nodes) {
        return of(nodes, 2 * grid.dimension(), (node, face) -> Sides.across(grid, node, face));
    }

    /** The same for any nodes with so many faces, given the neighbour of a node across a face. */
    public static List<int[]> of(BitSet nodes, int faces, IntBinaryOperator neighbour) {
        BitSet left = (BitSet) nodes.clone();
        int[] queue = new int[left.cardinality()];
        List<int[]> pieces = new ArrayList<>();
        for (int seed = left.nextSetBit(0); seed >= 0; seed = left.nextSetBit(seed)) {
            left.clear(seed);
            queue[0] = seed;
            int end = 1;
            for (int at = 0; at < end; at++) {
                for (int face = 0; face < faces; face++) {
                    int next = neighbour.applyAsInt(queue[at], face);
                    if (left.get(next)) {
                        left.clear(next);
                        queue[end++] = next;
                    }
                }
            }
            pieces.add(Arrays.copyOf(queue, end));
        }
        return pieces;
    }
}
