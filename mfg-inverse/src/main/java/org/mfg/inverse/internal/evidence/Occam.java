package org.mfg.inverse.internal.evidence;

import java.util.Optional;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * A joint minimum favours parameters at which a small cost moves the crowd far, such as too low a viscosity. Their
 * evidence does not: it adds half the logarithm of the volume of costs that the data rule out. This finds that term's slopes.
 */
record Occam(Unknowns unknowns, Observer observer) {
    /** Of a parameter's size: far above the sketch's error, and short enough for a difference quotient. */
    private static final double STEP = 0.03;

    /** A move of this share of a standard error is not worth a sketch. */
    private static final double NEGLIGIBLE = 0.1;

    /** In each parameter, with V making up for it. */
    double[] slopes(LinearModel model, Tuning tuning) {
        double[] sizes = unknowns.sizes(model);
        double[] slopes = new double[sizes.length];
        Posterior posterior = unknowns.posterior(model, tuning.prior(), tuning.weights());
        double directions = posterior.informedDirections();
        double here = Double.NaN;
        for (int j = 0; j < slopes.length; j++) {
            Coordinate coordinate = tuning.coordinates().get(j);
            // The slope is about one for each informed direction and each size.
            if (coordinate.role() == Coordinate.Role.FIXED
                    || directions * posterior.parameterDeviation(j) < NEGLIGIBLE * sizes[j]) {
                continue;
            }
            double step = STEP
                    * sizes[j]
                    * (model.point.parameter(j) + STEP * sizes[j]
                                    < coordinate.unknown().max()
                            ? 1
                            : -1);
            Optional<ObjectivePoint> moved = model.point.shifted(Vectors.times(step, posterior.valley(j)));
            if (moved.isPresent()) {
                // The model's own rows may be as stale as the step is long.
                here = Double.isNaN(here) ? term(model.point, model, tuning) : here;
                slopes[j] = (term(moved.get(), model, tuning) - here) / step;
            }
        }
        return slopes;
    }

    double term(ObjectivePoint point, LinearModel model, Tuning tuning) {
        return unknowns.posterior(model.at(point, observer), tuning.prior(), tuning.weights())
                        .logDeterminant()
                / 2;
    }
}
