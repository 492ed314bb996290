package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Observer;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;

/**
 * The objective as a function of the whitened variables alone, the state being whatever solves the game:
 *
 * <pre>alpha/2 |x|^2 + beta/2 |density readings - data|^2 + gamma/2 |cost readings - data|^2</pre>
 */
final class ReducedObjective {
    final Fit fit;
    final Prior prior;
    final Weights weights;
    final Whitening whitening;
    final Sensitivity cost;

    /** Tolerances of linear solves: the stiffer the objective, the more their errors are magnified. */
    final double hessianTolerance;

    final double gradientTolerance;

    private final Sketch costSketch = new Sketch();
    private final List<double[]> known = new ArrayList<>();
    private final Dense capacitance;

    /** {@code densityRows} is what is known of the density's sensitivity, if anything; it only preconditions. */
    ReducedObjective(Fit fit, Prior prior, Weights weights, double tolerance, List<double[]> densityRows) {
        this.fit = fit;
        this.prior = prior;
        this.weights = weights;
        whitening = new Whitening(fit.layout.grid(), prior, fit.coordinates.size());
        cost = costSensitivity();
        double stiffness =
                Math.sqrt(weights.beta() * fit.densityData.values().length * prior.variance() / weights.alpha());
        hessianTolerance = Math.max(1e-8, Math.min(1e-3, 0.1 / stiffness));
        gradientTolerance = Math.max(1e-10, hessianTolerance * Math.min(1e-3, Math.sqrt(tolerance)));
        costSketch.update(cost, whitening, Math.sqrt(weights.alpha() / weights.gamma()), Observer.NONE);
        known.addAll(scaledRows(densityRows));
        capacitance = Dense.factor(Dense.products(known, whitening.covariance(known)), 1);
    }

    private Sensitivity costSensitivity() {
        Readings readings = InvalidInputException.under(
                "cost-data", () -> Readings.ofCost(fit.layout.grid(), fit.costData.points(), prior));
        return new Sensitivity() {
            @Override
            public int count() {
                return fit.costData.values().length;
            }

            @Override
            public double[] push(double[] raw) {
                return readings.read(raw);
            }

            @Override
            public double[] pull(double[] values) {
                return Arrays.copyOf(readings.spread(values), whitening.rawSize());
            }
        };
    }

    Sketch costSketch() {
        return costSketch;
    }

    /** The rows S, of both kinds of data, for which the Hessian in raw variables is {@code alpha (K^-1 + S^T S)}. */
    List<double[]> scaledRows(List<double[]> densityRows) {
        double beta = Math.sqrt(weights.beta() / weights.alpha());
        double gamma = Math.sqrt(weights.gamma() / weights.alpha());
        return Stream.concat(
                        densityRows.stream().map(row -> Vectors.times(beta, row)),
                        costSketch.rows().stream().map(row -> Vectors.times(gamma, row)))
                .toList();
    }

    /** The inverse of the Hessian of the prior and the known rows, by Woodbury's identity. */
    double[] precondition(double[] white) {
        double[] shares = capacitance.solve(Dense.times(known, whitening.toRaw(white)));
        double[] explained = whitening.pullBack(Dense.combine(known, shares, whitening.rawSize()));
        return Vectors.times(1 / weights.alpha(), Vectors.plus(white, -1, explained));
    }

    /** The minimum if the readings were linear in the known rows, for their data, density first. */
    double[] linearMinimum(double[] densityData, double[] costData) {
        double[] scaled = Vectors.concat(
                Vectors.times(Math.sqrt(weights.beta() / weights.alpha()), densityData),
                Vectors.times(Math.sqrt(weights.gamma() / weights.alpha()), costData));
        return whitening.pullBack(Dense.combine(known, capacitance.solve(scaled), whitening.rawSize()));
    }

    /** The objective at a point, whether or not the game could be solved there. */
    ObjectivePoint at(double[] white, State start) {
        double[] raw = whitening.toRaw(white);
        DiscreteMfgSystem game = fit.game(raw);
        return new ObjectivePoint(this, white, raw, game, fit.solve(game, start));
    }
}
