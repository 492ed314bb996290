package org.mfg.inverse.internal.evidence;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Numbers;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/** What the evidence has to say against a settled fit whose misfits look well. */
record Doubts(LinearModel model, Unknowns unknowns) {
    /** A prior is one of spikes if it is so many times higher than was likely, and at most so many cells long. */
    private static final double TALL = 8;

    private static final double NARROW = 2.5;

    private static final int FEW_COSTS = 5;

    /** Lets a known noise rise, in a search of its own from the {@code first} prior. */
    Stream<String> ofNoise(Screening screening, Supplier<Evidence> search, Prior first) {
        boolean ofDensity = screening.density.mayBeUnderstated(model.point.density);
        boolean ofCost = screening.cost.mayBeUnderstated(model.point.cost);
        if (!ofDensity && !ofCost) {
            return Stream.empty();
        }
        List<Regression.Level> levels = List.of(screening.density.level(ofDensity), screening.cost.level(ofCost));
        Tuning present = model.point.objective.tuning;
        Weights found = unknowns.fit().recoversCost
                ? search.get()
                        .maximize(
                                model,
                                Regression.of(model, unknowns, first.variance(), levels),
                                present.with(first, present.weights()))
                        .weights()
                : Regression.weightsAlone(model, unknowns, levels);
        return Stream.concat(
                screening.density.doubt(found.beta()).stream(), screening.cost.doubt(found.gamma()).stream());
    }

    /** The prior of V can shrink along with an unknown, which only a few values of the cost then resist. */
    Stream<String> ofUnknowns() {
        Fit fit = unknowns.fit();
        int count = fit.costData.values().length;
        return model.point.objective.tuning.coordinates().stream()
                .filter(coordinate -> count < FEW_COSTS
                        && coordinate.role() != Coordinate.Role.FIXED
                        && Double.isInfinite(coordinate.unknown().priorDeviation())
                        && Influence.isHidden(fit, model.point.game, coordinate.unknown()))
                .map(
                        coordinate -> "only " + count + " values of the cost tell the parameter "
                                + coordinate.unknown().name()
                                + " apart from V. The two can shrink together, with error bars that are far too narrow; add values, or give it a prior");
    }

    /** A sensor that is wrong at all times agrees with itself, so no single value of it is a surprise. */
    Optional<String> ofSpikes(double likelyVariance) {
        Fit fit = unknowns.fit();
        Grid grid = fit.layout.grid();
        Prior prior = model.point.objective.tuning.prior();
        double[] raw = model.point.raw;
        if (fit.densityData.isCounts()
                || prior.variance() < TALL * TALL * likelyVariance
                || prior.lengthScale().orElseThrow() > NARROW * Math.pow(grid.cellVolume(), 1.0 / grid.dimension())) {
            return Optional.empty();
        }
        return IntStream.range(0, fit.nodes())
                .boxed()
                .max(Comparator.comparingDouble(node -> Math.abs(raw[node])))
                .map(node -> "the fit needs a spike of " + Numbers.digits(raw[node], 2) + " in V, at "
                        + grid.describe(node)
                        + ". Unless the cost has such a feature, a sensor near there is dead or stuck"
                        + (fit.densityData.hasOutliers() ? "; remove it" : "; remove it, or set outliers: true"));
    }
}
