package org.mfg.discretization.internal.stencil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.mfg.core.internal.Pieces;

/**
 * How the nodes of a {@link GridLevel} join into those of the next. A coarse cell that a wall cuts can be a node for each
 * side. At the wall's end one node then meets two in the same direction, so the faces come in as many sets as that takes.
 */
final class Joining {
    /** For each node, the coarser node that it is part of. They are in the order of their cells. */
    final int[] parent;

    /** For each coarser node. */
    final int[] cell;

    /** For each face and node: the face of its parent that it is part of, if it leads to another parent. */
    final int[][] parentFace;

    private final int perSet;
    private final List<int[]> coarse = new ArrayList<>();

    /** Each node lies in one of so many coarser cells. Unless the sides of a wall are kept {@code apart}, a cell is one node. */
    Joining(int[][] across, int dimension, int[] cellOf, int cells, boolean apart) {
        perSet = 2 * dimension;
        parent = apart ? pieces(across, cellOf, cells) : cellOf;
        cell = new int[IntStream.of(parent).max().orElseThrow() + 1];
        for (int node = 0; node < parent.length; node++) {
            cell[parent[node]] = cellOf[node];
        }
        addSet();
        parentFace = new int[across.length][parent.length];
        for (int face = 0; face < across.length; face += 2) {
            for (int node = 0; node < parent.length; node++) {
                int other = across[face][node];
                if (parent[other] != parent[node]) {
                    int joint = link(face % perSet, parent[node], parent[other]);
                    parentFace[face][node] = joint;
                    parentFace[face + 1][other] = joint + 1;
                }
            }
        }
    }

    /** Numbers the connected parts of each cell. */
    private static int[] pieces(int[][] across, int[] cellOf, int cells) {
        BitSet all = new BitSet();
        all.set(0, cellOf.length);
        int[] piece = new int[cellOf.length];
        int[] before = new int[cells + 1];
        IntBinaryOperator within =
                (node, face) -> cellOf[across[face][node]] == cellOf[node] ? across[face][node] : node;
        for (int[] nodes : Pieces.of(all, across.length, within)) {
            int number = before[cellOf[nodes[0]] + 1]++;
            for (int node : nodes) {
                piece[node] = number;
            }
        }
        for (int at = 0; at < cells; at++) {
            before[at + 1] += before[at];
        }
        Arrays.setAll(piece, node -> before[cellOf[node]] + piece[node]);
        return piece;
    }

    private void addSet() {
        for (int face = 0; face < perSet; face++) {
            coarse.add(IntStream.range(0, cell.length).toArray());
        }
    }

    /** The face in this direction that leads from one coarser node to the other, which it opens if there is none. */
    private int link(int direction, int from, int to) {
        int face = direction;
        while (coarse.get(face)[from] != to && (coarse.get(face)[from] != from || coarse.get(face + 1)[to] != to)) {
            face += perSet;
            if (face >= coarse.size()) {
                addSet();
            }
        }
        coarse.get(face)[from] = to;
        coarse.get(face + 1)[to] = from;
        return face;
    }

    /** As {@link GridLevel#across}, of the coarser nodes. */
    int[][] across() {
        return coarse.toArray(int[][]::new);
    }
}
