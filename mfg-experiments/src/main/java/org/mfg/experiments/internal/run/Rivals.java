package org.mfg.experiments.internal.run;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;

/** Simple guesses at the density, from fitted measurements alone. They sum those in each cell of the grid's box and each time step. */
final class Rivals {
    private final Layout layout;
    private final int[] shape;
    private final int box;
    private final double[] sums;
    private final double[] weights;
    private final double mean;

    /** Of these densities at these points; counts weigh by their volumes. */
    Rivals(Layout layout, List<double[]> points, double[] densities, double[] weighed) {
        this.layout = layout;
        shape = IntStream.concat(
                        IntStream.of(layout.slices()),
                        IntStream.of(layout.grid().shape()))
                .toArray();
        box = layout.grid().boxSize();
        sums = new double[layout.slices() * box];
        weights = new double[sums.length];
        for (int i = 0; i < densities.length; i++) {
            sums[cell(points.get(i))] += weighed[i] * densities[i];
            weights[cell(points.get(i))] += weighed[i];
        }
        mean = densities.length == 0 ? 0 : Vectors.dot(weighed, densities) / Vectors.sum(weighed, 0, weighed.length);
    }

    private int cell(double[] point) {
        Grid grid = layout.grid();
        int index = layout.isStationary()
                ? 0
                : Math.max(0, Math.min(shape[0] - 1, (int) (point[grid.dimension()] / layout.timeStep() - 1e-9)));
        for (int a = 0; a < grid.dimension(); a++) {
            int along = (int) Math.round(grid.axis(a).index(point[a]));
            index = index * shape[a + 1]
                    + (grid.axis(a).isPeriodic()
                            ? along % shape[a + 1]
                            : Math.max(0, Math.min(shape[a + 1] - 1, along)));
        }
        return index;
    }

    double uniform() {
        return mean;
    }

    /** A mean under a kernel of about so many cells and time steps, with tails that reach any gap. */
    ToDoubleFunction<double[]> smoothing(double cells, double steps) {
        double[] above = sums.clone();
        double[] below = weights.clone();
        for (int a = 0; a < shape.length; a++) {
            for (double[] array : List.of(above, below)) {
                smooth(array, a, Math.exp(-2 / (a == 0 ? steps : cells)));
            }
        }
        return point -> below[cell(point)] > 0 ? above[cell(point)] / below[cell(point)] : mean;
    }

    /** Two passes of the kernel {@code decay^distance} along one axis. */
    private void smooth(double[] array, int axis, double decay) {
        int stride = IntStream.of(shape).skip(axis + 1L).reduce(1, (a, b) -> a * b);
        int count = shape[axis];
        boolean ring = axis > 0 && layout.grid().axis(axis - 1).isPeriodic();
        for (int pass = 0; pass < 2; pass++) {
            double[] given = array.clone();
            for (int line = 0; line < array.length / count; line++) {
                int first = line / stride * stride * count + line % stride;
                addTails(given, first, stride, count, decay, ring, array);
                addTails(given, first + (count - 1) * stride, -stride, count, decay, ring, array);
            }
        }
    }

    /** Adds to each entry of a line what is left of those before it; on a {@code ring}, from all earlier turns too. */
    private static void addTails(
            double[] given, int first, int stride, int count, double decay, boolean ring, double[] out) {
        double tail = 0;
        for (int i = 0; i < count && ring; i++) {
            tail = decay * (tail + given[first + i * stride]);
        }
        tail /= 1 - Math.pow(decay, count);
        for (int i = 0; i < count; i++) {
            out[first + i * stride] += tail;
            tail = decay * (tail + given[first + i * stride]);
        }
    }

    /** The cell's last density up to that time. */
    double persistence(double[] point) {
        int last = last(point);
        return last < 0 ? mean : sums[last] / weights[last];
    }

    private int last(double[] point) {
        int cell = cell(point);
        while (cell >= 0 && weights[cell] == 0) {
            cell -= box;
        }
        return cell;
    }

    /** That density, thinned as the crowd shrinks on at its mean rate so far. */
    ToDoubleFunction<double[]> draining() {
        double[] totals = IntStream.range(0, shape[0])
                .mapToDouble(k -> IntStream.range(k * box, (k + 1) * box)
                        .filter(i -> weights[i] > 0)
                        .mapToDouble(i -> sums[i] / weights[i])
                        .sum())
                .toArray();
        int first = IntStream.range(0, shape[0])
                .filter(k -> totals[k] > 0)
                .findFirst()
                .orElse(0);
        return point -> {
            int last = last(point);
            int k = last < 0 ? 0 : last / box;
            double lost = k > first && totals[k] > 0
                    ? (totals[first] / totals[k] - 1) / (k - first) * (cell(point) / box - k)
                    : 0;
            return persistence(point) * Math.max(0, 1 - lost);
        };
    }
}
