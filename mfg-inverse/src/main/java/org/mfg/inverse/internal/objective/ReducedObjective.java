package org.mfg.inverse.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.InvalidInputException;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.data.GaussianNoise;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.data.Readings;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.numerics.Products;
import org.mfg.inverse.internal.numerics.Sensitivity;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;
import org.mfg.inverse.internal.prior.Whitening;

/**
 * The objective as a function of the whitened variables alone, the state being whatever solves the game:
 *
 * <pre>alpha/2 |x|^2 + beta loss(density readings) + gamma loss(cost readings) + the unknowns' own priors</pre>
 */
public final class ReducedObjective {
    public final Fit fit;
    public final Likelihoods noise;
    public final Tuning tuning;
    public final Whitening whitening;

    /** Of the cost readings. */
    final Sensitivity cost;

    /** The optimizer's tolerance. */
    final double tolerance;

    private final List<double[]> known = new ArrayList<>();
    private Dense capacitance = Dense.factor(new DMatrixRMaj(0, 0), 1);

    /** Of the two sets of measurements. */
    public record Likelihoods(Likelihood density, GaussianNoise cost) {}

    public ReducedObjective(Fit fit, Likelihoods noise, Tuning tuning, double tolerance) {
        this(fit, noise, tuning, tolerance, new Whitening(fit.costGrid(tuning.prior()), tuning.prior()));
    }

    private ReducedObjective(Fit fit, Likelihoods noise, Tuning tuning, double tolerance, Whitening ofField) {
        this.fit = fit;
        this.noise = noise;
        this.tuning = tuning;
        this.tolerance = tolerance;
        whitening = ofField.withSpreads(
                tuning.coordinates().stream().mapToDouble(Coordinate::spread).toArray());
        cost = costSensitivity();
    }

    /** It keeps the prior's square root where it can. */
    public ReducedObjective under(Tuning other) {
        return other.prior().equals(tuning.prior())
                ? new ReducedObjective(fit, noise, other, tolerance, whitening)
                : new ReducedObjective(fit, noise, other, tolerance);
    }

    /** The same in the variables of a checkpoint that has so many. */
    public ReducedObjective restored(int variables) {
        if (variables == whitening.size()) {
            return this;
        }
        ReducedObjective inWaves = new ReducedObjective(
                fit, noise, tuning, tolerance, Whitening.inWaves(fit.costGrid(tuning.prior()), tuning.prior()));
        if (variables != inWaves.whitening.size()) {
            throw new InvalidInputException("checkpoint", "does not fit this problem's grid and prior; start anew");
        }
        return inWaves;
    }

    private Sensitivity costSensitivity() {
        Readings readings = InvalidInputException.under(
                "cost-data", () -> Readings.ofCost(fit.layout.grid(), fit.costData.points(), tuning.prior()));
        return new Sensitivity() {
            @Override
            public int count() {
                return fit.costData.values().length;
            }

            @Override
            public List<double[]> pushAll(List<double[]> raws) {
                return raws.stream().map(readings::read).toList();
            }

            @Override
            public List<double[]> pullAll(List<double[]> weights) {
                return weights.stream()
                        .map(own -> Arrays.copyOf(readings.spread(own), whitening.rawSize()))
                        .toList();
            }
        };
    }

    /** Builds the preconditioner from rows S, for which the Hessian in raw variables is about {@code alpha (K^-1 + S^T S)}. */
    public void learn(List<double[]> rows) {
        known.clear();
        known.addAll(rows);
        capacitance = Dense.factor(Products.symmetric(known, whitening.covariance(known)), 1);
    }

    /** The inverse of the Hessian of the prior and the known rows, by Woodbury's identity. */
    double[] precondition(double[] white) {
        return Vectors.times(
                1 / tuning.weights().alpha(),
                known.isEmpty()
                        ? white
                        : Vectors.plus(white, -1, linearMinimum(Dense.times(known, whitening.toRaw(white)))));
    }

    /** The minimum if the known rows, times the change from the prior's centre, were to fit {@code data}. */
    public double[] linearMinimum(double[] data) {
        return whitening.pullBack(Dense.combine(known, capacitance.solve(data), whitening.rawSize()));
    }

    /** The objective at a point, whether or not the game could be solved there. */
    public ObjectivePoint at(double[] white, Optional<State> start) {
        double[] raw = whitening.toRaw(white);
        List<Coordinate> coordinates = tuning.coordinates();
        for (int i = 0; i < coordinates.size(); i++) {
            raw[fit.nodes() + i] = coordinates.get(i).value(white[white.length - coordinates.size() + i]);
        }
        return at(white, raw, start);
    }

    ObjectivePoint at(double[] white, double[] raw, Optional<State> start) {
        DiscreteMfgSystem game = fit.game(raw, tuning.mean());
        return new ObjectivePoint(this, white, raw, game, fit.solve(game, start));
    }
}
