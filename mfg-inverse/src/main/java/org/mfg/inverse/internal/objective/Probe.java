package org.mfg.inverse.internal.objective;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Unknown;

/** A dimensionless game at a gentle wave, since the solution at a flat cost may not feel a parameter at all. */
public final class Probe {
    /** The equations are bent where they leave their tangent by this share of its rise. */
    private static final double BENT = 0.5;

    /** A parameter that bends them within this share of its value is a place. Powers up to the fifth do not. */
    private static final double OF_PLACES = 0.125;

    /** The extent of a place, in the distances at which it bends them: for a hill, about its breadth. */
    private static final double BREADTH = 5;

    /** The least angle between two effects of different shapes. */
    private static final double TURNED = 0.3;

    private static final int MOST_TURNS = 10;
    private static final int MOST_HALVINGS = 36;

    private final DiscreteMfgSystem pure;
    private final State wave;
    public final Linearization jacobian;

    public Probe(DiscreteMfgSystem game) {
        pure = game.dimensionless();
        wave = wave(pure);
        jacobian = pure.linearize(wave);
    }

    /** How far an unknown at its guess is worth moving if it is a place, whose distance from the origin means nothing; otherwise infinite. */
    double extent(Unknown unknown) {
        double[] slope = jacobian.parameterDerivative(unknown.name());
        double[] here = pure.residual(wave);
        double step = OF_PLACES * Math.abs(unknown.guess());
        for (int halvings = 0; halvings < MOST_HALVINGS && step > 0 && Vectors.norm(slope) > 0; halvings++) {
            double bend = bend(unknown, step, here, slope);
            bend = bend < BENT ? bend : Math.min(bend, bend(unknown, -step, here, slope));
            if (bend < BENT) {
                return halvings == 0 ? Double.POSITIVE_INFINITY : BREADTH * step * Math.min(2, BENT / bend);
            }
            step /= 2;
        }
        return Double.POSITIVE_INFINITY;
    }

    /**
     * The distance over which an unknown's effect on the equations changes its shape, as a place's or a phase's does. Empty
     * if that is over {@code most}, or never, as for any power of a factor.
     */
    public OptionalDouble turn(String name, double value, double most) {
        double[] slope = jacobian.parameterDerivative(name);
        double[] here = pure.residual(wave);
        OptionalDouble least = OptionalDouble.empty();
        // A phase has not turned at a whole period, so the first distance may say nothing.
        for (int halvings = 0; halvings < MOST_TURNS && Vectors.norm(slope) > 0; halvings++) {
            double step = Math.scalb(most, -halvings);
            double angle = DoubleStream.of(-step, step)
                    .mapToObj(move -> change(name, value + move, here))
                    .flatMap(Optional::stream)
                    .mapToDouble(change -> Math.acos(Math.min(
                            1, Math.abs(Vectors.dot(change, slope)) / Vectors.norm(change) / Vectors.norm(slope))))
                    .filter(Double::isFinite)
                    .max()
                    .orElse(Double.NaN);
            if (angle > TURNED) {
                least = OptionalDouble.of(step);
            } else if (angle <= TURNED && (least.isPresent() || halvings > 1)) {
                return least.isPresent() ? OptionalDouble.of(step * Math.min(2, TURNED / angle)) : least;
            }
        }
        return least;
    }

    /** Empty where the model is invalid, as when a crowd has left the grid. */
    private Optional<double[]> change(String name, double value, double[] here) {
        try {
            return Optional.of(
                    Vectors.plus(pure.withParameters(Map.of(name, value)).residual(wave), -1, here));
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    private double bend(Unknown unknown, double step, double[] here, double[] slope) {
        return change(unknown.name(), unknown.guess() + step, here)
                .map(change -> Vectors.norm(Vectors.plus(change, -step, slope)) / Math.abs(step) / Vectors.norm(slope))
                .filter(bend -> !bend.isNaN())
                .orElse(Double.POSITIVE_INFINITY);
    }

    private static State wave(DiscreteMfgSystem pure) {
        Grid grid = pure.layout().grid();
        // A control has no best value on a u of the wrong slope, so the game's own start stands unless it is flat.
        State start = pure.start();
        double[] density = State.uniform(pure.layout()).density().clone();
        double[] value = start.value().clone();
        boolean flat = Vectors.isZero(value);
        for (int i = 0; i < density.length; i++) {
            double phase = 0;
            for (int a = 0; a < grid.dimension(); a++) {
                phase += 2
                        * Math.PI
                        * grid.index(i % grid.size(), a)
                        / grid.axis(a).points();
            }
            density[i] *= 1 + 0.3 * Math.cos(phase);
            value[i] += flat ? 0.1 * Math.sin(phase + 1) : 0;
        }
        return State.of(density, value, start.scalars());
    }
}
