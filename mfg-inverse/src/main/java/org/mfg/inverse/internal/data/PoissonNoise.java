package org.mfg.inverse.internal.data;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/**
 * Counts whose means are {@code individuals x volume x density}. The loss is half the deviance, at the number of individuals that fits best, or at 1 for a head count, and the residuals are Pearson's, which makes Gauss-Newton Fisher's scoring.
 *
 * @param uniform the density of an even crowd
 * @param strays the share of the individuals who may be anywhere; without it, one in a vacuum would rule the fit
 */
public record PoissonNoise(Measurements data, double uniform, double strays) implements Likelihood {
    /** A room that empties has a far deeper vacuum than a real one. */
    private static final double STRAYS = 1e-4;

    /** Many more individuals would be missed where the counts are zero. */
    private static final double MOST_STRAYS = 10;

    private static final double TRACK_STRAYS = 1e-3;

    public static PoissonNoise of(Measurements counts, double uniform) {
        return new PoissonNoise(
                counts,
                usual(counts, uniform),
                Math.min(STRAYS, MOST_STRAYS / DoubleStream.of(counts.values()).sum()));
    }

    public static PoissonNoise ofTracks(Measurements visits, double uniform) {
        return new PoissonNoise(visits, usual(visits, uniform), TRACK_STRAYS);
    }

    /** How many people a game holds depends on the cost and the guesses, and can begin a thousand times too high. A head count tells it better. */
    private static double usual(Measurements counts, double uniform) {
        double counted = DoubleStream.of(counts.values()).sum()
                / DoubleStream.of(counts.volumes()).sum();
        return (counts.isHeadCount() && counted > 0) ? counted : uniform;
    }

    @Override
    public Misfit at(double[] readings, double knee) {
        double[] counts = data.values();
        double[] means = new double[counts.length];
        Arrays.setAll(means, i -> data.volumes()[i] * (readings[i] + strays * uniform));
        double total = Vectors.sum(counts, 0, counts.length);
        double factor = data.isHeadCount() ? 1 / (1 + strays) : total / Vectors.sum(means, 0, means.length);
        Vectors.scale(factor, means, 0, means.length);
        double[] residual = new double[means.length];
        double[] slope = new double[means.length];
        double[] free = new double[means.length];
        double loss = 0;
        for (int i = 0; i < means.length; i++) {
            double deviation = Math.sqrt(means[i]);
            residual[i] = (means[i] - counts[i]) / deviation;
            slope[i] = factor * data.volumes()[i] / deviation;
            free[i] = deviation / Math.sqrt(total);
            loss += loss(counts[i], means[i]);
        }
        return data.isHeadCount()
                ? new Misfit(means, loss, residual, slope, new double[0], means.length, 1)
                : new Misfit(means, loss, residual, slope, free, means.length - 1, factor * (1 + strays));
    }

    public static double loss(double count, double mean) {
        return count == 0 ? mean : Math.max(0, count * Math.log(count / mean) + mean - count);
    }

    /**
     * The variance of the counts over their mean, and at least 1. Pearson's estimate would be ruled by the few people
     * in nearly empty cells, so a cell counts by {@code mean / (mean + 1)}.
     *
     * @param fitShare the mean leverage of the counts, under weights such as these
     */
    public double overdispersion(Misfit misfit, ToDoubleFunction<double[]> fitShare) {
        double[] weights =
                DoubleStream.of(misfit.fitted()).map(mean -> mean / (mean + 1)).toArray();
        double[] weighted = misfit.residual().clone();
        Vectors.multiply(weights, weighted, weighted);
        double left = Vectors.sum(weights, 0, weights.length) * (1 - fitShare.applyAsDouble(weights));
        // One imagined cell with Poisson's own variance keeps a fit that leaves no freedom at 1.
        double excess = (Vectors.dot(weighted, misfit.residual()) + 1) / (left + 1) - 1;
        double chance = DoubleStream.of(misfit.fitted())
                        .map(mean -> mean * (2 * mean + 1) / ((mean + 1) * (mean + 1)))
                        .sum()
                / ((left + 1) * (left + 1));
        // An excess within two of its standard errors is left to the cost's own detail, and a clear one stands nearly
        // whole.
        return excess > 0 ? 1 + Math.max(0, excess - 4 * chance / excess) : 1;
    }

    @Override
    public double firstNoise(double usual) {
        return 1;
    }

    @Override
    public boolean hasUnknownLevel() {
        return false;
    }

    @Override
    public double information(double size) {
        return Vectors.sum(data.values(), 0, data.values().length);
    }
}
