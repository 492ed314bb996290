package org.mfg.discretization.internal.algebra;

import java.util.Optional;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;

/**
 * The dense part of a sparse matrix in which one group of unknowns is eliminated. Its first {@code ready} rows and columns
 * get no more terms from elsewhere, so they may be pivots. Each column is an array of its own, as the JIT vectorizes a loop over
 * two arrays only if both have the same index.
 */
final class Front {
    /** A column whose best pivot is under this share of its largest entry waits for a later front. */
    private static final double THRESHOLD = 0.1;

    /** So many pivot columns stay in the cache while the others pass by. */
    private static final int PANEL = 32;

    private static final int COLUMNS_A_TASK = 16;

    private final int[] rows;
    private final int[] columns;
    private final double[][] values;
    private final int ready;

    /** How many pivots each column has been reduced by. */
    private final int[] reduced;

    private int pivots;

    Front(int[] rows, int[] columns, int ready) {
        this.rows = rows;
        this.columns = columns;
        this.ready = ready;
        values = new double[columns.length][];
        for (int j = 0; j < values.length; j++) {
            values[j] = new double[rows.length];
        }
        reduced = new int[columns.length];
    }

    void add(int row, int column, double value) {
        values[column][row] += value;
    }

    /** Adds what the elimination of a child has left. */
    void add(Front child, Members ownRows, Members ownColumns) {
        int[] places = new int[child.rows.length];
        for (int i = child.pivots; i < places.length; i++) {
            places[i] = ownRows.place(child.rows[i]);
        }
        for (int j = child.pivots; j < child.columns.length; j++) {
            scatter(child.values[j], child.pivots, places, values[ownColumns.place(child.columns[j])]);
        }
    }

    private static void scatter(double[] source, int from, int[] places, double[] target) {
        for (int i = from; i < source.length; i++) {
            target[places[i]] += source[i];
        }
    }

    /** Lists the rows and columns that were ready but found no pivot. */
    void listWaiting(Members parentRows, Members parentColumns) {
        parentRows.addAll(rows, pivots, ready);
        parentColumns.addAll(columns, pivots, ready);
    }

    void listRest(Members parentRows, Members parentColumns) {
        parentRows.addAll(rows, ready, rows.length);
        parentColumns.addAll(columns, ready, columns.length);
    }

    /** Takes every pivot that it safely can; empty if a column shows that the matrix is singular. In a {@code chain}, a pivot balances the entries under it. */
    Optional<FrontFactors> eliminate(boolean chain, Slab lowers, Slab uppers) {
        for (int j = 0; j < ready; j++) {
            reduce(j);
            double[] column = values[j];
            if (chain && j + 1 < column.length) {
                column[j] = -Vectors.sum(column, j + 1, column.length);
            }
            int best = largest(column, pivots, ready);
            double most = Math.abs(column[largest(column, best, column.length)]);
            if (!(most > 0 && Double.isFinite(most))) {
                return Optional.empty();
            }
            if (Math.abs(column[best]) / most >= THRESHOLD) {
                pivot(best, j);
            }
        }
        reduceRest();
        return Optional.of(FrontFactors.of(rows, columns, pivots, values, lowers, uppers));
    }

    private void pivot(int row, int column) {
        swapColumns(column, pivots);
        swapRows(row, pivots);
        divide(values[pivots], pivots + 1, values[pivots][pivots]);
        pivots++;
        if (pivots % PANEL == 0) {
            reduceRest();
        }
    }

    private static int largest(double[] column, int from, int to) {
        int best = from;
        double most = 0;
        for (int i = from; i < to; i++) {
            if (Math.abs(column[i]) > most) {
                most = Math.abs(column[i]);
                best = i;
            }
        }
        return best;
    }

    private static void divide(double[] column, int from, double divisor) {
        for (int i = from; i < column.length; i++) {
            column[i] /= divisor;
        }
    }

    private void swapColumns(int a, int b) {
        double[] column = values[a];
        values[a] = values[b];
        values[b] = column;
        swap(columns, a, b);
        swap(reduced, a, b);
    }

    private void swapRows(int a, int b) {
        if (a != b) {
            swap(rows, a, b);
            for (double[] column : values) {
                double value = column[a];
                column[a] = column[b];
                column[b] = value;
            }
        }
    }

    private static void swap(int[] list, int a, int b) {
        int entry = list[a];
        list[a] = list[b];
        list[b] = entry;
    }

    private void reduceRest() {
        Parallel.forRanges(columns.length - pivots, COLUMNS_A_TASK, rows.length, (from, to) -> {
            for (int j = pivots + from; j < pivots + to; j++) {
                reduce(j);
            }
        });
    }

    /** By the pivots that it has yet to see, four at a time, which saves most loads and stores. */
    private void reduce(int j) {
        double[] column = values[j];
        int k = reduced[j];
        for (; k + 4 <= pivots; k += 4) {
            double[] p = values[k];
            double[] q = values[k + 1];
            double[] r = values[k + 2];
            column[k + 1] -= column[k] * p[k + 1];
            column[k + 2] -= column[k] * p[k + 2] + column[k + 1] * q[k + 2];
            column[k + 3] -= column[k] * p[k + 3] + column[k + 1] * q[k + 3] + column[k + 2] * r[k + 3];
            if (column[k] != 0 || column[k + 1] != 0 || column[k + 2] != 0 || column[k + 3] != 0) {
                subtractFour(column, k, p, q, r, values[k + 3]);
            }
        }
        for (; k < pivots; k++) {
            Vectors.axpy(-column[k], values[k], column, k + 1, column.length);
        }
        reduced[j] = pivots;
    }

    private static void subtractFour(double[] column, int k, double[] p, double[] q, double[] r, double[] s) {
        double a = column[k];
        double b = column[k + 1];
        double c = column[k + 2];
        double d = column[k + 3];
        for (int i = k + 4; i < column.length; i++) {
            column[i] -= a * p[i] + b * q[i] + (c * r[i] + d * s[i]);
        }
    }
}
