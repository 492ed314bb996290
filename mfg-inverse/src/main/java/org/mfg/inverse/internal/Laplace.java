package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Uncertainty;

/**
 * The Laplace approximation. With the eigenpairs {@code (l, v)} of the prior-preconditioned Gauss-Newton Hessian of
 * the data, the posterior covariance is the prior's less the sum of {@code l / (1 + l) (K^(1/2) v)(K^(1/2) v)^T}.
 */
record Laplace(
        double[] cost,
        double[] costShape,
        double costMean,
        Map<String, Double> parameters,
        int informedDirections,
        List<String> undetermined)
        implements Uncertainty {

    /** A parameter whose standard error is about its own size, or a factor of 2, has not been determined. */
    private static final double UNDETERMINED = 0.7 / Coordinate.SPREAD;

    static Laplace at(ObjectivePoint point, Sketch density) {
        ReducedObjective objective = point.objective;
        int n = objective.fit.layout.grid().size();
        int size = point.raw.length;
        double[] mean = new double[size];
        Arrays.fill(mean, 0, n, 1.0 / n);
        // What is left of each variable's variance, of its covariance with the mean of V, and of the mean's variance.
        double[] variance = new double[size];
        Arrays.fill(variance, 1);
        Arrays.fill(variance, 0, n, pointVariance(objective.whitening));
        double[] withMean = objective.whitening.covariance(List.of(mean)).get(0);
        int informed = 0;
        for (Direction direction : directions(objective.scaledRows(density.rows()), objective.whitening)) {
            double[] image = direction.image();
            Vectors.addProduct(Vectors.times(-1, image), image, variance);
            Vectors.axpy(-Vectors.dot(image, mean), image, withMean);
            informed += direction.eigenvalue() > 1 ? 1 : 0;
        }
        double ofMean = Vectors.dot(withMean, mean);
        DoubleUnaryOperator deviation = v -> Math.sqrt(Math.max(v, 0) / objective.weights.alpha());
        double[] cost = new double[n];
        double[] shape = new double[n];
        Arrays.setAll(cost, i -> deviation.applyAsDouble(variance[i]));
        Arrays.setAll(shape, i -> deviation.applyAsDouble(variance[i] - 2 * withMean[i] + ofMean));
        Map<String, Double> parameters = new LinkedHashMap<>();
        List<String> undetermined = new ArrayList<>();
        for (int z = n; z < size; z++) {
            Coordinate coordinate = objective.fit.coordinates.get(z - n);
            double spread = deviation.applyAsDouble(variance[z]);
            parameters.put(coordinate.unknown().name(), spread * coordinate.derivative(point.raw[z]));
            if (Math.min(spread, Math.sqrt(variance[z])) > UNDETERMINED) {
                undetermined.add(coordinate.unknown().name());
            }
        }
        return new Laplace(cost, shape, deviation.applyAsDouble(ofMean), parameters, informed, undetermined);
    }

    /** The same at every node. */
    private static double pointVariance(Whitening whitening) {
        double[] unit = new double[whitening.rawSize()];
        unit[0] = 1;
        double[] white = whitening.pullBack(unit);
        return Vectors.dot(white, white);
    }

    /** An eigenvalue l, and {@code sqrt(l / (1 + l)) K^(1/2) v}. */
    private record Direction(double eigenvalue, double[] image) {}

    /** The Hessian is {@code K^(1/2) S^T S K^(1/2)}, whose eigenpairs follow from those of the small {@code S K S^T}. */
    private static List<Direction> directions(List<double[]> rows, Whitening whitening) {
        if (rows.isEmpty()) {
            return List.of();
        }
        List<double[]> images = whitening.covariance(rows);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(rows.size(), true, true);
        if (!eigen.decompose(Dense.products(rows, images))) {
            throw new ArithmeticException(
                    "the eigenvalues of the Hessian did not converge, so there are no error bars");
        }
        List<Direction> directions = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            double eigenvalue = Math.max(0, eigen.getEigenvalue(i).getReal());
            double[] shares = Vectors.times(1 / Math.sqrt(1 + eigenvalue), eigen.getEigenVector(i).data);
            directions.add(new Direction(eigenvalue, Dense.combine(images, shares, whitening.rawSize())));
        }
        return directions;
    }
}
