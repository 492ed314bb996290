package org.mfg.inverse.internal.evidence;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.internal.Traits;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.prior.Aspect;
import org.mfg.inverse.internal.prior.Gram;

/**
 * Gives the prior a length for each axis where one will not serve all: a corridor varies otherwise across than along, and the axes of a
 * control may be in any units, such as wealth and income.
 */
final class AspectSearch {
    /** A cell or a domain that is so many times as long as wide is long. It is no round number, which rounding would decide. */
    private static final double LONG = 4.2;

    private static final double STRIDE = 2;

    /** What another aspect must gain in deviance. */
    private static final double PRICE = 4;

    /** The standard deviation of a factor's logarithm about the first one. */
    private static final double DOUBT = 1.35;

    /** The shortest length along an axis in cells, and the longest in its sizes. */
    private static final double SHORTEST = 0.7;

    private static final double LONGEST = 4;

    private final Grid grid;
    private final boolean free;

    /** The factors to start from; none for all ones. */
    final List<Double> first;

    private record Trial(Prior prior, double[] variances, double score) {}

    /** It leaves alone a prior that is not {@code automatic}, or whose length or aspect is {@code given}. */
    AspectSearch(DiscreteMfgSystem game, Prior given, boolean automatic) {
        grid = game.layout().grid();
        List<Axis> axes =
                IntStream.range(0, grid.dimension()).mapToObj(grid::axis).toList();
        boolean controlled =
                game.capability(Traits.class).filter(Traits::controlled).isPresent();
        Comparator<Axis> bySize = Comparator.comparingDouble(Axis::size);
        free = automatic
                && axes.size() > 1
                && given.lengthScale().isEmpty()
                && given.aspect().isEmpty()
                && (controlled
                        || Collections.max(axes, bySize).size()
                                > LONG * Collections.min(axes, bySize).size());
        first = free && (controlled || hasLongCells(axes))
                ? factors(axes.stream().mapToDouble(Axis::spacing).toArray())
                : given.aspect();
    }

    /** Along the domain's own length. They show unlike axes too, and then say which steps are alike. */
    private static boolean hasLongCells(List<Axis> axes) {
        Axis coarsest = Collections.max(axes, Comparator.comparingDouble(Axis::spacing));
        Axis finest = Collections.min(axes, Comparator.comparingDouble(Axis::spacing));
        return coarsest.spacing() > LONG * finest.spacing() && coarsest.size() > LONG * finest.size();
    }

    private static List<Double> factors(double[] lengths) {
        return DoubleStream.of(lengths).allMatch(length -> length == lengths[0])
                ? List.of()
                : DoubleStream.of(lengths)
                        .map(length -> length / lengths[0])
                        .boxed()
                        .toList();
    }

    /** A prior like the chosen one but for its lengths, if the data clearly prefer one of another aspect. */
    Optional<Prior> better(LinearModel model, Regression regression, Evidence.Choice chosen) {
        if (!free) {
            return Optional.empty();
        }
        Trial start = trial(
                model,
                regression,
                chosen.prior(),
                Vectors.concat(new double[] {chosen.prior().variance()}, LinearModel.noise(chosen.weights())));
        Trial best = start;
        Trial from;
        do {
            from = best;
            for (int a = grid.dimension() - 1; a >= 0; a--) {
                Trial shorter = walked(model, regression, best, a, 1 / STRIDE);
                best = shorter.equals(best) ? walked(model, regression, best, a, STRIDE) : shorter;
            }
        } while (best.score() < from.score() - PRICE);
        return Optional.of(best)
                .filter(found -> found.score() < start.score() - PRICE)
                .map(Trial::prior)
                .filter(prior -> !prior.aspect().equals(chosen.prior().aspect()));
    }

    /** With the length along one axis multiplied for as long as that gains. */
    private Trial walked(LinearModel model, Regression regression, Trial start, int axis, double factor) {
        Prior prior = start.prior();
        double[] lengths =
                new Aspect(prior.aspect()).lengths(grid, prior.lengthScale().orElseThrow());
        lengths[axis] *= factor;
        if (factor < 1
                ? lengths[axis] < SHORTEST * grid.axis(axis).spacing()
                : lengths[axis] > LONGEST * grid.axis(axis).size()) {
            return start;
        }
        Trial next = trial(
                model, regression, prior.withLengthScale(lengths[0]).withAspect(factors(lengths)), start.variances());
        return next.score() < start.score() ? walked(model, regression, next, axis, factor) : start;
    }

    private Trial trial(LinearModel model, Regression regression, Prior prior, double[] start) {
        Aspect aspect = new Aspect(prior.aspect());
        double roughness = prior.nugget() / prior.variance();
        Regression.Variances found = regression.maximize(
                Gram.exact(
                        aspect.applied(grid), model.rows, prior.withVariance(1).withNugget(roughness)),
                start);
        double[] own = aspect.lengths(grid, 1);
        double[] usual = new Aspect(first).lengths(grid, 1);
        return new Trial(
                prior.withVariance(found.signal()).withNugget(roughness * found.signal()),
                found.values(),
                found.deviance()
                        + IntStream.range(0, own.length)
                                .mapToDouble(a -> Math.pow(Math.log(own[a] / usual[a]) / DOUBT, 2))
                                .sum());
    }
}
