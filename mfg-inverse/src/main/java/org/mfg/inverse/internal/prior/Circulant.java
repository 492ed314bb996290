package org.mfg.inverse.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.internal.BoxTransform;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.data.Interpolant;

/**
 * A stationary covariance on a grid, as part of a circulant one on a torus that holds the grid, so that it is applied
 * by transforms and never formed. A walled axis is padded until its ends no longer feel each other.
 */
public final class Circulant {
    private static final double NEGLIGIBLE = 1e-10;
    private static final double FARTHEST = 40;
    static final double WORK_A_WAVE = 30;

    /** The torus on which a {@link #root} is found has at most so many boxes, or else so many nodes. */
    private static final double WIDEST = 64;

    private static final double MANY_WAVES = 1e5;

    private final int[] placeOfNode;
    private final BoxTransform transform;
    private final double[] eigenvalues;

    /** A {@code definite} one has a square root; otherwise it is exact with less padding, but only for products. */
    public Circulant(Grid grid, Prior prior, boolean definite) {
        this(grid, prior, shape(grid, prior, definite), definite);
    }

    private Circulant(Grid grid, Prior prior, int[] shape, boolean definite) {
        this(grid, shape, prior.variance(), place -> images(grid, prior, shape, definite, place, shape.length - 1, 0));
        Vectors.addConstant(prior.nugget(), eigenvalues, 0, eigenvalues.length);
    }

    /** A factor times the matrix with this first column. */
    private Circulant(Grid grid, int[] shape, double factor, IntToDoubleFunction column) {
        transform = new BoxTransform(shape, axis -> true);
        placeOfNode = places(grid, shape);
        eigenvalues = new double[(int) size(shape)];
        Arrays.setAll(eigenvalues, column);
        transform.forward(eigenvalues, 1);
        Vectors.scale(factor * Math.sqrt(eigenvalues.length), eigenvalues, 0, eigenvalues.length);
    }

    private Circulant() {
        placeOfNode = new int[0];
        transform = new BoxTransform(new int[] {2}, axis -> true);
        eigenvalues = new double[] {1, 1};
    }

    /** Without a grid, that of a field with no entries. */
    public static Circulant of(Optional<Grid> grid, Prior prior, boolean definite) {
        return grid.map(nodes -> new Circulant(nodes, prior, definite)).orElseGet(Circulant::new);
    }

    /**
     * The convolution whose square is the covariance on an endless grid. It is found on a wide torus, and then applied
     * on a narrow one, whose own root would depend on where the grid's box ends.
     */
    public static Circulant root(Grid grid, Prior prior) {
        int[] narrow = shape(grid, prior, false);
        int[] wide = shape(grid, prior, true);
        double most = Math.pow(Math.max(WIDEST, MANY_WAVES / grid.boxSize()), 1.0 / wide.length);
        Arrays.setAll(
                wide,
                a -> Math.min(wide[a], fastLength((int) (most * grid.axis(a).points()))));
        Circulant whole = new Circulant(grid, prior, wide, true);
        double[] column = DoubleStream.of(whole.eigenvalues)
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
        whole.transform.inverse(column, 1);
        return new Circulant(grid, narrow, 1 / Math.sqrt(column.length), place -> {
            int there = 0;
            int rest = place;
            for (int a = wide.length - 1, stride = 1; a >= 0; stride *= wide[a], rest /= narrow[a], a--) {
                int index = rest % narrow[a];
                there += stride * Math.min(Math.min(index, narrow[a] - index), wide[a] / 2);
            }
            return column[there];
        });
    }

    private static int[] places(Grid grid, int[] shape) {
        int[] places = new int[grid.size()];
        for (int node = 0; node < places.length; node++) {
            for (int a = 0; a < shape.length; a++) {
                places[node] = places[node] * shape[a] + grid.index(node, a);
            }
        }
        return places;
    }

    private static double correlation(Prior prior, double square) {
        return prior.kernel()
                .correlation(Math.sqrt(square) / prior.lengthScale().orElseThrow());
    }

    /** The nodes of the torus that a square root needs. */
    static double definiteSize(Grid grid, Prior prior) {
        return size(shape(grid, prior, true));
    }

    /** The multiplications that take about as long as one transform. */
    static double work(Grid grid, Prior prior, boolean definite) {
        return WORK_A_WAVE * size(shape(grid, prior, definite));
    }

    private static double size(int[] shape) {
        return IntStream.of(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    private static int[] shape(Grid grid, Prior prior, boolean definite) {
        double reach = 1;
        while (reach < FARTHEST && Math.abs(prior.kernel().correlation(reach)) > NEGLIGIBLE) {
            reach += 0.25;
        }
        int[] shape = grid.shape();
        for (int a = 0; a < shape.length; a++) {
            if (!grid.axis(a).isPeriodic()) {
                double cells =
                        reach * prior.lengthScale().orElseThrow() / grid.axis(a).spacing();
                // Another kernel may come back from zero.
                double needed = (definite || prior.kernel().equals(Kernels.gaussian())) ? cells + 1 : shape[a];
                shape[a] = fastLength(shape[a] + (int) Math.min(needed, definite ? 1e8 : shape[a]));
            }
        }
        return shape;
    }

    /** The next length without a prime factor above 5. */
    private static int fastLength(int least) {
        for (int length = least; ; length++) {
            int rest = length;
            for (int factor = 2; factor <= 5; factor++) {
                while (rest % factor == 0) {
                    rest /= factor;
                }
            }
            if (rest == 1) {
                return length;
            }
        }
    }

    /** The correlation with the origin; summed over both ways round each padded axis, which keeps it definite. */
    private static double images(
            Grid grid, Prior prior, int[] shape, boolean definite, int place, int a, double square) {
        if (a < 0) {
            return correlation(prior, square);
        }
        int index = place % shape[a];
        double near = Interpolant.distance(grid.axis(a), Math.min(index, shape[a] - index));
        double sum = images(grid, prior, shape, definite, place / shape[a], a - 1, square + near * near);
        if (definite && !grid.axis(a).isPeriodic()) {
            double far = Interpolant.distance(grid.axis(a), Math.max(index, shape[a] - index));
            sum += images(grid, prior, shape, true, place / shape[a], a - 1, square + far * far);
        }
        return sum;
    }

    /** Not to be changed. */
    double[] eigenvalues() {
        return eigenvalues;
    }

    /** The waves of the field at the start of {@code vector}, extended by zero, times {@code factors}. */
    double[] toWaves(double[] vector, double[] factors) {
        double[] waves = new double[eigenvalues.length];
        place(vector, waves, 0);
        transform.forward(waves, 1);
        Vectors.multiply(factors, waves, waves);
        return waves;
    }

    /** The field of these waves, which it overwrites. */
    double[] toField(double[] waves) {
        transform.inverse(waves, 1);
        return field(waves, 0);
    }

    /** The covariance times the field at the start of each vector. */
    public List<double[]> applyToAll(List<double[]> vectors) {
        int size = eigenvalues.length;
        double[][] products = new double[vectors.size()][];
        Parallel.forRanges(products.length, transform.together(), 8L * size, (from, to) -> {
            double[] waves = new double[(to - from) * size];
            for (int i = from; i < to; i++) {
                place(vectors.get(i), waves, (i - from) * size);
            }
            transform.forward(waves, to - from);
            for (int at = 0; at < waves.length; at += size) {
                multiply(eigenvalues, waves, at);
            }
            transform.inverse(waves, to - from);
            for (int i = from; i < to; i++) {
                products[i] = field(waves, (i - from) * size);
            }
        });
        return List.of(products);
    }

    private void place(double[] vector, double[] tori, int start) {
        for (int node = 0; node < placeOfNode.length; node++) {
            tori[start + placeOfNode[node]] = vector[node];
        }
    }

    private static void multiply(double[] factors, double[] tori, int start) {
        for (int k = 0; k < factors.length; k++) {
            tori[start + k] *= factors[k];
        }
    }

    private double[] field(double[] tori, int start) {
        double[] field = new double[placeOfNode.length];
        for (int node = 0; node < field.length; node++) {
            field[node] = tori[start + placeOfNode[node]];
        }
        return field;
    }
}
