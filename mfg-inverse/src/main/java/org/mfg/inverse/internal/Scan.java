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
 * Tries each unknown at a few multiples of its value, or nearby if it is a place, and across its bounds if those are close. A door that is never full, or a speed that nobody reaches, has no derivative to follow, and such kinks also make false minima.
 */
final class Scan {
    private static final double[] FACTORS = {0.1, 0.33, 0.6, 1.7, 3};

    /** Of a place's extent, either way. */
    private static final double[] SHIFTS = {0.25, 0.5, 1, 1.5, 2};

    /** Bounds that span at most so many times its magnitude say where it may be. */
    private static final double CLOSE = 30;

    private static final int ACROSS = 7;
    private static final int MOST_ROUNDS = 13;

    private Scan() {}

    private static DoubleStream trials(Unknown unknown, double value, double magnitude) {
        double span = unknown.max() - unknown.min();
        return DoubleStream.concat(
                        magnitude < Math.abs(value)
                                ? DoubleStream.of(SHIFTS)
                                        .flatMap(shift ->
                                                DoubleStream.of(value - shift * magnitude, value + shift * magnitude))
                                : DoubleStream.of(FACTORS).map(factor -> factor * value),
                        IntStream.range(0, span <= CLOSE * magnitude ? ACROSS : 0)
                                .mapToDouble(i -> unknown.min() + span * (i + 0.5) / ACROSS))
                .filter(trial -> trial > unknown.min() && trial < unknown.max());
    }

    /** The best point found; the given one unless another is clearly better. */
    static ObjectivePoint from(ObjectivePoint start) {
        ObjectivePoint best = start;
        for (int j = 0; j < start.objective.fit.unknowns.size(); j++) {
            best = along(best, j);
        }
        return best;
    }

    /** It goes on for as long as the largest factor wins, as for a mass that was guessed far too low. */
    private static ObjectivePoint along(ObjectivePoint base, int index) {
        ObjectivePoint best = base;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double edge = FACTORS[FACTORS.length - 1] * Math.abs(best.parameter(index));
            best = around(best, index).reduce(best, (lead, trial) -> trial.value() < lead.value() ? trial : lead);
            if (Math.abs(best.parameter(index)) <= 0.99 * edge) {
                break;
            }
        }
        return best.value() < 0.99 * base.value() - 1 ? best : base;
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
        double present = base.parameter(index);
        return trials(coordinate.unknown(), present, base.objective.fit.magnitude(index, present))
                .mapToObj(value -> {
                    double[] position = base.position().clone();
                    position[position.length - coordinates.size() + index] = coordinate.of(value);
                    return base.solvedAt(base.objective, position);
                })
                .flatMap(Optional::stream);
    }
}
