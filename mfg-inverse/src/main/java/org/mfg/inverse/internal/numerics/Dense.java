package org.mfg.inverse.internal.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;

/**
 * A small symmetric positive definite matrix, factored as {@code L L^T} by Cholesky's method. Each column of L is an
 * array, so that elimination vectorizes; that is several times faster than EJML's.
 */
public final class Dense {
    /** The columns that one thread eliminates at a time. */
    private static final int BLOCK = 256;

    /** Each from the diagonal on. */
    private final double[][] columns;

    private final int size;

    private Dense(double[][] columns) {
        this.columns = columns;
        size = columns.length;
    }

    /** Factors {@code matrix + ridge I}. Where rounding makes that indefinite, the ridge grows until it is not. */
    public static Dense factor(DMatrixRMaj matrix, double ridge) {
        int n = matrix.numRows;
        double scale = n == 0 ? 0 : CommonOps_DDRM.elementMaxAbs(matrix);
        for (double added = ridge; Double.isFinite(added + scale); added = Math.max(10 * added, Math.ulp(scale))) {
            double[][] rows = new double[n][];
            for (int i = 0; i < n; i++) {
                rows[i] = Arrays.copyOfRange(matrix.data, i * n, (i + 1) * n);
                rows[i][i] += added;
            }
            Optional<Dense> factored = ifDefinite(rows);
            if (factored.isPresent()) {
                return factored.get();
            }
        }
        throw new ArithmeticException("the data or their sensitivities are too large to compute with; rescale them");
    }

    /** Factors the matrix with these rows, in place. */
    private static Optional<Dense> ifDefinite(double[][] rows) {
        int n = rows.length;
        for (int j = 0; j < n; j++) {
            for (int k = 0; k < j; k++) {
                Vectors.axpy(-rows[k][j], rows[k], rows[j], j, n);
            }
            if (!(rows[j][j] > 0)) {
                return Optional.empty();
            }
            Vectors.scale(1 / Math.sqrt(rows[j][j]), rows[j], j, n);
        }
        return Optional.of(new Dense(rows));
    }

    /** The products of each row with one vector. */
    public static double[] times(List<double[]> rows, double[] vector) {
        double[] products = new double[rows.size()];
        Arrays.setAll(products, i -> Vectors.dot(rows.get(i), vector));
        return products;
    }

    /** The sum of {@code weights[i] rows[i]}. */
    public static double[] combine(List<double[]> rows, double[] weights, int length) {
        double[] sum = new double[length];
        for (int i = 0; i < weights.length; i++) {
            Vectors.axpy(weights[i], rows.get(i), sum);
        }
        return sum;
    }

    public double[] solve(double[] rhs) {
        return otherHalfSolve(halfSolve(rhs));
    }

    /** {@code L^-1 rhs}. */
    public double[] halfSolve(double[] rhs) {
        double[] x = rhs.clone();
        for (int j = 0; j < size; j++) {
            x[j] /= columns[j][j];
            if (x[j] != 0) {
                Vectors.axpy(-x[j], columns[j], x, j + 1, size);
            }
        }
        return x;
    }

    /** {@code L^-T rhs}. */
    public double[] otherHalfSolve(double[] rhs) {
        double[] x = rhs.clone();
        for (int j = size - 1; j >= 0; j--) {
            x[j] = (x[j] - Vectors.dot(columns[j], x, j + 1, size)) / columns[j][j];
        }
        return x;
    }

    /** The rows of {@code L^-1 B}, for the matrix B with these rows. */
    public List<double[]> halfSolve(List<double[]> rows) {
        List<double[]> solved = rows.stream().map(double[]::clone).toList();
        int length = size == 0 ? 0 : rows.get(0).length;
        int blocks = (length + BLOCK - 1) / BLOCK;
        Parallel.forEach(blocks, (long) BLOCK * size * size / 16, block -> {
            int to = Math.min(length, (block + 1) * BLOCK);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < i; j++) {
                    Vectors.axpy(-columns[j][i], solved.get(j), solved.get(i), block * BLOCK, to);
                }
                Vectors.scale(1 / columns[i][i], solved.get(i), block * BLOCK, to);
            }
        });
        return solved;
    }

    /** The diagonal of the inverse: the squares of the columns of {@code L^-1}. */
    public double[] inverseDiagonal() {
        double[] diagonal = new double[size];
        for (int i = 0; i < size; i++) {
            double[] column = halfSolve(Vectors.unit(i, size));
            diagonal[i] = Vectors.dot(column, column, i, size);
        }
        return diagonal;
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * Math.log(columns[i][i]);
        }
        return sum;
    }
}
