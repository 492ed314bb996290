package org.mfg.inverse.internal;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.inverse.Unknown;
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

    private static double[] trials(Unknown unknown, double value) {
        double span = unknown.max() - unknown.min();
        return DoubleStream.concat(
                        DoubleStream.of(FACTORS).map(factor -> factor * value),
                        IntStream.range(0, span <= CLOSE * Math.abs(value) ? ACROSS : 0)
                                .mapToDouble(i -> unknown.min() + span * (i + 0.5) / ACROSS))
                .toArray();
    }

    /** The best point found; the given one unless another is clearly better. */
    static ObjectivePoint from(ObjectivePoint start) {
        ObjectivePoint best = start;
        List<Coordinate> coordinates = start.objective.tuning.coordinates();
        for (int j = 0; j < coordinates.size(); j++) {
            Coordinate coordinate = coordinates.get(j);
            ObjectivePoint base = best;
            for (double value : trials(coordinate.unknown(), base.parameter(j))) {
                if (value > coordinate.unknown().min()
                        && value < coordinate.unknown().max()
                        && coordinate.role() != Coordinate.Role.FIXED) {
                    double[] position = base.position().clone();
                    position[position.length - coordinates.size() + j] = coordinate.of(value);
                    double bar = 0.99 * best.value() - 1;
                    best = base.solvedAt(base.objective, position)
                            .filter(point -> point.value() < bar)
                            .orElse(best);
                }
            }
        }
        return best;
    }
}
