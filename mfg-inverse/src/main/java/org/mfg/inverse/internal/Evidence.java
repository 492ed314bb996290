package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;

/** Chooses the noise levels and the prior's scales that make the data most probable in the model linearized at a point. */
final class Evidence {
    /** No noise is taken to be below this share of the data's size. */
    private static final double LEAST_NOISE = 1e-5;

    private static final double MOST_VARIABLES = 1e6;
    private static final double RANK_TOLERANCE = 1e-13;

    private final ObjectivePoint point;
    private final Grid grid;
    private final List<Linear> sets = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();

    /** Weights, and the prior that goes with them. */
    record Choice(Prior prior, Weights weights) {
        /** The largest relative change of a standard deviation or of the length scale. */
        double distance(Choice other) {
            return Vectors.maxAbs(new double[] {
                Math.log(weights.beta() / other.weights.beta()) / 2,
                Math.log(weights.gamma() / other.weights.gamma()) / 2,
                Math.log(prior.variance() / other.prior.variance()) / 2,
                Math.log(prior.nugget() / other.prior.nugget()) / 2,
                Math.log(prior.lengthScale().orElseThrow()
                        / other.prior.lengthScale().orElseThrow())
            });
        }
    }

    /** A data set as the sketch's rows see it, from row {@code first} on. */
    private record Linear(int first, double[] values, double[] measured, double unexplained, double usualNoise) {}

    Evidence(ObjectivePoint point, Sketch density) {
        this.point = point;
        Fit fit = point.objective.fit;
        grid = fit.layout.grid();
        Weights guess = firstWeights(fit);
        add(density, point.densityMisfit, fit.densityData, 1 / guess.beta());
        if (point.costMisfit.length > 0) {
            add(point.objective.costSketch(), point.costMisfit, fit.costData, 1 / guess.gamma());
        }
    }

    private void add(Sketch sketch, double[] misfit, Measurements data, double usualNoise) {
        double[] seen = sketch.project(misfit);
        double unexplained = Math.max(0, Vectors.dot(misfit, misfit) - Vectors.dot(seen, seen));
        sets.add(
                new Linear(rows.size(), linearData(sketch, point.raw, misfit), data.values(), unexplained, usualNoise));
        rows.addAll(sketch.rows());
    }

    /** The data that the sketch's rows, as a linear model through this point, are to fit. */
    static double[] linearData(Sketch sketch, double[] raw, double[] misfit) {
        return Vectors.plus(Dense.times(sketch.rows(), raw), -1, sketch.project(misfit));
    }

    /** Cautious weights to start from: noise of a twentieth of the data's spread. */
    static Weights firstWeights(Fit fit) {
        double[] density = fit.densityData.values().clone();
        double mean = Vectors.removeMean(density, 0, density.length);
        double densitySpread = Math.max(rms(density), Math.abs(mean) / 100);
        double costSpread = rms(fit.costData.values()) > 0 ? rms(fit.costData.values()) : 1;
        return Weights.of(1, precision(densitySpread / 20), precision(costSpread / 20));
    }

    private static double precision(double deviation) {
        return deviation > 0 ? 1 / (deviation * deviation) : 1;
    }

    private static double rms(double[] values) {
        return Vectors.norm(values) / Math.sqrt(Math.max(1, values.length));
    }

    /** The prior as {@code given} has the least nugget, and may fix the length scale. */
    Choice maximize(Prior given, boolean wide) {
        Prior prior = point.objective.prior;
        Weights weights = point.objective.weights;
        double[] noise = Arrays.copyOf(new double[] {1 / weights.beta(), 1 / weights.gamma()}, sets.size());
        ScaleSearch.Trial start = new ScaleSearch.Trial(
                prior.lengthScale().orElseThrow(),
                prior.nugget() > given.nugget() ? (prior.nugget() - given.nugget()) / prior.variance() : 0,
                new Regression.Variances(prior.variance(), noise, 0));
        ScaleSearch.Trial best = new ScaleSearch(
                        (length, roughness, from) -> fit(
                                given.withLengthScale(length)
                                        .withVariance(1)
                                        .withNugget(roughness + given.nugget() / from.signal()),
                                from),
                        length -> given.lengthScale().isEmpty() && isAllowed(length),
                        start)
                .run(wide);
        double variance = best.variances().signal();
        noise = best.variances().noise();
        return new Choice(
                given.withLengthScale(best.length())
                        .withVariance(variance)
                        .withNugget(given.nugget() + best.roughness() * variance),
                Weights.of(1, 1 / noise[0], noise.length > 1 ? 1 / noise[1] : 1));
    }

    /** From one cell to twice the domain, as far as the prior's square root stays cheap. */
    private boolean isAllowed(double length) {
        double cell = Math.pow(grid.cellVolume(), 1.0 / grid.dimension());
        Prior prior = point.objective.prior;
        return length >= cell
                && length <= 2 * Readings.extent(grid)
                && Circulant.definiteSize(grid, prior.withLengthScale(length))
                        <= Math.max(MOST_VARIABLES, Circulant.definiteSize(grid, prior));
    }

    /** The best variances for a prior of variance 1. */
    private Regression.Variances fit(Prior unit, Regression.Variances start) {
        DMatrixRMaj gram = Dense.products(new Circulant(grid, unit, false).applyToAll(rows), rows);
        List<double[]> features = lowRankRoot(gram, start.noise());
        int scaled = features.size();
        for (int z = grid.size(); z < point.raw.length; z++) {
            int column = z;
            features.add(rows.stream().mapToDouble(row -> row[column]).toArray());
        }
        List<Regression.Data> data =
                sets.stream().map(set -> data(set, features)).toList();
        return new Regression(data, scaled).maximize(start);
    }

    private static Regression.Data data(Linear set, List<double[]> features) {
        double floor = LEAST_NOISE * (rms(set.measured()) > 0 ? rms(set.measured()) : 1);
        return new Regression.Data(
                features.stream()
                        .map(feature -> Arrays.copyOfRange(feature, set.first(), set.first() + set.values().length))
                        .toList(),
                set.values(),
                set.measured().length,
                set.unexplained(),
                floor * floor,
                set.usualNoise());
    }

    /** Columns F with {@code F F^T = gram}, by Cholesky's method with pivots that are largest against their noise. */
    private List<double[]> lowRankRoot(DMatrixRMaj gram, double[] noise) {
        int size = gram.numRows;
        double[] weight = new double[size];
        for (int s = 0; s < sets.size(); s++) {
            Arrays.fill(weight, sets.get(s).first(), size, 1 / noise[s]);
        }
        double[] left = new double[size];
        Arrays.setAll(left, i -> gram.get(i, i) * weight[i]);
        double least = RANK_TOLERANCE * Vectors.maxAbs(left);
        List<double[]> columns = new ArrayList<>();
        while (columns.size() < size) {
            int pivot = IntStream.range(0, size)
                    .reduce((a, b) -> left[b] > left[a] ? b : a)
                    .orElseThrow();
            double[] column = Arrays.copyOfRange(gram.data, pivot * size, (pivot + 1) * size);
            for (double[] earlier : columns) {
                Vectors.axpy(-earlier[pivot], earlier, column);
            }
            if (!(column[pivot] * weight[pivot] > least)) {
                break;
            }
            Vectors.scale(1 / Math.sqrt(column[pivot]), column, 0, size);
            Arrays.setAll(left, i -> left[i] - column[i] * column[i] * weight[i]);
            columns.add(column);
        }
        return columns;
    }
}
