package org.mfg.inverse.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;

/**
 * The linear map from fields to their values at some points. In time it reads all time levels, the initial one first,
 * through the product of an interpolant in space and one in time.
 */
public final class Readings {
    /** The density is interpolated by Matern 5/2 with this share of the domain, or the horizon, as its length. */
    private static final double DENSITY_LENGTH = 0.5;

    private static final double LEAST_RIDGE = 1e-14;
    private static final Interpolant.Row ONLY_LEVEL = new Interpolant.Row(new int[] {0}, new double[] {1});

    private final int nodes;
    private final int levels;
    private final Interpolant.Row[] inSpace;
    private final Interpolant.Row[] inTime;

    private Readings(Layout layout, double[][] points, Interpolant space) {
        nodes = layout.grid().size();
        levels = layout.isStationary() ? 1 : layout.slices() + 1;
        inSpace = new Interpolant.Row[points.length];
        inTime = new Interpolant.Row[points.length];
        Interpolant time = layout.isStationary() ? null : inTime(layout);
        for (int i = 0; i < points.length; i++) {
            Optional<String> fault = Points.fault(layout, points[i]);
            if (fault.isPresent()) {
                throw new InvalidInputException("[" + i + "]", fault.get());
            }
            inSpace[i] = space.at(points[i]);
            inTime[i] = time == null ? ONLY_LEVEL : time.at(new double[] {points[i][points[i].length - 1]});
        }
    }

    public static Readings ofDensity(Layout layout, double[][] points) {
        double length = DENSITY_LENGTH * extent(layout.grid());
        return new Readings(layout, points, new Interpolant(layout.grid(), Kernels.matern(2.5), length, LEAST_RIDGE));
    }

    static Readings ofCost(Grid grid, double[][] points, Prior prior) {
        double ridge = Math.max(LEAST_RIDGE, prior.nugget() / prior.variance());
        Interpolant space =
                new Interpolant(grid, prior.kernel(), prior.lengthScale().orElseThrow(), ridge);
        return new Readings(Layout.stationary(grid), points, space);
    }

    /** The longest side. */
    static double extent(Grid grid) {
        return IntStream.range(0, grid.dimension())
                .mapToDouble(a -> grid.axis(a).size())
                .max()
                .orElseThrow();
    }

    private static Interpolant inTime(Layout layout) {
        double dt = layout.timeStep();
        Axis levels = Axis.walled(layout.slices() + 1).over(-dt / 2, layout.horizon() + dt);
        return new Interpolant(Grid.of(levels), Kernels.matern(2.5), DENSITY_LENGTH * layout.horizon(), LEAST_RIDGE);
    }

    public double[] read(double[] fields) {
        double[] values = new double[inSpace.length];
        for (int i = 0; i < values.length; i++) {
            int[] at = inSpace[i].nodes();
            double[] weights = inSpace[i].weights();
            for (int l = 0; l < inTime[i].nodes().length; l++) {
                int offset = inTime[i].nodes()[l] * nodes;
                double sum = 0;
                for (int j = 0; j < at.length; j++) {
                    sum += weights[j] * fields[offset + at[j]];
                }
                values[i] += inTime[i].weights()[l] * sum;
            }
        }
        return values;
    }

    /** The transpose of {@link #read}. */
    double[] spread(double[] values) {
        double[] fields = new double[levels * nodes];
        for (int i = 0; i < values.length; i++) {
            int[] at = inSpace[i].nodes();
            double[] weights = inSpace[i].weights();
            for (int l = 0; l < inTime[i].nodes().length && values[i] != 0; l++) {
                int offset = inTime[i].nodes()[l] * nodes;
                double share = inTime[i].weights()[l] * values[i];
                for (int j = 0; j < at.length; j++) {
                    fields[offset + at[j]] += share * weights[j];
                }
            }
        }
        return fields;
    }
}
