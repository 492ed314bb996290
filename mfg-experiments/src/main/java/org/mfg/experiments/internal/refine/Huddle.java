package org.mfg.experiments.internal.refine;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/**
 * The inner node of one axis that holds the most of a population at the end, with the share on it and its fuller neighbour. A crowd that gathers at a point goes to the node
 * nearest to it. Halved grids keep that node, so their values can agree and yet be off by half a cell.
 *
 * @param place that of the node, as a share of the axis
 */
record Huddle(double share, double place) {
    private static final double LEAST = 0.1;

    /** On a halved grid, two nodes of a resolved crowd hold half as much. */
    private static final double KEPT = 0.8;

    private static final int MOST_ADDED = 30;

    /** Of an added cell, against missing the shift: many would also make the grid finer. */
    private static final double PRICE = 0.003;

    /** One for each axis. */
    static List<Huddle> of(Layout layout, Map<String, NdArray> fields) {
        List<double[]> crowds = layout.populations().stream()
                .filter(kind -> kind.group() != Layout.OPEN)
                .map(kind ->
                        Headlines.slice(layout, fields, "m", kind.name(), layout.isStationary() ? 0 : layout.slices()))
                .toList();
        return IntStream.range(0, layout.grid().dimension())
                .mapToObj(a -> crowds.stream()
                        .map(crowd -> along(layout.grid(), a, crowd))
                        .max(Comparator.comparingDouble(Huddle::share))
                        .orElse(new Huddle(0, 0)))
                .toList();
    }

    private static Huddle along(Grid grid, int a, double[] density) {
        Axis axis = grid.axis(a);
        double[] sums = new double[axis.points()];
        for (int node = 0; node < density.length; node++) {
            // A wall is in the same place on every grid.
            if (grid.neighbour(node, a, 1) != node && grid.neighbour(node, a, -1) != node) {
                sums[grid.index(node, a)] += density[node];
            }
        }
        int peak = IntStream.range(0, sums.length).reduce(0, (i, j) -> sums[j] > sums[i] ? j : i);
        double beside = Math.max(sums[Math.floorMod(peak - 1, sums.length)], sums[(peak + 1) % sums.length]);
        return new Huddle(
                (sums[peak] + beside) / Vectors.sum(density, 0, density.length),
                (axis.coordinate(peak) - axis.origin()) / axis.size());
    }

    /** Whether it has not spread since the grid before. */
    boolean stays(Huddle before) {
        return share >= Math.max(LEAST, KEPT * before.share);
    }

    /** The cells to add between the walls of its axis, to shift the nodes here by about this share of a cell. */
    int cellsToShift(double shift) {
        return IntStream.rangeClosed(1, MOST_ADDED)
                .boxed()
                .min(Comparator.comparingDouble(added -> Math.abs(added * place % 1 - shift) + PRICE * added))
                .orElseThrow();
    }
}
