package org.mfg.experiments.internal.refine;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/**
 * The two neighbouring inner nodes of one axis that hold the largest share of a population at the end. A crowd that gathers at a point goes to the node
 * nearest to it. Halved grids keep that node, so their values can agree and yet be off by half a cell.
 *
 * @param place that of the node, as a share of the axis
 */
record Huddle(double share, double place) {
    private static final double LEAST = 0.1;

    /** On a halved grid, two nodes of a resolved crowd hold half as much. */
    private static final double KEPT = 0.8;

    private static final int MOST_ADDED = 30;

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
        double[] sums = new double[grid.axis(a).points()];
        for (int node = 0; node < density.length; node++) {
            sums[grid.index(node, a)] += density[node];
        }
        double total = Vectors.sum(sums, 0, sums.length);
        // A wall is in the same place on every grid.
        int margin = grid.axis(a).isPeriodic() ? 0 : 1;
        return IntStream.range(margin, sums.length - margin)
                .mapToObj(i -> new Huddle(
                        (sums[i] + (i + 1 < sums.length - margin ? sums[i + 1] : 0)) / total,
                        (grid.axis(a).coordinate(i) - grid.axis(a).origin())
                                / grid.axis(a).size()))
                .max(Comparator.comparingDouble(Huddle::share))
                .orElse(new Huddle(0, 0));
    }

    /** The cells to add to its axis to shift the nodes here by about this share of a cell; empty if the crowd has spread since the grid before. */
    Optional<Integer> cellsToShift(Huddle before, double shift) {
        if (share < Math.max(LEAST, KEPT * before.share)) {
            return Optional.empty();
        }
        return IntStream.rangeClosed(1, MOST_ADDED)
                .boxed()
                .min(Comparator.comparingDouble(added -> Math.abs(added * place % 1 - shift) + 0.003 * added));
    }
}
