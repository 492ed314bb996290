package org.mfg.discretization.internal.stencil;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Sides;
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

    /** A level gets one more sweep for each so many times that it goes into the finest. */
    private static final int SMALLER = 5;

    private static final int MOST_SWEEPS = 4;

    /** Of its cells. */
    public final Grid grid;

    public final int nodes;
    public final int faces;

    /** For each face and node: the node across it, or the node itself if it is closed. */
    public final int[][] across;

    /**
     * The sweeps after a coarse correction. Near a door or a corner a coarse grid is a poor copy of the finer one, and
     * more sweeps, which cost little there, keep those errors from adding up.
     */
    public final int sweeps;

    /** For each node, the coarser node that it is part of. */
    public final int[] parent;

    /** For each coarser node, those that it is made of. */
    public final int[] members;

    /** For each face, the nodes at which it leads to another parent. */
    public final int[][] outermost;

    /** For each face and each of those nodes, the parent's face. */
    public final int[][] parentFace;

    public final @Nullable GridLevel coarser;

    /** For each axis. */
    private final int[] joined;

    private final int[] stripStart;
    private final int children;
    private @Nullable Checkerboard board;

    /** Each of its coarser cells is one node, as a {@link #board} needs. */
    public static GridLevel ofCells(Grid grid) {
        return finest(grid, false);
    }

    /** No coarser node reaches through a wall, across which u may jump and nobody moves. */
    public static GridLevel withinWalls(Grid grid) {
        return finest(grid, grid.size() < grid.boxSize());
    }

    private static GridLevel finest(Grid grid, boolean apart) {
        int[][] across = new int[2 * grid.dimension()][grid.size()];
        for (int face = 0; face < across.length; face++) {
            for (int node = 0; node < grid.size(); node++) {
                across[face][node] = Sides.across(grid, node, face);
            }
        }
        return new GridLevel(grid, IntStream.range(0, grid.size()).toArray(), across, apart, grid.size());
    }

    private GridLevel(Grid grid, int[] cell, int[][] across, boolean apart, int finest) {
        this.grid = grid;
        this.across = across;
        nodes = cell.length;
        faces = across.length;
        int pairs = grid.axis(0).points() / 2;
        int strips = 2 * Math.max(1, pairs / STRIP_WIDTH);
        // Strips begin on even cells, so that no two share a parent.
        stripStart = new int[strips + 1];
        IntStream.of(cell)
                .map(own -> Math.min(strips - 1, grid.index(own, 0) / 2 * strips / pairs))
                .forEach(strip -> stripStart[strip + 1]++);
        Arrays.parallelPrefix(stripStart, Integer::sum);
        sweeps = Math.min(MOST_SWEEPS, 1 + finest / nodes / SMALLER);

        joined = joined(grid);
        children = IntStream.of(joined).reduce(1, (a, b) -> a * b);
        Grid box = Grid.of(IntStream.range(0, grid.dimension())
                .mapToObj(a -> coarsened(grid.axis(a), joined[a]))
                .toArray(Axis[]::new));
        double[] solid = Vectors.filled(box.size(), 1);
        IntStream.of(parents(cell, box)).forEach(node -> solid[node] = 0);
        boolean last = nodes <= COARSEST || Vectors.sum(solid, 0, solid.length) > solid.length - 2;
        Grid next = last ? box : box.withObstacle(solid);
        Joining joining = joining(parents(cell, next), next.size(), apart);
        parent = joining.parent;
        parentFace = joining.parentFace;
        members = new int[joining.cell.length];
        IntStream.of(parent).forEach(node -> members[node]++);
        outermost = Stream.of(across)
                .map(others -> IntStream.range(0, nodes)
                        .filter(node -> parent[others[node]] != parent[node])
                        .toArray())
                .toArray(int[][]::new);
        coarser = last ? null : new GridLevel(next, joining.cell, joining.across(), apart, finest);
    }

    private Joining joining(int[] cellOf, int cells, boolean apart) {
        Joining joining = new Joining(across, grid.dimension(), cellOf, cells, apart);
        return joining.across().length > Integer.SIZE ? joining(cellOf, cells, false) : joining;
    }

    /** The cells that are joined across a face: 1 or 2. */
    public int joinedAcross(int face) {
        return joined[face / 2 % joined.length];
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

    private int[] parents(int[] cell, Grid coarse) {
        int[] parents = new int[nodes];
        int[] indices = new int[joined.length];
        for (int node = 0; node < nodes; node++) {
            for (int a = 0; a < indices.length; a++) {
                indices[a] = grid.index(cell[node], a) / joined[a];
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
