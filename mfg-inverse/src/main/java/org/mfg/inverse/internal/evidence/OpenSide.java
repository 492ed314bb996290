package org.mfg.inverse.internal.evidence;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * A side on which the data do not bound an unknown. A door that is never full fits a little better with a capacity that clips
 * the noise off its peak flow. The minimum is sharp there, and yet any larger capacity fits about as well.
 */
final class OpenSide {
    /** The standard errors by which an unknown is moved. */
    private static final double FAR = 12;

    /** Two fits are alike if their chi-squares differ by less. Clipping gains that much by chance about once in a hundred times. */
    private static final double ALIKE = 7;

    private OpenSide() {}

    static List<Stretch> of(LinearModel model, Posterior own, Unknowns unknowns, Observer observer) {
        Fit fit = unknowns.fit();
        return IntStream.range(0, fit.unknowns.size())
                .filter(j -> model.point.objective.tuning.coordinates().get(j).role() == Coordinate.Role.FREE
                        && Double.isInfinite(fit.unknowns.get(j).priorDeviation()))
                .boxed()
                .flatMap(j -> Stream.of(1, -1)
                        .filter(sign -> beyondReach(model.point, j, sign * FAR * own.parameterDeviation(j))
                                .map(point -> chiSquare(model.at(point, observer), unknowns))
                                .filter(misfit -> misfit < own.chiSquare() + ALIKE)
                                .isPresent())
                        .map(sign -> new Stretch(
                                j,
                                sign,
                                own.parameterDeviation(j),
                                Math.max(own.parameterDeviation(j), unknowns.sizes(model)[j]),
                                Vectors.unit(fit.nodes() + j, model.point.raw.length))))
                .toList();
    }

    /** The point with an unknown moved, if that fits better than the parabola says and no longer feels it. */
    private static Optional<ObjectivePoint> beyondReach(ObjectivePoint point, int index, double move) {
        Fit fit = point.objective.fit;
        Unknown unknown = fit.unknowns.get(index);
        double value = point.parameter(index) + move;
        return value > unknown.min() && value < unknown.max()
                ? point.shifted(Vectors.times(move, Vectors.unit(fit.nodes() + index, point.raw.length)))
                        .filter(moved ->
                                moved.value() - point.value() < FAR * FAR / 2 && !Influence.isFelt(moved, index))
                : Optional.empty();
    }

    private static double chiSquare(LinearModel model, Unknowns unknowns) {
        Tuning tuning = model.point.objective.tuning;
        return unknowns.posterior(model, tuning.prior(), tuning.weights()).chiSquare();
    }

    static String warning(Fit fit, Stretch side) {
        String name = fit.unknowns.get(side.index()).name();
        int sign = side.sign();
        return "the data bound the parameter " + name + " only from " + (sign > 0 ? "below" : "above")
                + ", as for a door that is never quite full: any " + (sign > 0 ? "larger" : "smaller")
                + " value fits about as well. Its error and its draws have been widened that way";
    }
}
