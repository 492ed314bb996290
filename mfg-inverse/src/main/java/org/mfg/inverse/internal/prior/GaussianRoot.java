package org.mfg.inverse.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.data.Interpolant;
import org.mfg.inverse.internal.numerics.Products;

/** Of a Gaussian kernel, which is the product of one for each axis. A wide one needs few columns along each, and no padding. */
final class GaussianRoot implements Root {
    /** The share of a node's variance that an axis may leave out. */
    private static final double LEFT_OUT = 1e-11;

    /** The first pivot within this share of the best is taken, so that rounding does not decide between equals. */
    private static final double NEARLY_BEST = 0.83;

    /** Of one axis's factor. */
    private static final double MOST_ENTRIES = 5e5;

    private final Grid grid;
    private final double deviation;

    /** For each axis its factor's columns, and its rows. */
    private final double[][][] columns;

    private final double[][][] rows;
    private final int count;

    GaussianRoot(Grid grid, double width, double variance) {
        this.grid = grid;
        deviation = Math.sqrt(variance);
        columns = new double[grid.dimension()][][];
        rows = new double[columns.length][][];
        int product = 1;
        for (int a = 0; a < columns.length; a++) {
            columns[a] = factor(grid.axis(a), width);
            rows[a] = transposed(columns[a]);
            product *= columns[a].length;
        }
        count = product;
    }

    /** About the multiplications of one product, without making the root; infinite if that would be too large. */
    static double work(Grid grid, double width) {
        double entries = grid.boxSize();
        double work = 0;
        for (int a = grid.dimension() - 1; a >= 0; a--) {
            Axis axis = grid.axis(a);
            double rank = Math.min(axis.points(), 2.2 * axis.size() / width + 5);
            if (axis.points() * rank > MOST_ENTRIES) {
                return Double.POSITIVE_INFINITY;
            }
            // The factorization counts as a share of each product.
            work += entries * (rank + 4) + axis.points() * rank * rank / 50;
            entries *= rank / axis.points();
        }
        return work;
    }

    /** Cholesky's method with pivots, ended early. */
    private static double[][] factor(Axis axis, double width) {
        double[] byGap = new double[axis.points()];
        Arrays.setAll(byGap, gap -> Math.exp(-Math.pow(Interpolant.distance(axis, gap) / width, 2) / 2));
        double[] left = Vectors.filled(byGap.length, 1);
        List<double[]> found = new ArrayList<>();
        for (double most = 1; most > LEFT_OUT; most = Vectors.maxAbs(left)) {
            int pivot = 0;
            while (Math.abs(left[pivot]) < NEARLY_BEST * most) {
                pivot++;
            }
            double[] column = new double[left.length];
            for (int i = 0; i < column.length; i++) {
                column[i] = byGap[Math.abs(i - pivot)];
            }
            for (double[] earlier : found) {
                Vectors.axpy(-earlier[pivot], earlier, column);
            }
            Vectors.scale(1 / Math.sqrt(left[pivot]), column, 0, column.length);
            Vectors.addProduct(Vectors.times(-1, column), column, left);
            found.add(column);
        }
        return found.toArray(double[][]::new);
    }

    private static double[][] transposed(double[][] matrix) {
        double[][] transposed = new double[matrix[0].length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < transposed.length; j++) {
                transposed[j][i] = matrix[i][j];
            }
        }
        return transposed;
    }

    @Override
    public int columns() {
        return count;
    }

    @Override
    public double[] times(double[] white) {
        return grid.fromBox(alongAxes(rows, Vectors.times(deviation, white, new double[count])));
    }

    @Override
    public double[] transposedTimes(double[] field) {
        double[] white = alongAxes(columns, grid.toBox(Arrays.copyOf(field, grid.size()), 0));
        return Vectors.times(deviation, white, white);
    }

    /** Each product takes the last axis and makes it the first, so all come round to their places. */
    private static double[] alongAxes(double[][][] matrices, double[] start) {
        double[] box = start;
        for (int a = matrices.length - 1; a >= 0; a--) {
            int length = matrices[a][0].length;
            double[][] lines = new double[box.length / length][];
            for (int i = 0; i < lines.length; i++) {
                lines[i] = Arrays.copyOfRange(box, i * length, (i + 1) * length);
            }
            box = Products.of(matrices[a], lines);
        }
        return box;
    }
}
