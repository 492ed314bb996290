package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.Misfit;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.numerics.Products;
import org.mfg.inverse.internal.prior.Circulant;
import org.mfg.inverse.internal.prior.Whitening;

/**
 * The Gaussian posterior of a {@link LinearModel} under one prior. With the rows R over their noise, it factors the
 * small {@code I + R K R^T} and never forms a matrix of the grid's size squared. The parameters are eliminated apart
 * from V, so that their prior may be as wide as it likes.
 */
final class Posterior {
    /** The most values whose leverages are worth finding. */
    static final int MOST_LEVERAGES = 2000;

    /** A smaller share of a value's noise is left to the misfit only by rounding. */
    private static final double LEAST_LEFT = 1e-12;

    private final LinearModel model;
    private final int nodes;
    private final Circulant covariance;
    private final double alpha;
    private final double beta;
    private final Prior prior;
    private final DMatrixRMaj gram;
    private final List<double[]> rows;
    private final List<double[]> images;
    private final Dense capacitance;

    /** Of the prior's mean; 0 if that is known. */
    private final double levelSpread;

    /** The columns of the parameters and of that mean, each times its spread, and the data; all with V's part of their covariance taken out. */
    private final List<double[]> columns;

    private final double[] data;
    private final Dense ofParameters;
    private final double[] centres;
    private final double[] spreads;

    /** The parameters have independent priors, with these centres and standard deviations. */
    Posterior(LinearModel model, Prior prior, Weights weights, double[] centres, double[] spreads, double levelSpread) {
        this.model = model;
        this.prior = prior;
        this.centres = centres;
        this.spreads = spreads;
        nodes = model.point.objective.fit.nodes();
        alpha = weights.alpha();
        beta = weights.beta();
        covariance = Circulant.of(model.point.objective.fit.costGrid(prior), scaled(), false);
        rows = model.standardizedRows(weights, 1);
        images = covariance.applyToAll(rows);
        gram = Products.symmetric(images, rows);
        capacitance = Dense.factor(gram, 1);
        this.levelSpread = levelSpread;
        columns = Stream.concat(
                        IntStream.range(0, spreads.length)
                                .mapToObj(j -> Vectors.times(spreads[j], model.column(rows, j))),
                        Stream.of(Vectors.times(levelSpread, model.levelColumn(rows))))
                .map(capacitance::halfSolve)
                .toList();
        data = capacitance.halfSolve(model.standardized(model.data(centres), weights, 1));
        ofParameters = Dense.factor(Products.symmetric(columns, columns), 1);
    }

    private Prior scaled() {
        return prior.withVariance(prior.variance() / alpha).withNugget(prior.nugget() / alpha);
    }

    private double[] shares() {
        return ofParameters.solve(Dense.times(columns, data));
    }

    /** How the raw variables follow one parameter, if V makes up for it as well as it can and the others stay. */
    double[] valley(int index) {
        double[] level = columns.get(spreads.length);
        double share = Vectors.dot(level, columns.get(index)) / (1 + Vectors.dot(level, level));
        double[] change = Dense.combine(
                images, capacitance.otherHalfSolve(Vectors.plus(columns.get(index), -share, level)), nodes);
        Vectors.addConstant(share * levelSpread, change, 0, nodes);
        return Vectors.concat(Vectors.times(-1 / spreads[index], change), Vectors.unit(index, spreads.length));
    }

    /** Of the prior's covariance of V over the posterior's, at known parameters. */
    double logDeterminant() {
        double[] level = columns.get(spreads.length);
        return capacitance.logDeterminant() + Math.log1p(Vectors.dot(level, level));
    }

    /** How far the parameters' means move if the objective gains these slopes. */
    double[] shift(double[] slopes) {
        double[] shift = Arrays.copyOf(sharesShift(slopes), spreads.length);
        Vectors.multiply(spreads, shift, shift);
        return shift;
    }

    /** How far the prior's mean then moves with them. */
    double constantShift(double[] slopes) {
        return levelSpread * sharesShift(slopes)[spreads.length];
    }

    private double[] sharesShift(double[] slopes) {
        double[] scaled = new double[columns.size()];
        Arrays.setAll(scaled, j -> j < spreads.length ? -spreads[j] * slopes[j] : 0);
        return ofParameters.solve(scaled);
    }

    /** How all parameters move for a unit of one, if the others make up for it as well as they can. */
    double[] ridge(int index) {
        double[] shift = shift(Vectors.unit(index, spreads.length));
        return Vectors.times(1 / shift[index], shift);
    }

    double parameterMean(int index) {
        return centres[index] + spreads[index] * shares()[index];
    }

    double parameterDeviation(int index) {
        return spreads[index] * Math.sqrt(ofParameters.inverseDiagonal()[index]);
    }

    /** Of what is added to the prior's mean. */
    double constantMean() {
        return levelSpread * shares()[spreads.length];
    }

    double constantDeviation() {
        return levelSpread * Math.sqrt(ofParameters.inverseDiagonal()[spreads.length]);
    }

    /** The mean of V over the nodes, less the prior's, plus so many of its standard deviations. */
    double meanPlus(double deviations) {
        Moments moments = moments();
        return moments.means()[2 * nodes] + deviations * Math.sqrt(moments.variances()[2 * nodes]);
    }

    /** Of the mean of V over the nodes. */
    double meanDeviation() {
        return Math.sqrt(moments().variances()[2 * nodes]);
    }

    /** At the linear minimum, with the priors' terms. */
    double chiSquare() {
        Misfit misfit = model.point.density;
        // For counts the loss is not the sum of the residual's squares.
        double beyond = model.blocks.get(LinearModel.DENSITY).unexplained()
                + 2 * misfit.loss()
                - Vectors.dot(misfit.residual(), misfit.residual());
        return Vectors.dot(data, rest()) + beta * beyond;
    }

    /** Of V at each node, of V less its mean at each node, of that mean, and of each parameter, end to end. */
    record Moments(double[] means, double[] variances) {}

    Moments moments() {
        double[] average = new double[nodes];
        Arrays.fill(average, 1.0 / nodes);
        double[] variance = new double[nodes];
        Arrays.fill(variance, (prior.variance() + prior.nugget()) / alpha);
        // Each node's covariance with the mean of V.
        double[] withMean = covariance.applyToAll(List.of(average)).get(0);
        List<double[]> learned = capacitance.halfSolve(images);
        // What the data teach about V, less what doubt about the parameters takes back.
        List<double[]> mistaken = columns.stream()
                .map(column -> Dense.combine(learned, column, nodes))
                .toList();
        Vectors.addConstant(-levelSpread, mistaken.get(spreads.length), 0, nodes);
        List<double[]> forgone = ofParameters.halfSolve(mistaken);
        for (double sign : new double[] {-1, 1}) {
            for (double[] direction : sign < 0 ? learned : forgone) {
                Vectors.addProduct(Vectors.times(sign, direction), direction, variance);
                Vectors.axpy(sign * Vectors.dot(direction, average), direction, withMean);
            }
        }
        double[] cost = Dense.combine(learned, rest(), nodes);
        Vectors.addConstant(constantMean(), cost, 0, nodes);
        double level = Vectors.dot(average, cost);
        double ofLevel = Vectors.dot(average, withMean);
        return new Moments(
                Stream.of(
                                DoubleStream.of(cost),
                                DoubleStream.of(cost).map(value -> value - level),
                                DoubleStream.of(level),
                                IntStream.range(0, spreads.length).mapToDouble(this::parameterMean))
                        .flatMapToDouble(part -> part)
                        .toArray(),
                Stream.of(
                                DoubleStream.of(variance),
                                IntStream.range(0, nodes).mapToDouble(i -> variance[i] - 2 * withMean[i] + ofLevel),
                                DoubleStream.of(ofLevel),
                                IntStream.range(0, spreads.length).mapToDouble(j -> Math.pow(parameterDeviation(j), 2)))
                        .flatMapToDouble(part -> part)
                        .toArray());
    }

    /** How the raw variables move when the data move by so many times their noise; missing rows do not move. */
    private double[] gain(double[] change) {
        double[] half = capacitance.halfSolve(Arrays.copyOf(change, rows.size()));
        double[] shares = ofParameters.solve(Dense.times(columns, half));
        double[] rest = Vectors.plus(half, -1, Dense.combine(columns, shares, half.length));
        double[] field = Dense.combine(images, capacitance.otherHalfSolve(rest), nodes);
        Vectors.addConstant(levelSpread * shares[spreads.length], field, 0, nodes);
        double[] parameters = Arrays.copyOf(shares, spreads.length);
        Vectors.multiply(spreads, parameters, parameters);
        return Vectors.concat(field, parameters);
    }

    /** What the dependence among one individual's readings adds to the variances of {@link #moments}: Huber's sandwich, less the plain term. */
    double[] clustering() {
        double[] excess = new double[2 * nodes + 1 + spreads.length];
        if (!model.chances().isEmpty()) {
            model.chances().forEach(chance -> addSquares(beta, gain(chance), excess));
            model.independent().forEach(unit -> addSquares(-1, gain(unit), excess));
        }
        return DoubleStream.of(excess).map(variance -> Math.max(0, variance)).toArray();
    }

    private void addSquares(double factor, double[] raw, double[] out) {
        double level = Vectors.sum(raw, 0, nodes) / Math.max(1, nodes);
        for (int i = 0; i < out.length; i++) {
            double value = i < nodes
                    ? raw[i]
                    : i < 2 * nodes ? raw[i - nodes] - level : i == 2 * nodes ? level : raw[i - nodes - 1];
            out[i] += factor * value * value;
        }
    }

    /** Random deviations of the raw variables from the estimate: a draw from the prior, corrected by data with fresh noise. */
    List<double[]> deviations(int count) {
        Random random = Seeds.random(0);
        double[] ofLevel = model.levelColumn(rows);
        Whitening whitening = new Whitening(model.point.objective.fit.costGrid(prior), scaled(), spreads);
        return IntStream.range(0, count)
                .mapToObj(unused -> {
                    double[] draw = whitening.toRaw(Seeds.gaussian(random, whitening.size()));
                    double level = levelSpread > 0 ? levelSpread * random.nextGaussian() : 0;
                    double[] noise = Seeds.gaussian(random, rows.size());
                    if (!model.chances().isEmpty()) {
                        Vectors.store(
                                Dense.combine(
                                        model.chances(),
                                        Vectors.times(
                                                Math.sqrt(beta),
                                                Seeds.gaussian(
                                                        random, model.chances().size())),
                                        model.chances().get(0).length),
                                noise,
                                0);
                    }
                    double[] seen = Vectors.plus(Dense.times(rows, draw), level, ofLevel);
                    Vectors.addConstant(level, draw, 0, nodes);
                    return Vectors.plus(draw, 1, gain(Vectors.plus(noise, -1, seen)));
                })
                .toList();
    }

    /** The data that the parameters leave to V. */
    private double[] rest() {
        return Vectors.plus(data, -1, Dense.combine(columns, shares(), data.length));
    }

    double[] activity() {
        return Activity.of(model.point.objective.fit.priorGrid(prior), scaled(), capacitance.halfSolve(rows), rest());
    }

    /** The directions in which the data say more than the prior. */
    int informedDirections() {
        int informed = (int) IntStream.range(0, spreads.length)
                .filter(j -> parameterDeviation(j) < spreads[j] / Math.sqrt(2))
                .count();
        if (images.isEmpty()) {
            return informed;
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(images.size(), false, true);
        if (!eigen.decompose(gram.copy())) {
            throw new ArithmeticException(
                    "the eigenvalues of the Hessian did not converge, so there are no error bars");
        }
        return informed
                + (int) IntStream.range(0, images.size())
                        .filter(i -> eigen.getEigenvalue(i).getReal() > 1)
                        .count();
    }

    /** Of each value of a block, although the fit itself may have followed it. */
    List<Surprise> surprises(int block, Misfit misfit, double weight) {
        Sketch sketch = model.sketch(block);
        int from = model.blocks.get(block).from();
        int to = model.blocks.get(block).to();
        double[] off = Vectors.times(Math.sqrt(weight), misfit.residual());
        // Within the sketch, the misfit at the linear minimum replaces the optimizer's less exact one.
        double[] replaced = Vectors.plus(
                Arrays.copyOf(sketch.project(off), to - from),
                1,
                Arrays.copyOfRange(capacitance.otherHalfSolve(rest()), from, to));
        return IntStream.range(0, off.length)
                .mapToObj(i -> {
                    double[] own = Arrays.copyOf(sketch.basisRow(i, off.length), to - from);
                    double[] row = new double[rows.size()];
                    Vectors.store(own, row, from);
                    double[] half = capacitance.halfSolve(row);
                    double[] taken = ofParameters.halfSolve(Dense.times(columns, half));
                    double left = 1 - Vectors.dot(own, own) + Vectors.dot(half, half) - Vectors.dot(taken, taken);
                    double rest = Math.abs(off[i] - Vectors.dot(own, replaced));
                    return left > LEAST_LEFT
                            ? new Surprise(rest / Math.sqrt(left), rest / left / Math.sqrt(weight))
                            : new Surprise(0, 0);
                })
                .toList();
    }

    /** The share of a density measurement's noise that the fit follows, given its row of the sketch's basis. */
    double leverage(double[] basisRow) {
        double[] half = capacitance.halfSolve(Arrays.copyOf(basisRow, model.rows.size()));
        return Vectors.dot(basisRow, basisRow) - Vectors.dot(half, half);
    }
}
