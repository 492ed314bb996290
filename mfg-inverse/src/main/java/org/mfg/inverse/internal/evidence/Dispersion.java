package org.mfg.inverse.internal.evidence;

import java.util.stream.IntStream;
import org.mfg.core.internal.Seeds;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.data.PoissonNoise;
import org.mfg.inverse.internal.prior.Tuning;

/** How much more counts and tracks scatter than independent readings would. */
final class Dispersion {
    /** Tracks that fit their game stay under this. */
    static final double SWAYED = 10;

    private Dispersion() {}

    /** The tuning in force, with the overdispersion that the density's data show there. */
    static Tuning of(LinearModel model, Unknowns unknowns) {
        Likelihood noise = model.point.objective.noise.density();
        Tuning tuning = model.point.objective.tuning;
        if (model.chances().isEmpty() && !(noise instanceof PoissonNoise)) {
            return tuning;
        }
        Posterior posterior = unknowns.posterior(model, tuning.prior(), tuning.weights());
        double factor =
                noise instanceof PoissonNoise counts ? ofCounts(model, posterior, counts) : ofTracks(model, posterior);
        return tuning.with(
                tuning.prior(), Weights.of(1, 1 / factor, tuning.weights().gamma()));
    }

    /** The noise that the individuals show, against that of independent readings, in the directions that shape the cost. */
    private static double ofTracks(LinearModel model, Posterior posterior) {
        double shown = model.chances().stream().mapToDouble(posterior::leverage).sum();
        double independent =
                model.independent().stream().mapToDouble(posterior::leverage).sum();
        return Math.max(1, (shown + 1) / (independent + 1));
    }

    private static double ofCounts(LinearModel model, Posterior posterior, PoissonNoise counts) {
        Sketch density = model.sketch(LinearModel.DENSITY);
        return counts.overdispersion(model.point.density, weights -> {
            int[] sample = weights.length <= Posterior.MOST_LEVERAGES
                    ? IntStream.range(0, weights.length).toArray()
                    : Seeds.random(0)
                            .ints(Posterior.MOST_LEVERAGES, 0, weights.length)
                            .toArray();
            return IntStream.of(sample)
                            .mapToDouble(i -> weights[i] * posterior.leverage(density.basisRow(i, weights.length)))
                            .sum()
                    / IntStream.of(sample).mapToDouble(i -> weights[i]).sum();
        });
    }
}
