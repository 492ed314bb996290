package org.mfg.inverse.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;

/** A small symmetric positive definite matrix, factored by Cholesky's method. */
final class Dense {
    private final DMatrixRMaj lower;
    private final int size;

    private Dense(DMatrixRMaj lower) {
        this.lower = lower;
        size = lower.numRows;
    }

    /** Factors {@code matrix + ridge I}. Where rounding makes that indefinite, the ridge grows until it is not. */
    static Dense factor(DMatrixRMaj matrix, double ridge) {
        double scale = matrix.numRows == 0 ? 0 : CommonOps_DDRM.elementMaxAbs(matrix);
        for (double added = ridge; Double.isFinite(added + scale); added = Math.max(10 * added, Math.ulp(scale))) {
            DMatrixRMaj work = matrix.copy();
            for (int i = 0; i < work.numRows; i++) {
                work.add(i, i, added);
            }
            if (new CholeskyDecompositionInner_DDRM(true).decompose(work)) {
                return new Dense(work);
            }
        }
        throw new ArithmeticException("the data or their sensitivities are too large to compute with; rescale them");
    }

    /** The symmetric matrix of the products of {@code rows[i]} with {@code columns[j]}. */
    static DMatrixRMaj products(List<double[]> rows, List<double[]> columns) {
        int size = rows.size();
        DMatrixRMaj products = new DMatrixRMaj(size, size);
        Parallel.forEach(size, size == 0 ? 0 : (long) size * rows.get(0).length / 8, i -> {
            for (int j = 0; j <= i; j++) {
                double product = Vectors.dot(rows.get(i), columns.get(j));
                products.set(i, j, product);
                products.set(j, i, product);
            }
        });
        return products;
    }

    /** The products of each row with one vector. */
    static double[] times(List<double[]> rows, double[] vector) {
        double[] products = new double[rows.size()];
        Arrays.setAll(products, i -> Vectors.dot(rows.get(i), vector));
        return products;
    }

    /** The sum of {@code weights[i] rows[i]}. */
    static double[] combine(List<double[]> rows, double[] weights, int length) {
        double[] sum = new double[length];
        for (int i = 0; i < weights.length; i++) {
            Vectors.axpy(weights[i], rows.get(i), sum);
        }
        return sum;
    }

    double[] solve(double[] rhs) {
        double[] x = rhs.clone();
        TriangularSolver_DDRM.solveL(lower.data, x, size);
        TriangularSolver_DDRM.solveTranL(lower.data, x, size);
        return x;
    }

    DMatrixRMaj inverse() {
        DMatrixRMaj root = new DMatrixRMaj(size, size);
        TriangularSolver_DDRM.invertLower(lower.data, root.data, size);
        List<double[]> columns = IntStream.range(0, size)
                .mapToObj(j -> CommonOps_DDRM.extractColumn(root, j, null).data)
                .toList();
        return products(columns, columns);
    }

    double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * Math.log(lower.get(i, i));
        }
        return sum;
    }
}
