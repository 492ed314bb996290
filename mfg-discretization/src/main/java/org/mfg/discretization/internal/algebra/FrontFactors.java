package org.mfg.discretization.internal.algebra;

/**
 * What an eliminated {@link Front} adds to L and U, column after column: in {@code lower} what lies under each pivot, and in
 * {@code upper} the rows of the pivots, down to the diagonal. The solves take vectors by row and by column, and {@code work} as long as the front.
 */
record FrontFactors(int[] rows, int[] columns, int pivots, Slab.Stretch lower, Slab.Stretch upper) {

    static FrontFactors of(int[] rows, int[] columns, int pivots, double[][] values, Slab lowers, Slab uppers) {
        long triangle = pivots * (pivots + 1L) / 2;
        Slab.Stretch lower = lowers.take((long) pivots * rows.length - triangle);
        Slab.Stretch upper = uppers.take((long) pivots * (columns.length - pivots) + triangle);
        int inLower = lower.from();
        int inUpper = upper.from();
        for (int j = 0; j < columns.length; j++) {
            int above = Math.min(j + 1, pivots);
            System.arraycopy(values[j], 0, upper.values(), inUpper, above);
            inUpper += above;
            if (j < pivots) {
                System.arraycopy(values[j], above, lower.values(), inLower, rows.length - above);
                inLower += rows.length - above;
            }
        }
        return new FrontFactors(rows, columns, pivots, lower, upper);
    }

    double fill() {
        return (double) pivots * (rows.length + columns.length - pivots);
    }

    void solveLower(double[] byRow, double[] work) {
        gather(byRow, rows.length, work);
        int at = lower.from();
        for (int j = 0; j < pivots; j++) {
            subtract(work[j], lower.values(), at - j - 1, work, j + 1, rows.length);
            at += rows.length - j - 1;
        }
        scatter(work, rows.length, byRow);
    }

    void solveUpper(double[] byRow, double[] byColumn, double[] work) {
        gather(byRow, pivots, work);
        int at = upper.to();
        for (int j = columns.length - 1; j >= 0; j--) {
            at -= Math.min(j + 1, pivots);
            if (j < pivots) {
                byColumn[columns[j]] = work[j] / upper.values()[at + j];
            }
            subtract(byColumn[columns[j]], upper.values(), at, work, 0, Math.min(j, pivots));
        }
    }

    void solveUpperTransposed(double[] byColumn, double[] byRow, double[] work) {
        int at = upper.from();
        for (int j = 0; j < columns.length; j++) {
            byColumn[columns[j]] -= dot(upper.values(), at, work, 0, Math.min(j, pivots));
            if (j < pivots) {
                work[j] = byColumn[columns[j]] / upper.values()[at + j];
            }
            at += Math.min(j + 1, pivots);
        }
        scatter(work, pivots, byRow);
    }

    void solveLowerTransposed(double[] byRow, double[] work) {
        gather(byRow, rows.length, work);
        int at = lower.to();
        for (int j = pivots - 1; j >= 0; j--) {
            at -= rows.length - j - 1;
            work[j] -= dot(lower.values(), at - j - 1, work, j + 1, rows.length);
        }
        scatter(work, pivots, byRow);
    }

    private void gather(double[] byRow, int count, double[] work) {
        for (int i = 0; i < count; i++) {
            work[i] = byRow[rows[i]];
        }
    }

    private void scatter(double[] work, int count, double[] byRow) {
        for (int i = 0; i < count; i++) {
            byRow[rows[i]] = work[i];
        }
    }

    private static void subtract(double factor, double[] stored, int offset, double[] work, int from, int to) {
        for (int i = from; i < to; i++) {
            work[i] -= factor * stored[offset + i];
        }
    }

    /** In two partial sums, because the JIT may not reorder a single one. */
    private static double dot(double[] stored, int offset, double[] work, int from, int to) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i < to - 1; i += 2) {
            even += stored[offset + i] * work[i];
            odd += stored[offset + i + 1] * work[i + 1];
        }
        return even + odd + (i < to ? stored[offset + i] * work[i] : 0);
    }
}
