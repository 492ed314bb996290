package org.mfg.inverse.internal.data;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/** Says what a user should know about one set of measurements, however it is fitted. */
public final class DataCheck {
    /** The share of the counts that may lie on faces by chance. */
    private static final double MOST_TIED = 0.3;

    /** Counts are a coarse histogram if each has so many cells' volume, and together they have about that of the domain, or of the box that they span. */
    private static final double WIDE = 2.5;

    private static final double ABOUT = 0.1;

    private DataCheck() {}

    public static List<String> of(Grid grid, Measurements data, boolean automatic) {
        return Stream.of(repeats(grid, data, automatic), faces(grid, data), bins(grid, data))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> repeats(Grid grid, Measurements data, boolean automatic) {
        BitSet copies = Repeats.of(grid, data);
        if (copies.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(copies.cardinality()
                + (copies.cardinality() == 1 ? " measurement repeats" : " measurements repeat")
                + " an earlier one exactly or but for rounding, the first being " + data.name(copies.nextSetBit(0))
                + (data.isCounts()
                        ? "; every copy is taken for another visit, so remove them if the file was pasted twice"
                        : automatic ? "; each is used once" : "; under fixed weights every copy counts"));
    }

    /** A volume may also stand for effort, so a count is not spread over it. */
    private static Optional<String> bins(Grid grid, Measurements data) {
        double[][] points = data.points();
        int time = grid.dimension();
        int[] rows = IntStream.range(0, data.isCounts() ? points.length : 0)
                .filter(i -> data.population(i).equals(data.population(0))
                        && (points[i].length == time || points[i][time] == points[0][time]))
                .toArray();
        DoubleSummaryStatistics cells = IntStream.of(rows)
                .mapToDouble(i -> data.volumes()[i] / grid.cellVolume())
                .summaryStatistics();
        // A histogram may stop short of the grid's empty tail.
        double box = IntStream.range(0, grid.dimension())
                .mapToDouble(a ->
                        span(IntStream.of(rows).mapToDouble(i -> points[i][a]).toArray())
                                / grid.axis(a).spacing())
                .reduce(1, (a, b) -> a * b);
        return Optional.of(
                        "these counts look like bins of about " + Numbers.digits(cells.getAverage(), 2)
                                + " cells, but each is compared with the density at one node. That biases the fit where the density changes within a bin; count in the grid's cells, or give positions")
                .filter(unused -> cells.getAverage() > WIDE
                        && DoubleStream.of(grid.size(), box)
                                .anyMatch(room -> Math.abs(cells.getSum() / room - 1) < ABOUT));
    }

    /** Of even bins with these centres. */
    private static double span(double[] centres) {
        double[] distinct = Vectors.distinct(centres);
        int last = distinct.length - 1;
        return last < 1 ? 0 : (distinct[last] - distinct[0]) * distinct.length / last;
    }

    /** A count cannot be split between two cells, as individuals can. */
    private static Optional<String> faces(Grid grid, Measurements data) {
        double[][] points = data.points();
        int[] tied = IntStream.range(0, data.isCounts() ? points.length : 0)
                .filter(i -> IntStream.range(0, grid.dimension()).anyMatch(a -> Points.isOnFace(grid, points[i], a)))
                .toArray();
        if (tied.length <= MOST_TIED * points.length) {
            return Optional.empty();
        }
        return Optional.of(
                tied.length + " counts lie midway between two nodes, the first being " + data.name(tied[0])
                        + ", and each is taken for the upper node's. If those are the centres of their cells, the fit is shifted by half a cell; move grid.origin by as much");
    }
}
