package org.mfg.discretization.internal.stencil;

import java.util.stream.DoubleStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;

/**
 * One grid of a multigrid hierarchy. The next coarser one joins pairs of cells along the axes that are finest.
 *
 * <p>Nodes are relaxed in strips across x: the even strips side by side, and then the odd ones. No two strips of one
 * kind touch, so the result does not depend on the threads.
 */
public final class GridLevel {
    /** An axis is left as it is while its cells are this much wider than another's. */
    private static final double WIDER = 1.5;

    /** A grid of fewer nodes resolves a vacuum so badly that its corrections do harm. */
    private static final int COARSEST = 16;

    private static final int STRIP_WIDTH = 8;

    public final Grid grid;
    public final int nodes;
    public final int faces;

    /** For each face and node: the node across it, or the node itself if it is closed. */
    public final int[][] across;

    /** For each node, a bit for each open face whose neighbour is relaxed before it, and after it. */
    public final int[] earlier;

    public final int[] later;

    /** For each axis, the cells that are joined: 1 or 2. */
    public final int[] joined;

    /** For each node, the coarser node that it is part of. */
    public final int[] parent;

    /** For each coarser node, those that it is made of. */
    public final int[] members;

    /** For each face, the nodes at which it leads to another parent. */
    public final int[][] outermost;

    public final @Nullable GridLevel coarser;

    private final int[] stripStart;
    private final int children;
    private @Nullable Checkerboard board;

    public GridLevel(Grid grid) {
        this.grid = grid;
        nodes = grid.size();
        faces = 2 * grid.dimension();
        int pairs = grid.axis(0).points() / 2;
        int strips = 2 * Math.max(1, pairs / STRIP_WIDTH);
        // Strips begin on even cells, so that no two share a parent.
        int[] stripOf = IntStream.range(0, nodes)
                .map(node -> Math.min(strips - 1, grid.index(node, 0) / 2 * strips / pairs))
                .toArray();
        stripStart = new int[strips + 1];
        IntStream.of(stripOf).forEach(strip -> stripStart[strip + 1]++);
        Arrays.parallelPrefix(stripStart, Integer::sum);
        across = new int[faces][nodes];
        earlier = new int[nodes];
        later = new int[nodes];
        for (int slot = 0; slot < nodes * faces; slot++) {
            int node = slot / faces;
            int other = grid.neighbour(node, slot % faces / 2, slot % 2 == 0 ? 1 : -1);
            across[slot % faces][node] = other;
            boolean before = stripOf[other] == stripOf[node] ? other < node : stripOf[other] % 2 == 0;
            (before ? earlier : later)[node] |= other == node ? 0 : 1 << (slot % faces);
        }

        List<Axis> axes =
                IntStream.range(0, grid.dimension()).mapToObj(grid::axis).toList();
        joined = joined(grid);
        children = IntStream.of(joined).reduce(1, (a, b) -> a * b);
        Grid box = Grid.of(IntStream.range(0, axes.size())
                .mapToObj(a -> coarsened(axes.get(a), joined[a]))
                .toArray(Axis[]::new));
        double[] solid = new double[box.size()];
        Arrays.fill(solid, 1);
        IntStream.of(parents(grid, box)).forEach(node -> solid[node] = 0);
        boolean last = nodes <= COARSEST || Vectors.sum(solid, 0, solid.length) > solid.length - 2;
        Grid next = last ? box : box.withObstacle(solid);
        parent = parents(grid, next);
        members = new int[next.size()];
        IntStream.of(parent).forEach(node -> members[node]++);
        outermost = Stream.of(across)
                .map(others -> IntStream.range(0, nodes)
                        .filter(node -> parent[others[node]] != parent[node])
                        .toArray())
                .toArray(int[][]::new);
        coarser = last ? null : new GridLevel(next);
    }

    public synchronized Checkerboard board() {
        if (board == null) {
            board = new Checkerboard(grid, this);
        }
        return board;
    }

    /** A corridor's width goes down to one cell. Two would stay so tightly bound that nothing is smoothed along it. */
    private static int[] joined(Grid grid) {
        double[] spacings = IntStream.range(0, grid.dimension())
                .mapToDouble(a -> IntStream.range(0, grid.size()).anyMatch(node -> grid.index(node, a) > 0)
                        ? grid.axis(a).spacing()
                        : Double.POSITIVE_INFINITY)
                .toArray();
        double finest = Vectors.min(spacings);
        return DoubleStream.of(spacings)
                .mapToInt(spacing -> spacing < WIDER * finest ? 2 : 1)
                .toArray();
    }

    /** An axis needs two points, so a single cell gets a solid neighbour. */
    private static Axis coarsened(Axis axis, int cells) {
        int points = (axis.points() + cells - 1) / cells;
        return points == 1
                ? Axis.walled(2).over(0, 2 * axis.size())
                : (axis.isPeriodic() ? Axis.periodic(points) : Axis.walled(points)).over(0, axis.size());
    }

    private int[] parents(Grid fine, Grid coarse) {
        int[] parents = new int[nodes];
        int[] indices = new int[joined.length];
        for (int node = 0; node < nodes; node++) {
            for (int a = 0; a < indices.length; a++) {
                indices[a] = fine.index(node, a) / joined[a];
            }
            parents[node] = coarse.node(indices);
        }
        return parents;
    }

    /** The cells that make a whole coarser cell. */
    public int children() {
        return children;
    }

    /** Runs a task on every strip; each node stands for about {@code work} array entries. */
    public void forEachStrip(int work, Parallel.Range task) {
        forEachStrip(0, work, task);
        forEachStrip(1, work, task);
    }

    /** The same for the even strips (0) or the odd ones (1). */
    public void forEachStrip(int parity, int work, Parallel.Range task) {
        int count = stripStart.length / 2;
        Parallel.forEach(
                count,
                (long) work * nodes / (2L * count),
                i -> task.run(stripStart[2 * i + parity], stripStart[2 * i + parity + 1]));
    }
}
