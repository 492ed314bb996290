package org.mfg.inverse.internal.numerics;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.mfg.core.internal.Parallel;

/**
 * The dot products of many vectors with many others. Three meet three at a time, which takes a third of the loads, and is
 * two to three times faster than one product after another.
 */
public final class Products {
    private static final int TILE = 3;

    /** So many entries of every vector stay in the cache together. */
    private static final int STRETCH = 512;

    /** The rows that one thread takes at a time. */
    private static final int BAND = 8 * TILE;

    private final double[][] rows;
    private final double[][] columns;
    private final double[] sums;

    private Products(double[][] rows, double[][] columns) {
        this.rows = rows;
        this.columns = columns;
        sums = new double[rows.length * columns.length];
    }

    /** Row by row. */
    public static double[] of(double[][] rows, double[][] columns) {
        Products products = new Products(rows, columns);
        products.fill(0, rows.length, false);
        return products.sums;
    }

    /** The same where the result is known to be symmetric. A column may be longer than the rows. */
    public static DMatrixRMaj symmetric(List<double[]> rows, List<double[]> columns) {
        int size = rows.size();
        Products products = new Products(rows.toArray(double[][]::new), columns.toArray(double[][]::new));
        Parallel.forRanges(
                size,
                BAND,
                size == 0 ? 0 : (long) size * rows.get(0).length / 16,
                (from, to) -> products.fill(from, to, true));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                products.sums[j * size + i] = products.sums[i * size + j];
            }
        }
        return DMatrixRMaj.wrap(size, size, products.sums);
    }

    private void fill(int first, int end, boolean lower) {
        int length = rows[first].length;
        for (int from = 0; from < length; from += STRETCH) {
            for (int j = 0; j < (lower ? end : columns.length); j += TILE) {
                for (int i = lower ? Math.max(first, j) : first; i < end; i += TILE) {
                    addTile(i, j, from, Math.min(length, from + STRETCH));
                }
            }
        }
    }

    /** At an edge the last vector stands in for those that are missing. */
    private void addTile(int i, int j, int from, int to) {
        double[] a = rows[i];
        double[] b = rows[Math.min(i + 1, rows.length - 1)];
        double[] c = rows[Math.min(i + 2, rows.length - 1)];
        double[] x = columns[j];
        double[] y = columns[Math.min(j + 1, columns.length - 1)];
        double[] z = columns[Math.min(j + 2, columns.length - 1)];
        double ax = 0;
        double ay = 0;
        double az = 0;
        double bx = 0;
        double by = 0;
        double bz = 0;
        double cx = 0;
        double cy = 0;
        double cz = 0;
        for (int k = from; k < to; k++) {
            ax += a[k] * x[k];
            ay += a[k] * y[k];
            az += a[k] * z[k];
            bx += b[k] * x[k];
            by += b[k] * y[k];
            bz += b[k] * z[k];
            cx += c[k] * x[k];
            cy += c[k] * y[k];
            cz += c[k] * z[k];
        }
        add(i, j, ax, ay, az);
        add(i + 1, j, bx, by, bz);
        add(i + 2, j, cx, cy, cz);
    }

    private void add(int i, int j, double x, double y, double z) {
        if (i < rows.length) {
            int at = i * columns.length + j;
            sums[at] += x;
            if (j + 1 < columns.length) {
                sums[at + 1] += y;
            }
            if (j + 2 < columns.length) {
                sums[at + 2] += z;
            }
        }
    }
}
