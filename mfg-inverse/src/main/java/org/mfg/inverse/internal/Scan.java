package org.mfg.inverse.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.evidence.Influence;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.prior.Coordinate;

/**
 * Tries each unknown at a few multiples of its value, and across its bounds if those are close. A door that is never full, or a speed that nobody reaches, has no derivative to follow, and such kinks also make false minima.
 */
final class Scan {
    private static final double[] FACTORS = {0.1, 0.33, 0.6, 1.7, 3};

    /** Bounds that span at most so many times the value say where it may be, as those of a place do. */
    private static final double CLOSE = 30;

    private static final int ACROSS = 7;

    private Scan() {}

    private static DoubleStream trials(Unknown unknown, double value) {
        double span = unknown.max() - unknown.min();
        return DoubleStream.concat(
                        DoubleStream.of(FACTORS).map(factor -> factor * value),
                        IntStream.range(0, span <= CLOSE * Math.abs(value) ? ACROSS : 0)
                                .mapToDouble(i -> unknown.min() + span * (i + 0.5) / ACROSS))
                .filter(trial -> trial > unknown.min() && trial < unknown.max());
    }

    /** The best point found; the given one unless another is clearly better. */
    static ObjectivePoint from(ObjectivePoint start) {
        ObjectivePoint best = start;
        for (int j = 0; j < start.objective.fit.unknowns.size(); j++) {
            best = around(best, j)
                    .reduce(best, (lead, trial) -> trial.value() < 0.99 * lead.value() - 1 ? trial : lead);
        }
        return best;
    }

    /** Where the fit does not feel an unknown, the best point at which it does. That is often worse until V has followed. */
    static Optional<ObjectivePoint> toFeel(ObjectivePoint point, int index) {
        return Influence.isFelt(point, index)
                ? Optional.empty()
                : around(point, index)
                        .filter(trial -> Influence.isFelt(trial, index))
                        .min(Comparator.comparingDouble(ObjectivePoint::value));
    }

    /** Lazy, since each point holds a solved state. */
    private static Stream<ObjectivePoint> around(ObjectivePoint base, int index) {
        List<Coordinate> coordinates = base.objective.tuning.coordinates();
        Coordinate coordinate = coordinates.get(index);
        if (coordinate.role() == Coordinate.Role.FIXED) {
            return Stream.empty();
        }
        return trials(coordinate.unknown(), base.parameter(index))
                .mapToObj(value -> {
                    double[] position = base.position().clone();
                    position[position.length - coordinates.size() + index] = coordinate.of(value);
                    return base.solvedAt(base.objective, position);
                })
                .flatMap(Optional::stream);
    }
}
