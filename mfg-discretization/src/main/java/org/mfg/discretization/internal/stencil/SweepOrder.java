package org.mfg.discretization.internal.stencil;

/** An order in which to relax the nodes of a {@link GridLevel}. It keeps to the strips, and within each goes with the flow. */
public final class SweepOrder {
    /** A face has a direction if it carries so many times more one way than back. */
    private static final double CLEARLY = 1.05;

    /** The nodes of a strip fill its own range of this. */
    public final int[] nodes;

    /** For each node, a bit for each open face whose neighbour is relaxed before it, and after it. */
    public final int[] earlier;

    public final int[] later;

    private final GridLevel grid;

    /** Of each node in {@link #nodes}, counted from 1; 0 until it is met, and -1 while its sources are sought. */
    private final int[] rank;

    /** It has yet to {@link #follow} a flow. */
    public SweepOrder(GridLevel grid) {
        this.grid = grid;
        nodes = new int[grid.nodes];
        earlier = new int[grid.nodes];
        later = new int[grid.nodes];
        rank = new int[grid.nodes];
    }

    /** Once, with the rate at which each face leads out of each node. */
    public void follow(double[][] outflow) {
        for (int parity = 0; parity < 2; parity++) {
            boolean even = parity == 0;
            grid.forEachStrip(parity, grid.faces, (from, to) -> {
                sort(from, to, outflow);
                mark(from, to, even);
            });
        }
    }

    /** Depth first, so that a node follows all that flow into it, but round an eddy. */
    private void sort(int from, int to, double[][] outflow) {
        int[] path = new int[to - from];
        int placed = from;
        for (int seed = from; seed < to; seed++) {
            if (rank[seed] != 0) {
                continue;
            }
            int depth = 0;
            path[0] = seed;
            while (depth >= 0) {
                int node = path[depth];
                rank[node] = -1;
                int source = source(node, from, to, outflow);
                if (source >= 0) {
                    path[++depth] = source;
                } else {
                    nodes[placed++] = node;
                    rank[node] = placed;
                    depth--;
                }
            }
        }
    }

    /** A neighbour upstream in the strip that is yet to be met; -1 if there is none. */
    private int source(int node, int from, int to, double[][] outflow) {
        for (int face = 0; face < grid.faces; face++) {
            int other = grid.across[face][node];
            if (other >= from
                    && other < to
                    && rank[other] == 0
                    && outflow[face ^ 1][other] > CLEARLY * outflow[face][node]) {
                return other;
            }
        }
        return -1;
    }

    private void mark(int from, int to, boolean even) {
        for (int node = from; node < to; node++) {
            for (int face = 0; face < grid.faces; face++) {
                int other = grid.across[face][node];
                boolean before = (other >= from && other < to) ? rank[other] < rank[node] : !even;
                (before ? earlier : later)[node] |= other == node ? 0 : 1 << face;
            }
        }
    }
}
