package org.mfg.core.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.mfg.core.Grid;

/** The connected parts of some of a grid's nodes. */
public final class Pieces {
    private Pieces() {}

    /** Each begins with its least node, and they come in the order of those. */
    public static List<int[]> of(Grid grid, BitSet nodes) {
        BitSet left = (BitSet) nodes.clone();
        int[] queue = new int[left.cardinality()];
        List<int[]> pieces = new ArrayList<>();
        for (int seed = left.nextSetBit(0); seed >= 0; seed = left.nextSetBit(seed)) {
            left.clear(seed);
            queue[0] = seed;
            int end = 1;
            for (int at = 0; at < end; at++) {
                for (int face = 0; face < 2 * grid.dimension(); face++) {
                    int next = grid.neighbour(queue[at], face / 2, face % 2 == 0 ? 1 : -1);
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
