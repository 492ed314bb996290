package org.mfg.inverse.internal.evidence;

import java.util.List;
import java.util.function.Supplier;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * How far one value lies from what all other measurements predict.
 *
 * @param deviations in standard deviations of that prediction and the noise
 * @param miss in the values' own unit
 */
public record Surprise(double deviations, double miss) {
    /** Of the density and of the cost. */
    public static final List<List<Surprise>> NONE = List.of(List.of(), List.of());

    /** Of each value of the density and of the cost. Empty for counts, and for so many values that the fit follows none. */
    public static List<List<Surprise>> ofAll(Unknowns unknowns, Supplier<LinearModel> linear) {
        Fit fit = unknowns.fit();
        if (!isFew(fit.densityData) && !isFew(fit.costData)) {
            return NONE;
        }
        LinearModel model = linear.get();
        Tuning tuning = model.point.objective.tuning;
        Posterior posterior = unknowns.posterior(model, tuning.prior(), tuning.weights());
        return List.of(
                isFew(fit.densityData)
                        ? posterior.surprises(
                                LinearModel.DENSITY,
                                model.point.density,
                                tuning.weights().beta())
                        : List.of(),
                isFew(fit.costData)
                        ? posterior.surprises(
                                LinearModel.COST,
                                model.point.cost,
                                tuning.weights().gamma())
                        : List.of());
    }

    private static boolean isFew(Measurements data) {
        return !data.isCounts() && data.values().length > 0 && data.values().length <= Posterior.MOST_LEVERAGES;
    }
}
