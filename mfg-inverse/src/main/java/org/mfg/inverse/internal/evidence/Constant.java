package org.mfg.inverse.internal.evidence;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * What is known of the constant in V, which is the mean of its prior.
 *
 * @param isFree whether nobody stated it, so that it was taken from the data or assumed to be 0
 * @param costScale the game's own
 */
record Constant(Fit fit, boolean isFree, double costScale) {
    private static final double LOOSE = 0.5;
    private static final double LIFT = 4;

    /** A move of under so many standard errors is not worth a round. */
    private static final double SETTLED = 0.3;

    /** How far it may be off, in a game whose exits make it matter and without cost data; otherwise 0. */
    double doubt() {
        return isFree && fit.recoversCost && fit.costData.values().length == 0 && fit.layout.isOpen() ? costScale : 0;
    }

    /** Whether this error of the mean of V leaves most of that doubt. */
    boolean isLoose(double error) {
        return doubt() > 0 && error > LOOSE * doubt();
    }

    /** Whether the density data choose it. */
    boolean isFitted() {
        return doubt() > 0 && !isHeld(fit);
    }

    /** Behind a full door the data could drive it anywhere, and the weights of tracks are no likelihood. */
    static boolean isHeld(Fit fit) {
        return fit.tracks.isPresent() || fit.layout.has(Layout.Scalar.Kind.TOLL);
    }

    /**
     * Whether a fit of tracks has hollows in which lingering pays. The crowd then answers the least change of V, so that such a cost fits
     * almost any tracks, and their chance sways it far more than that of independent readings would.
     */
    static boolean hasSunk(ObjectivePoint point) {
        Fit fit = point.objective.fit;
        return fit.tracks.isPresent()
                && fit.recoversCost
                && fit.layout.isOpen()
                && Vectors.min(point.game.cost()) < 0
                && point.objective.tuning.overdispersion() > Dispersion.SWAYED;
    }

    /** One from which this cost's shape does not reach down to 0; empty unless tracks behind a door with a capacity scatter about it as they do at a false minimum. */
    Optional<Double> lifted(ObjectivePoint point) {
        Tuning tuning = point.objective.tuning;
        double[] cost = point.game.cost();
        double top = DoubleStream.of(cost).max().orElseThrow();
        return Optional.of(LIFT * Math.max(tuning.mean(), top - Math.min(0, Vectors.min(cost))))
                .filter(unused -> doubt() > 0
                        && fit.tracks.isPresent()
                        && fit.layout.has(Layout.Scalar.Kind.TOLL)
                        && tuning.overdispersion() > Dispersion.SWAYED / 2);
    }

    /**
     * Of its own prior; 0 where the fit holds it. It covers the level that V has at this point, or a tall kernel would take that up instead.
     * Not so beside unknowns, whose valley bends too much for so long a move.
     */
    double spread(ObjectivePoint point, Prior prior, Weights weights) {
        if (isFitted()) {
            double level = fit.unknowns.isEmpty() ? Vectors.mean(point.game.cost()) : 0;
            return Vectors.maxAbs(new double[] {costScale, point.objective.tuning.mean(), level});
        }
        return isFree && fit.costData.values().length > 0
                ? Unknowns.WIDE * Math.sqrt(prior.variance() / weights.alpha() + 1 / weights.gamma())
                : 0;
    }

    /** How far to move it, under these slopes of {@link Occam}'s term. */
    double move(Posterior posterior, double[] slopes) {
        double move = posterior.constantMean() + posterior.constantShift(slopes);
        return Math.abs(move) > SETTLED * posterior.constantDeviation() ? move : 0;
    }
}
