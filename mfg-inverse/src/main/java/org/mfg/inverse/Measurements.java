package org.mfg.inverse;

import java.util.Optional;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.Points;

/**
 * Values at points. A point is {@code [x, y, z]} as far as the grid has axes, and then t for the density of a game in
 * time. Points may lie off the nodes and may repeat; periodic coordinates wrap. The arrays are shared, not copied.
 */
public final class Measurements {
    private final double[][] points;
    private final double[] values;

    private Measurements(double[][] points, double[] values) {
        this.points = points;
        this.values = values;
    }

    /** Takes over one point for each value. */
    public static Measurements of(double[][] points, double[] values) {
        if (points.length != values.length) {
            throw new InvalidInputException("", points.length + " points, but " + values.length + " values");
        }
        if (!Double.isFinite(Vectors.maxAbs(values))) {
            throw new InvalidInputException("", "a measured value is not finite");
        }
        return new Measurements(points, values);
    }

    /** No measurements. */
    public static Measurements none() {
        return new Measurements(new double[0][], new double[0]);
    }

    /** Why a point cannot be measured on this layout (a stationary one, for the cost); empty if it can. */
    public static Optional<String> fault(Layout layout, double[] point) {
        return Points.fault(layout, point);
    }

    /** The points. Not to be changed. */
    public double[][] points() {
        return points;
    }

    /** The values. Not to be changed. */
    public double[] values() {
        return values;
    }
}
