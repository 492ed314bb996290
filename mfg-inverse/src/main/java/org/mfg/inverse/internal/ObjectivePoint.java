package org.mfg.inverse.internal;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.InvalidInputException;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Weights;

/** The {@link ReducedObjective} at one point. Derivatives are computed when they are first asked for. */
final class ObjectivePoint implements LeastSquaresPoint {
    /** A step that changes a parameter by more than a factor of about 7 is not worth a forward solve. */
    private static final double LONGEST_PARAMETER_STEP = 2 / Coordinate.SPREAD;

    final ReducedObjective objective;
    final double[] raw;
    final DiscreteMfgSystem game;
    final ForwardResult solution;

    /** Readings less data. */
    final double[] densityMisfit;

    final double[] costMisfit;

    private final double[] white;
    private @Nullable DensitySensitivity density;
    private double @Nullable [] gradient;

    ObjectivePoint(
            ReducedObjective objective, double[] white, double[] raw, DiscreteMfgSystem game, ForwardResult solution) {
        this.objective = objective;
        this.white = white;
        this.raw = raw;
        this.game = game;
        this.solution = solution;
        Fit fit = objective.fit;
        densityMisfit = Vectors.plus(fit.readDensity(game, solution.state()), -1, fit.densityData.values());
        costMisfit = Vectors.plus(objective.cost.push(raw), -1, fit.costData.values());
    }

    @Override
    public double[] position() {
        return white;
    }

    @Override
    public double value() {
        Weights weights = objective.weights;
        return (weights.alpha() * Vectors.dot(white, white)
                        + weights.beta() * Vectors.dot(densityMisfit, densityMisfit)
                        + weights.gamma() * Vectors.dot(costMisfit, costMisfit))
                / 2;
    }

    @Override
    public double[] gradient() {
        if (gradient == null) {
            gradient = weighted(white, density(objective.gradientTolerance).pull(densityMisfit), costMisfit);
        }
        return gradient;
    }

    @Override
    public double[] applyHessian(double[] direction) {
        double[] change = objective.whitening.toRaw(direction);
        Sensitivity readings = density(objective.hessianTolerance);
        return weighted(direction, readings.pull(readings.push(change)), objective.cost.push(change));
    }

    /** The sum of the three terms that the gradient and the Hessian's product both have. */
    private double[] weighted(double[] ofPrior, double[] ofDensity, double[] costReadings) {
        Weights weights = objective.weights;
        double[] ofData = Vectors.times(weights.beta(), ofDensity);
        Vectors.axpy(weights.gamma(), objective.cost.pull(costReadings), ofData);
        return Vectors.plus(objective.whitening.pullBack(ofData), weights.alpha(), ofPrior);
    }

    Sensitivity density(double tolerance) {
        if (density == null) {
            density = new DensitySensitivity(objective.fit, raw, game, solution.state());
        }
        return density.accurateTo(tolerance);
    }

    @Override
    public double[] precondition(double[] vector) {
        return objective.precondition(vector);
    }

    @Override
    public Optional<LeastSquaresPoint> moved(double length, double[] direction) {
        double[] z = Arrays.copyOfRange(direction, white.length - objective.fit.coordinates.size(), white.length);
        if (!Double.isFinite(Vectors.maxAbs(direction))
                || Math.abs(length) * Vectors.maxAbs(z) > LONGEST_PARAMETER_STEP) {
            return Optional.empty();
        }
        try {
            ObjectivePoint point = objective.at(Vectors.plus(white, length, direction), solution.state());
            return point.solution.isConverged() ? Optional.of(point) : Optional.empty();
        } catch (InvalidInputException e) {
            objective.fit.failure = "a parameter left the range in which the model is valid (" + e.getMessage() + ")";
            return Optional.empty();
        }
    }
}
