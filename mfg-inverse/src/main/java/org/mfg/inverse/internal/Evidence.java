package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private static final double STRIDE = Math.log(1.4);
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
                Math.log(prior.lengthScale().orElseThrow()
                        / other.prior.lengthScale().orElseThrow())
            });
        }
    }

    /** A data set as the sketch's rows see it, from row {@code first} on. */
    private record Linear(int first, double[] values, double[] measured, double unexplained) {}

    Evidence(ObjectivePoint point, Sketch density) {
        this.point = point;
        Fit fit = point.objective.fit;
        grid = fit.layout.grid();
        add(density, point.densityMisfit, fit.densityData);
        if (point.costMisfit.length > 0) {
            add(point.objective.costSketch(), point.costMisfit, fit.costData);
        }
    }

    private void add(Sketch sketch, double[] misfit, Measurements data) {
        double[] seen = sketch.project(misfit);
        double unexplained = Math.max(0, Vectors.dot(misfit, misfit) - Vectors.dot(seen, seen));
        sets.add(new Linear(rows.size(), linearData(sketch, point.raw, misfit), data.values(), unexplained));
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
        double costSpread = rms(fit.costData.values());
        return Weights.of(1, precision(densitySpread / 20), precision(costSpread / 20));
    }

    private static double precision(double deviation) {
        return deviation > 0 ? 1 / (deviation * deviation) : 1;
    }

    private static double rms(double[] values) {
        return Vectors.norm(values) / Math.sqrt(Math.max(1, values.length));
    }

    Choice maximize(boolean chooseLength) {
        Prior prior = point.objective.prior;
        Weights weights = point.objective.weights;
        double[] noise = Arrays.copyOf(new double[] {1 / weights.beta(), 1 / weights.gamma()}, sets.size());
        Regression.Variances start = new Regression.Variances(prior.variance(), noise, 0);
        Trial best = trial(Math.log(prior.lengthScale().orElseThrow()), start);
        if (chooseLength) {
            best = searchLength(best);
            prior = prior.withLengthScale(Math.exp(best.logLength()));
        }
        noise = best.variances().noise();
        return new Choice(
                prior.withVariance(best.variances().signal()),
                Weights.of(1, 1 / noise[0], noise.length > 1 ? 1 / noise[1] : weights.gamma()));
    }

    private record Trial(double logLength, Regression.Variances variances) {
        double deviance() {
            return variances.deviance();
        }
    }

    /** Walks downhill until it has a minimum between two neighbours, then halves the stride a few times. */
    private Trial searchLength(Trial start) {
        Trial best = start;
        double stride = STRIDE;
        Map<Long, Trial> tried = new HashMap<>(Map.of(key(start.logLength()), start));
        while (stride > STRIDE / 20) {
            Trial centre = best;
            for (double logLength : new double[] {centre.logLength() + stride, centre.logLength() - stride}) {
                if (best.logLength() == centre.logLength() && isAllowed(Math.exp(logLength))) {
                    Trial next = tried.computeIfAbsent(key(logLength), unused -> trial(logLength, centre.variances()));
                    best = next.deviance() < best.deviance() - 0.01 ? next : best;
                }
            }
            stride /= best.logLength() == centre.logLength() ? 3 : 1;
        }
        return best;
    }

    private static long key(double logLength) {
        return Math.round(logLength * 1e6);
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

    private Trial trial(double logLength, Regression.Variances start) {
        Prior prior = point.objective.prior;
        Prior unit =
                prior.withLengthScale(Math.exp(logLength)).withVariance(1).withNugget(prior.nugget() / start.signal());
        DMatrixRMaj gram = Dense.products(new Circulant(grid, unit, false).applyToAll(rows), rows);
        List<double[]> features = lowRankRoot(gram, start.noise());
        int scaled = features.size();
        for (int z = grid.size(); z < point.raw.length; z++) {
            int column = z;
            features.add(rows.stream().mapToDouble(row -> row[column]).toArray());
        }
        List<Regression.Data> data =
                sets.stream().map(set -> data(set, features)).toList();
        return new Trial(logLength, new Regression(data, scaled).maximize(start));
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
                floor * floor);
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
