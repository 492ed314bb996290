package org.mfg.discretization.internal.stencil;

import java.util.Arrays;

/**
 * The places of a sparse matrix that links each node to its neighbours. Row i has the slots from {@code start[i]} to
 * {@code start[i + 1]}, with rising {@code column}s that pass i at {@code split[i]}; {@code mirror} is the slot of the
 * transposed place.
 */
public record Adjacency(int[] start, int[] split, int[] column, int[] mirror) {

    static Adjacency of(Stencil stencil) {
        int n = stencil.grid().size();
        int faces = 2 * stencil.grid().dimension();
        int[] start = new int[n + 1];
        int[] split = new int[n];
        int[] column = new int[n * faces];
        int[] around = new int[faces];
        int end = 0;
        for (int i = 0; i < n; i++) {
            for (int face = 0; face < faces; face++) {
                around[face] = stencil.across(i, face);
            }
            Arrays.sort(around);
            split[i] = end;
            for (int face = 0; face < faces; face++) {
                if (around[face] != i && (face == 0 || around[face] != around[face - 1])) {
                    split[i] += around[face] < i ? 1 : 0;
                    column[end++] = around[face];
                }
            }
            start[i + 1] = end;
        }
        Adjacency adjacency = new Adjacency(start, split, Arrays.copyOf(column, end), new int[end]);
        for (int i = 0; i < n; i++) {
            for (int slot = start[i]; slot < start[i + 1]; slot++) {
                adjacency.mirror[slot] = adjacency.slot(column[slot], i);
            }
        }
        return adjacency;
    }

    public int slot(int row, int col) {
        int slot = start[row];
        while (column[slot] != col) {
            slot++;
        }
        return slot;
    }
}
