package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.List;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Kernel;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Tuning;
import org.mfg.inverse.internal.prior.Whitening;

/** The {@link Tuning} that an inversion starts from. Every size comes from the game or the data. */
final class FirstTuning {
    /** The length scale of fixed weights when none is given: the paper's, in the unit of the axes. */
    private static final double PAPER_LENGTH = 0.2;

    /** The prior's variance to start from, which is also the scale of its own prior. */
    double usualVariance;

    private final Fit fit;
    private final Unknowns unknowns;
    private final ReducedObjective.Likelihoods noise;
    private final Prior given;
    private final List<Double> aspect;
    private final DiscreteMfgSystem flat;

    /** {@code flat} is the game with a flat cost, at the guesses. */
    FirstTuning(
            Unknowns unknowns,
            ReducedObjective.Likelihoods noise,
            Prior given,
            List<Double> aspect,
            DiscreteMfgSystem flat) {
        fit = unknowns.fit();
        this.unknowns = unknowns;
        this.noise = noise;
        this.given = given;
        this.aspect = aspect;
        this.flat = flat;
        double spread = noise.cost().spread();
        usualVariance = given.hasVariance()
                ? given.variance()
                : Math.pow(spread > 0 ? spread : flat.scales().cost(), 2);
    }

    Tuning under(Weights fixed) {
        return tuning(given.withLengthScale(given.lengthScale().orElse(PAPER_LENGTH)), fixed, false);
    }

    Tuning automatic() {
        Weights weights = Weights.of(
                1,
                Math.pow(noise.density().firstNoise(fit.uniform()), -2),
                fit.costData.values().length == 0
                        ? 1
                        : Math.pow(noise.cost().firstNoise(flat.scales().cost()), -2));
        // A rough kernel first, so that the sketch finds the directions that any kernel needs.
        Kernel kernel = given.hasKernel() ? given.kernel() : Kernels.matern(2.5);
        Evidence lengths = new Evidence(fit, given.withAspect(aspect));
        Prior prior = Prior.of(kernel)
                .withMean(given.mean().orElseThrow())
                .withAspect(aspect)
                .withLengthScale(given.lengthScale().orElse(lengths.allowed(kernel, lengths.usualLength())));
        return tuning(scaled(prior), weights, true);
    }

    private Tuning tuning(Prior prior, Weights weights, boolean automatic) {
        return new Tuning(
                prior,
                weights,
                Double.POSITIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                unknowns.first(flat, weights.alpha(), automatic));
    }

    private Prior scaled(Prior prior) {
        return prior.withVariance(usualVariance)
                .withNugget(given.withVariance(usualVariance).nugget());
    }

    /** The game's own scale may be far from what it takes to move the density as far as the data lie from it at the {@code origin}. */
    Tuning rescaled(ObjectivePoint origin, Tuning tuning) {
        if (!fit.recoversCost || given.hasVariance() || noise.cost().spread() > 0) {
            return tuning;
        }
        Whitening whitening = origin.objective.whitening;
        double[] draw = whitening.toRaw(Seeds.gaussian(Seeds.random(0), whitening.size()));
        Arrays.fill(draw, fit.nodes(), draw.length, 0);
        double answer = Vectors.rms(origin.densityResidual(1e-4).push(draw));
        double[] misfit =
                noise.density().at(origin.readings(), tuning.densityKnee()).residual();
        double needed =
                Math.max(Vectors.rms(misfit), 1 / Math.sqrt(tuning.weights().beta())) / answer;
        double factor = Math.max(needed / 30, Math.min(3 * needed, 1));
        if (factor == 1 || !Double.isFinite(factor)) {
            return tuning;
        }
        usualVariance *= factor * factor;
        return tuning.with(scaled(tuning.prior()), tuning.weights());
    }

    /** With exits the constant in V drives the game, so one with V = 0 has hardly any scale. */
    double likelyVariance(ObjectivePoint point) {
        double level = fit.layout.isOpen() ? Math.abs(Vectors.mean(point.game.cost())) : 0;
        return Math.max(usualVariance, Math.pow(Math.max(level, flat.scales().cost()), 2));
    }
}
