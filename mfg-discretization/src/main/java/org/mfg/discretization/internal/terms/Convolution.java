package org.mfg.discretization.internal.terms;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;

/** {@code sum over j of K(x_i - x_j) f_j cell}, on a box that is padded along walled axes. */
final class Convolution {
    private final Grid grid;
    private final int[] shape;
    private final int size;
    private final CyclicConvolution cyclic;
    private final double centre;
    private final double[] even;

    /** {@code kernel} gives its values at the offsets x, y and z, whose length is r. */
    Convolution(Grid grid, Function<Map<String, double[]>, double[]> kernel) {
        this.grid = grid;
        shape = IntStream.range(0, grid.dimension())
                .mapToObj(grid::axis)
                .mapToInt(axis -> axis.isPeriodic() ? axis.points() : smooth(2 * axis.points() - 1, 2))
                .toArray();
        size = IntStream.of(shape).reduce(1, Math::multiplyExact);
        int[] places = new int[grid.size()];
        for (int a = 0; a < shape.length; a++) {
            int stride = CyclicConvolution.stride(shape, a);
            for (int node = 0; node < places.length; node++) {
                places[node] += grid.index(node, a) * stride;
            }
        }
        // Half way round a circle both ways are the shortest.
        double[] weights = Vectors.plus(kernel.apply(offsets(1)), 1, kernel.apply(offsets(-1)));
        Vectors.scale(grid.cellVolume() / 2, weights, 0, size);
        centre = weights[0];
        CyclicConvolution plain = new CyclicConvolution(shape, weights, places);
        even = plain.even();
        cyclic = shape.length == 1 ? folded(grid.axis(0).points(), weights, places) : plain;
    }

    /**
     * The transform is fast only across many lines. So a lone one is wound round a box whose two lengths share no factor, which is
     * the same cycle (Good and Thomas).
     */
    private static CyclicConvolution folded(int points, double[] weights, int[] places) {
        int rows = Integer.highestOneBit((int) Math.sqrt(4.0 * points));
        int columns = smooth((2 * points + rows - 2) / rows, 3);
        IntUnaryOperator wind = i -> Math.floorMod(i, rows) * columns + Math.floorMod(i, columns);
        double[] wound = new double[rows * columns];
        for (int offset = 1 - points; offset < points; offset++) {
            wound[wind.applyAsInt(offset)] = weights[Math.floorMod(offset, weights.length)];
        }
        return new CyclicConvolution(
                new int[] {rows, columns}, wound, IntStream.of(places).map(wind).toArray());
    }

    /** The least length from {@code least} on that has only the prime factors from {@code first} to 5. */
    private static int smooth(int least, int first) {
        for (int length = least; ; length++) {
            int rest = length;
            for (int prime : new int[] {2, 3, 5}) {
                while (prime >= first && rest % prime == 0) {
                    rest /= prime;
                }
            }
            if (rest == 1) {
                return length;
            }
        }
    }

    /** Offsets that no two nodes have take the farthest that they do; only padding meets them. */
    private Map<String, double[]> offsets(int tie) {
        Map<String, double[]> offsets = new HashMap<>();
        double[] length = new double[size];
        for (int a = 0; a < shape.length; a++) {
            double[] along = new double[size];
            int stride = CyclicConvolution.stride(shape, a);
            int most = grid.axis(a).points() - 1;
            for (int i = 0; i < size; i++) {
                int index = i / stride % shape[a];
                int signed = 2 * index == shape[a] ? tie * index : 2 * index < shape[a] ? index : index - shape[a];
                along[i] =
                        Math.max(-most, Math.min(most, signed)) * grid.axis(a).spacing();
            }
            Vectors.addProduct(along, along, length);
            offsets.put(grid.axisNames().get(a), along);
        }
        Arrays.setAll(length, i -> Math.sqrt(length[i]));
        offsets.put("r", length);
        return offsets;
    }

    /** {@code out += K field}, or the same with the transpose. */
    void add(double[] field, double[] out, boolean transposed) {
        cyclic.add(field, out, transposed);
    }

    /** The weight of a node on itself. */
    double centre() {
        return centre;
    }

    /** About the factor on a wave that the negative Laplacian multiplies by {@code eigenvalue}: the mean over the axes. */
    double symbol(double eigenvalue) {
        double sum = 0;
        int stride = size;
        for (int a = 0; a < shape.length; a++) {
            stride /= shape[a];
            double sine = Math.min(1, Math.sqrt(eigenvalue) * grid.axis(a).spacing() / 2);
            sum += even[(int) Math.round(Math.asin(sine) / Math.PI * shape[a]) % shape[a] * stride];
        }
        return sum / shape.length;
    }
}
