package org.mfg.inverse.internal.data;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Kernel;
import org.mfg.core.internal.Sides;
import org.mfg.inverse.internal.numerics.Dense;

/**
 * The kernel interpolant {@code k(x, X) K(X, X)^-1} of a field, over a window of nodes X around each point. Its weights
 * die out within a few cells, so the window changes little, and a reading costs the same on any grid.
 */
public final class Interpolant {
    /** The window's width in one, two and three dimensions. */
    private static final int[] WIDTHS = {20, 12, 6};

    /** A point this many cells from a node, or fewer, is on it. */
    private static final double ON_NODE = 1e-4;

    private final Grid grid;
    private final Kernel kernel;
    private final double[] lengths;
    private final double ridge;
    private final int[] widths;
    private final int[][] offsets;
    private final Map<BitSet, Dense> factors = new HashMap<>();
    private final Map<List<Integer>, Window> windows = new HashMap<>();

    /** A reading: the sum of {@code weights[i] field[nodes[i]]}. */
    record Row(int[] nodes, double[] weights) {}

    /** The nodes used, their places in the window, and their kernel matrix. */
    private record Window(int[] nodes, int[] places, Dense gram) {}

    /** With the kernel's length along each axis. */
    Interpolant(Grid grid, Kernel kernel, double[] lengths, double ridge) {
        this.grid = grid;
        this.kernel = kernel;
        this.lengths = lengths;
        this.ridge = ridge;
        widths = IntStream.of(grid.shape())
                .map(n -> Math.min(n, WIDTHS[grid.dimension() - 1]))
                .toArray();
        offsets = new int[IntStream.of(widths).reduce(1, (a, b) -> a * b)][widths.length];
        for (int place = 0; place < offsets.length; place++) {
            int rest = place;
            for (int a = widths.length - 1; a >= 0; a--) {
                offsets[place][a] = rest % widths[a];
                rest /= widths[a];
            }
        }
    }

    /** The kernel's distance along an axis, for a gap in cells: the chord on a circle. */
    public static double distance(Axis axis, double cells) {
        return axis.isPeriodic()
                ? axis.size() / Math.PI * Math.sin(Math.PI * cells / axis.points())
                : cells * axis.spacing();
    }

    Row at(double[] point) {
        int[] nearest = Points.nearest(grid, point);
        int[] corner = new int[widths.length];
        double[] inWindow = new double[widths.length];
        boolean onNode = true;
        for (int a = 0; a < widths.length; a++) {
            Axis axis = grid.axis(a);
            double index = axis.index(point[a]);
            onNode &= Math.abs(index - nearest[a]) <= ON_NODE;
            corner[a] = (int) Math.floor(index) + 1 - widths[a] / 2;
            corner[a] = axis.isPeriodic() ? corner[a] : Math.max(0, Math.min(axis.points() - widths[a], corner[a]));
            inWindow[a] = index - corner[a];
        }
        int home = grid.node(nearest);
        if (onNode) {
            return new Row(new int[] {home}, new double[] {1});
        }
        List<Integer> key = IntStream.concat(IntStream.of(corner), IntStream.of(home))
                .boxed()
                .toList();
        Window window = windows.computeIfAbsent(key, unused -> window(corner, home));
        return new Row(window.nodes(), window.gram().solve(correlations(inWindow, window.places())));
    }

    /** Only nodes that {@code home} sees, and reaches inside the window, count: nothing leaks through a thin wall. */
    private Window window(int[] corner, int home) {
        int[] nodes = new int[offsets.length];
        Map<Integer, Integer> unvisited = new HashMap<>();
        for (int place = 0; place < nodes.length; place++) {
            nodes[place] = grid.node(indices(corner, place));
            unvisited.put(nodes[place], place);
        }
        BitSet used = new BitSet();
        used.set(0, unvisited.containsKey(-1) ? 0 : nodes.length);
        Deque<Integer> queue = new ArrayDeque<>(used.isEmpty() ? List.of(home) : List.of());
        while (!queue.isEmpty()) {
            int node = queue.pop();
            Integer place = unvisited.remove(node);
            for (int face = 0; place != null && face < 2 * corner.length; face++) {
                used.set(place);
                queue.push(Sides.across(grid, node, face));
            }
        }
        if (used.cardinality() < nodes.length) {
            int[] eye = indices(
                    corner,
                    IntStream.range(0, nodes.length)
                            .filter(place -> nodes[place] == home)
                            .findFirst()
                            .orElseThrow());
            Sight sight = new Sight(grid);
            IntStream.of(used.stream().toArray())
                    .filter(place -> !sight.isClear(eye, indices(corner, place)))
                    .forEach(used::clear);
        }
        int[] places = used.stream().toArray();
        Dense gram = factors.computeIfAbsent(used, unused -> gram(places));
        return new Window(IntStream.of(places).map(place -> nodes[place]).toArray(), places, gram);
    }

    private int[] indices(int[] corner, int place) {
        int[] indices = corner.clone();
        Arrays.setAll(indices, a -> corner[a] + offsets[place][a]);
        return indices;
    }

    private Dense gram(int[] places) {
        double[][] gram = new double[places.length][];
        for (int i = 0; i < gram.length; i++) {
            gram[i] = correlations(
                    IntStream.of(offsets[places[i]]).asDoubleStream().toArray(), places);
        }
        return Dense.factor(new DMatrixRMaj(gram), ridge);
    }

    private double[] correlations(double[] from, int[] places) {
        double[][] squares = new double[widths.length][];
        for (int a = 0; a < widths.length; a++) {
            squares[a] = new double[widths[a]];
            for (int i = 0; i < widths[a]; i++) {
                double gap = distance(grid.axis(a), from[a] - i) / lengths[a];
                squares[a][i] = gap * gap;
            }
        }
        double[] correlations = new double[places.length];
        for (int j = 0; j < places.length; j++) {
            double square = 0;
            for (int a = 0; a < widths.length; a++) {
                square += squares[a][offsets[places[j]][a]];
            }
            correlations[j] = kernel.correlation(Math.sqrt(square));
        }
        return correlations;
    }
}
