package org.mfg.inverse.internal.data;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;

/**
 * The linear map from fields to their values at some points. In time it reads all time levels, the initial one first,
 * through the product of an interpolant in space and one in time.
 */
public final class Readings {
    /** The density is interpolated by Matern 5/2 with this share of the domain, or the horizon, as its length. */
    private static final double DENSITY_LENGTH = 0.5;

    /** But at most this many cells: a longer one changes the weights little, and loses them in rounding. */
    private static final double MOST_CELLS = 32;

    /** Cells that are longer against their width count as this long, or the kernel could not tell the rows apart. */
    private static final double MOST_ASPECT = 2;

    private static final double LEAST_RIDGE = 1e-14;
    private static final Interpolant.Row ONLY_LEVEL = new Interpolant.Row(new int[] {0}, new double[] {1});

    private final int nodes;
    private final int levels;
    private final Interpolant.Row[] inSpace;
    private final Interpolant.Row[] inTime;

    private Readings(
            Layout layout,
            double[][] points,
            Function<double[], Interpolant.Row> space,
            DoubleFunction<Interpolant.Row> time) {
        nodes = layout.grid().size();
        levels = layout.isStationary() ? 1 : layout.slices() + 1;
        inSpace = new Interpolant.Row[points.length];
        inTime = new Interpolant.Row[points.length];
        for (int i = 0; i < points.length; i++) {
            Points.require(layout, points[i], i);
            inSpace[i] = space.apply(points[i]);
            inTime[i] = layout.isStationary() ? ONLY_LEVEL : time.apply(points[i][points[i].length - 1]);
        }
    }

    public static Readings ofDensity(Layout layout, double[][] points) {
        Grid grid = layout.grid();
        double[] cells = spacings(grid);
        double finest = Vectors.min(cells);
        double[] felt = DoubleStream.of(cells)
                .map(cell -> Math.min(cell, MOST_ASPECT * finest))
                .toArray();
        double extent = IntStream.range(0, cells.length)
                .mapToDouble(a -> felt[a] * grid.axis(a).points())
                .max()
                .orElseThrow();
        double length = Math.min(DENSITY_LENGTH * extent, MOST_CELLS * finest);
        double[] lengths = new double[cells.length];
        Arrays.setAll(lengths, a -> length * cells[a] / felt[a]);
        return new Readings(
                layout, points, new Interpolant(grid, Kernels.matern(2.5), lengths, LEAST_RIDGE)::at, inTime(layout));
    }

    /** The density of the nearest node, linear in time, so that no reading is negative. */
    public static Readings ofCells(Layout layout, double[][] points) {
        Grid grid = layout.grid();
        double[] whole = {1};
        return new Readings(
                layout,
                points,
                point -> new Interpolant.Row(new int[] {grid.node(Points.nearest(grid, point))}, whole),
                time -> {
                    double level = Math.max(0, Math.min(layout.slices(), time / layout.timeStep()));
                    int before = Math.min((int) level, layout.slices() - 1);
                    return new Interpolant.Row(
                            new int[] {before, before + 1}, new double[] {before + 1 - level, level - before});
                });
    }

    /** With a length scale under a cell, the prior's own interpolant would read its mean between the nodes. */
    public static Readings ofCost(Grid grid, double[][] points, Prior prior) {
        double ridge = Math.max(LEAST_RIDGE, prior.nugget() / prior.variance());

        double[] lengths = spacings(grid);
        Arrays.setAll(
                lengths,
                a -> Math.max(
                        lengths[a],
                        (prior.aspect().isEmpty() ? 1 : prior.aspect().get(a))
                                * prior.lengthScale().orElseThrow()));
        return new Readings(
                Layout.stationary(grid),
                points,
                new Interpolant(grid, prior.kernel(), lengths, ridge)::at,
                time -> ONLY_LEVEL);
    }

    private static double[] spacings(Grid grid) {
        return IntStream.range(0, grid.dimension())
                .mapToDouble(a -> grid.axis(a).spacing())
                .toArray();
    }

    /** The longest side. */
    public static double extent(Grid grid) {
        return IntStream.range(0, grid.dimension())
                .mapToDouble(a -> grid.axis(a).size())
                .max()
                .orElseThrow();
    }

    private static DoubleFunction<Interpolant.Row> inTime(Layout layout) {
        if (layout.isStationary()) {
            return time -> ONLY_LEVEL;
        }
        double dt = layout.timeStep();
        Axis levels = Axis.walled(layout.slices() + 1).over(-dt / 2, layout.horizon() + dt);
        double[] length = {Math.min(DENSITY_LENGTH * layout.horizon(), MOST_CELLS * dt)};
        Interpolant between = new Interpolant(Grid.of(levels), Kernels.matern(2.5), length, LEAST_RIDGE);
        return time -> between.at(new double[] {time});
    }

    public double[] read(double[] fields) {
        return read(fields, 0, 0, levels);
    }

    /** Of the levels from {@code first} up to {@code end}, which begin at {@code start}; the others count as zero. */
    double[] read(double[] fields, int start, int first, int end) {
        double[] values = new double[inSpace.length];
        for (int i = 0; i < values.length; i++) {
            int[] at = inTime[i].nodes();
            for (int l = 0; l < at.length; l++) {
                if (at[l] >= first && at[l] < end) {
                    values[i] += inTime[i].weights()[l] * sum(inSpace[i], fields, start + (at[l] - first) * nodes);
                }
            }
        }
        return values;
    }

    private static double sum(Interpolant.Row row, double[] fields, int offset) {
        int[] at = row.nodes();
        double[] weights = row.weights();
        double sum = 0;
        for (int j = 0; j < at.length; j++) {
            sum += weights[j] * fields[offset + at[j]];
        }
        return sum;
    }

    /** The transpose of {@link #read(double[])}. */
    public double[] spread(double[] values) {
        double[] fields = new double[levels * nodes];
        spread(values, fields, 0, 0);
        return fields;
    }

    /** Adds that, from the level {@code first} on, to {@code fields} from {@code start} on. */
    void spread(double[] values, double[] fields, int start, int first) {
        for (int i = 0; i < values.length; i++) {
            int[] at = inTime[i].nodes();
            for (int l = 0; l < at.length && values[i] != 0; l++) {
                if (at[l] >= first) {
                    add(inTime[i].weights()[l] * values[i], inSpace[i], fields, start + (at[l] - first) * nodes);
                }
            }
        }
    }

    private static void add(double share, Interpolant.Row row, double[] fields, int offset) {
        int[] at = row.nodes();
        double[] weights = row.weights();
        for (int j = 0; j < at.length; j++) {
            fields[offset + at[j]] += share * weights[j];
        }
    }
}
