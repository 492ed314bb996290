package org.mfg.inverse.internal.objective;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.Misfit;
import org.mfg.inverse.internal.numerics.Sensitivity;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Pull;
import org.mfg.inverse.internal.prior.Tuning;

/** The {@link ReducedObjective} at one point. Derivatives are computed when they are first asked for. */
public final class ObjectivePoint implements LeastSquaresPoint {
    /** A step that moves a parameter by more of its spread is not worth a forward solve. */
    private static final double LONGEST_PARAMETER_STEP = 0.7;

    /** A velocity is also read where the crowd is thin, and there a small residual says little about u. */
    private static final double OF_VELOCITIES = 1e-5;

    private static final double LOOSEST = 1e-3;

    /** Unknowns are told apart from the cost by small differences of a sketch's rows, and so is a toll from the constant in V. */
    private static final double OF_DIFFERENCES = 2e-5;

    public final ReducedObjective objective;
    public final double[] raw;
    public final DiscreteMfgSystem game;
    public final ForwardResult solution;
    public final Misfit density;
    public final Misfit cost;

    /** Of the Hessian's linear solves: the stiffer the objective, the more their errors are magnified. */
    private final double hessianTolerance;

    private final double[] white;
    private final Weights weights;
    private final List<Coordinate> coordinates;
    private @Nullable DensitySensitivity sensitivity;
    private double @Nullable [] rawGradient;
    private double @Nullable [] gradient;

    ObjectivePoint(
            ReducedObjective objective, double[] white, double[] raw, DiscreteMfgSystem game, ForwardResult solution) {
        this.objective = objective;
        this.white = white;
        this.raw = raw;
        this.game = game;
        this.solution = solution;
        Tuning tuning = objective.tuning;
        weights = tuning.weights();
        coordinates = tuning.coordinates();
        density = objective.noise.density().at(readings(), tuning.densityKnee());
        double[] costs = objective.cost.push(raw);
        Vectors.addConstant(tuning.mean(), costs, 0, costs.length);
        cost = objective.noise.cost().at(costs, tuning.costKnee());
        double information = objective.noise.density().information(objective.fit.uniform());
        double stiffness =
                Math.sqrt(weights.beta() * information * tuning.prior().variance() / weights.alpha())
                        / game.scales().cost();
        hessianTolerance =
                Math.max(1e-8, Math.min(objective.fit.tracks.isPresent() ? OF_VELOCITIES : LOOSEST, 0.1 / stiffness));
    }

    /** The same game in another objective. Its position is right only if that has the same prior and coordinates. */
    public ObjectivePoint in(ReducedObjective other, double[] position) {
        double[] about = raw.clone();
        Vectors.addConstant(objective.tuning.mean() - other.tuning.mean(), about, 0, objective.fit.nodes());
        ObjectivePoint same = new ObjectivePoint(other, position, about, game, solution);
        same.sensitivity = sensitivity;
        return same;
    }

    @Override
    public double[] position() {
        return white;
    }

    @Override
    public double value() {
        double value = weights.alpha() * Vectors.dot(white, white) / 2
                + weights.beta() * density.loss()
                + weights.gamma() * cost.loss();
        for (int i = 0; i < coordinates.size(); i++) {
            Pull pull = coordinates.get(i).pull();
            value += pull.slope(parameter(i)) * (parameter(i) - pull.mean()) / 2;
        }
        return value;
    }

    public double[] readings() {
        return objective.fit.readDensity(game, solution.state());
    }

    /** The rough solution at another cost and parameters, and how far its readings lie from this point's, at weight 1. */
    public record Neighbour(State state, double distance) {}

    /** Empty if that game is not solved. */
    public Optional<Neighbour> neighbour(Uncertainty.Draw draw) {
        try {
            DiscreteMfgSystem drawn = game.withCost(draw.cost()).withParameters(draw.parameters());
            return objective.fit.solveRoughly(drawn, solution.state()).map(state -> {
                double[] change = Vectors.plus(objective.fit.readDensity(drawn, state), -1, readings());
                Vectors.multiply(density.slope(), change, change);
                return new Neighbour(state, Vectors.norm(change));
            });
        } catch (InvalidInputException e) {
            // Whoever uses the draw meets the same fault, and reports it.
            return Optional.empty();
        }
    }

    /** With the raw variables changed, for its sensitivities alone: its position is still this one's. Empty if its game is not solved. */
    public Optional<ObjectivePoint> shifted(double[] change) {
        try {
            return Optional.of(objective.at(white, Vectors.plus(raw, 1, change), Optional.of(solution.state())))
                    .filter(point -> point.solution.isConverged());
        } catch (InvalidInputException e) {
            // The model ends just beside this parameter's value, which a bound would say too.
            return Optional.empty();
        }
    }

    public double[] parameters() {
        return Arrays.copyOfRange(raw, objective.fit.nodes(), raw.length);
    }

    public double parameter(int index) {
        return raw[objective.fit.nodes() + index];
    }

    public double z(int index) {
        return white[white.length - coordinates.size() + index];
    }

    @Override
    public double[] gradient() {
        if (gradient == null) {
            gradient =
                    Vectors.plus(objective.whitening.pullBack(bent(rawGradient().clone())), weights.alpha(), white);
        }
        return gradient;
    }

    /** Of all but the whitened variables' own prior. */
    private double[] rawGradient() {
        if (rawGradient == null) {
            double tolerance = Math.max(1e-10, hessianTolerance * Math.min(1e-3, Math.sqrt(objective.tolerance)));
            double[] offsets = raw.clone();
            for (int i = 0; i < coordinates.size(); i++) {
                offsets[objective.fit.nodes() + i] -= coordinates.get(i).pull().mean();
            }
            rawGradient = weighted(densityResidual(tolerance).pull(density.residual()), cost.residual(), offsets);
        }
        return rawGradient;
    }

    @Override
    public double[] applyHessian(double[] direction) {
        objective.fit.products++;
        double[] change = bent(objective.whitening.toRaw(direction));
        Sensitivity residual = densityResidual(hessianTolerance);
        double[] ofData =
                weighted(residual.pull(residual.push(change)), costResidual().push(change), change);
        double[] product = Vectors.plus(objective.whitening.pullBack(bent(ofData)), weights.alpha(), direction);
        // Near a bound the coordinate's own bend is most of the curvature.
        for (int i = 0; i < coordinates.size(); i++) {
            double slope = rawGradient()[objective.fit.nodes() + i];
            int at = white.length - coordinates.size() + i;
            product[at] += Math.max(0, slope * coordinates.get(i).steepBend(z(i), -slope)) * direction[at];
        }
        return product;
    }

    /** The sum of the three terms that the gradient and the Hessian's product both have. */
    private double[] weighted(double[] ofDensity, double[] ofCost, double[] offsets) {
        double[] sum = Vectors.times(weights.beta(), ofDensity);
        Vectors.axpy(weights.gamma(), costResidual().pull(ofCost), sum);
        for (int i = 0; i < coordinates.size(); i++) {
            int at = objective.fit.nodes() + i;
            sum[at] += offsets[at] * coordinates.get(i).pull().precision();
        }
        return sum;
    }

    /** Scales the parameters' entries, in place, from each coordinate's slope at its centre to its slope here. */
    private double[] bent(double[] change) {
        for (int i = 0; i < coordinates.size(); i++) {
            change[objective.fit.nodes() + i] *=
                    coordinates.get(i).derivative(z(i)) / coordinates.get(i).spread();
        }
        return change;
    }

    DensitySensitivity sensitivity() {
        if (sensitivity == null) {
            sensitivity = new DensitySensitivity(objective.fit, game, solution.state());
        }
        return sensitivity;
    }

    public Sensitivity densityResidual(double tolerance) {
        return density.through(sensitivity().accurateTo(tolerance));
    }

    public Sensitivity sketchedResidual() {
        boolean fine = !coordinates.isEmpty() || game.layout().has(Layout.Scalar.Kind.TOLL);
        return density.through(
                sensitivity().sketchedTo(fine ? Math.min(hessianTolerance, OF_DIFFERENCES) : hessianTolerance));
    }

    /** The derivative of the readings by an unknown, roughly, in units of their noise. */
    public double answerTo(int index) {
        double[] change = Vectors.unit(objective.fit.nodes() + index, raw.length);
        return Vectors.norm(densityResidual(LOOSEST).push(change)) * Math.sqrt(weights.beta());
    }

    public Sensitivity costResidual() {
        return cost.through(objective.cost);
    }

    @Override
    public double[] precondition(double[] vector) {
        return objective.precondition(vector);
    }

    @Override
    public Optional<LeastSquaresPoint> moved(double length, double[] direction) {
        double[] z = Arrays.copyOfRange(direction, white.length - coordinates.size(), white.length);
        if (!Double.isFinite(Vectors.maxAbs(direction))
                || Math.abs(length) * Vectors.maxAbs(z) > LONGEST_PARAMETER_STEP) {
            return Optional.empty();
        }
        return solvedAt(objective, Vectors.plus(white, length, direction)).map(LeastSquaresPoint.class::cast);
    }

    /** A point of some objective, solved from this one's state; empty if its game could not be. */
    public Optional<ObjectivePoint> solvedAt(ReducedObjective other, double[] position) {
        try {
            return Optional.of(other.at(position, Optional.of(solution.state())))
                    .filter(point -> point.solution.isConverged());
        } catch (InvalidInputException e) {
            objective.fit.failure = "a parameter left the range in which the model is valid (" + e.getMessage() + ")";
            return Optional.empty();
        }
    }
}
