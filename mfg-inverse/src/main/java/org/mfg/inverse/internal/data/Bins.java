package org.mfg.inverse.internal.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/** Counts individuals by their cells. */
public final class Bins {
    private Bins() {}

    /** Individuals as the counts of all free cells, time by time, and by population if they have any. */
    public static Measurements counts(Layout layout, double[][] individuals, List<String> populations) {
        List<String> kinds = populations.isEmpty()
                ? List.of("")
                : populations.stream().distinct().toList();
        if (!populations.isEmpty()
                && (populations.size() != individuals.length || (kinds.size() > 1 && kinds.contains("")))) {
            throw new InvalidInputException("population", "must be given for every individual, or for none");
        }
        Grid grid = layout.grid();
        int n = grid.size();
        int[] nodes = nodes(layout, individuals);
        SortedMap<Double, double[]> byTime = new TreeMap<>();
        for (int i = 0; i < individuals.length; i++) {
            double[] point = individuals[i];
            // Adding zero makes one time of -0 and 0.
            double time = layout.isStationary() ? 0 : point[point.length - 1] + 0.0;
            int kind = populations.isEmpty() ? 0 : kinds.indexOf(populations.get(i));
            byTime.computeIfAbsent(time, unused -> new double[kinds.size() * n])[kind * n + nodes[i]]++;
        }
        double[][] points = byTime.keySet().stream()
                .flatMap(time -> IntStream.range(0, kinds.size() * n)
                        .mapToObj(cell -> Points.timed(layout, grid.position(cell % n), time)))
                .toArray(double[][]::new);
        Measurements counts = Measurements.counts(
                        points,
                        byTime.values().stream()
                                .flatMapToDouble(DoubleStream::of)
                                .toArray(),
                        Vectors.filled(points.length, grid.cellVolume()))
                .named(i -> "the cell at " + grid.describe(i % n)
                        + (layout.isStationary() ? "" : ", t = " + Numbers.brief(points[i][grid.dimension()])));
        return populations.isEmpty()
                ? counts
                : counts.ofPopulations(IntStream.range(0, points.length)
                        .mapToObj(i -> kinds.get(i / n % kinds.size()))
                        .toList());
    }

    /** Rounded positions lie on faces. Those are dealt to either side in turn, in an order that the file's does not change. */
    private static int[] nodes(Layout layout, double[][] individuals) {
        Grid grid = layout.grid();
        int[] nodes = new int[individuals.length];
        int[] faces = new int[individuals.length];
        for (int i = 0; i < nodes.length; i++) {
            Points.require(layout, individuals[i], i);
            nodes[i] = Points.node(layout, individuals[i]);
            for (int a = 0; a < grid.dimension(); a++) {
                faces[i] |= Points.isOnFace(grid, individuals[i], a) ? 1 << a : 0;
            }
        }
        // For each set of axes, the subset along which the next one steps down.
        int[] down = new int[1 << grid.dimension()];
        IntStream.range(0, nodes.length)
                .filter(i -> faces[i] != 0)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> nodes[i])
                        .thenComparing(i -> individuals[i], Arrays::compare))
                .forEachOrdered(i -> {
                    for (int a = 0; a < grid.dimension(); a++) {
                        nodes[i] = (down[faces[i]] >> a & 1) == 0 ? nodes[i] : grid.neighbour(nodes[i], a, -1);
                    }
                    down[faces[i]] = (down[faces[i]] - faces[i]) & faces[i];
                });
        return nodes;
    }
}
