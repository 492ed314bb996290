package org.mfg.experiments.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Resampling;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;

/**
 * Carries a recovered cost onto the grid of a forecast. On ground that the fit never had, the cost fades from that of the nearest known node to the mean, as the prior says, and a draw gains the prior's own variation.
 */
final class NewGround {
    private final Grid grid;
    private final Resampling resampling;
    private final Prior prior;
    private final int box;

    /** For each node: its correlation with the nearest that the fit had. */
    private final double[] known;

    /** {@code cost} is a box array of the fit, with NaN on its solid nodes. */
    NewGround(List<double[]> axes, double[] cost, Prior prior, Grid grid) {
        this.grid = grid;
        this.prior = prior;
        box = cost.length;
        resampling = new Resampling(axes, Layout.stationary(grid));
        List<double[]> had = IntStream.range(0, box)
                .filter(i -> Double.isFinite(cost[i]))
                .mapToObj(i -> place(axes, i))
                .toList();
        known = IntStream.range(0, grid.size())
                .mapToObj(grid::position)
                .mapToDouble(place -> {
                    int cell = cell(axes, place);
                    return cell >= 0 && Double.isFinite(cost[cell])
                            ? 1
                            : prior.kernel()
                                    .correlation(had.stream()
                                                    .mapToDouble(other -> distance(place, other))
                                                    .min()
                                                    .orElseThrow()
                                            / prior.lengthScale().orElseThrow());
                })
                .toArray();
    }

    private double distance(double[] from, double[] to) {
        double[] gap = Vectors.plus(from, -1, to);
        for (int a = 0; a < prior.aspect().size(); a++) {
            gap[a] /= prior.aspect().get(a);
        }
        return Vectors.norm(gap);
    }

    private static double[] place(List<double[]> axes, int index) {
        double[] place = new double[axes.size()];
        int rest = index;
        for (int a = place.length - 1; a >= 0; a--) {
            place[a] = axes.get(a)[rest % axes.get(a).length];
            rest /= axes.get(a).length;
        }
        return place;
    }

    /** In the old box; -1 outside it. */
    private int cell(List<double[]> axes, double[] place) {
        int index = 0;
        for (int a = 0; a < place.length; a++) {
            double[] nodes = axes.get(a);
            double spacing = (nodes[nodes.length - 1] - nodes[0]) / (nodes.length - 1);
            long along = Math.round((place[a] - nodes[0]) / spacing + Resampling.ON_A_NODE);
            boolean wraps = grid.axis(a).isPeriodic() && Math.abs(grid.axis(a).size() / spacing - nodes.length) < 0.5;
            if (!wraps && (along < 0 || along >= nodes.length)) {
                return -1;
            }
            index = index * nodes.length + Math.floorMod(along, nodes.length);
        }
        return index;
    }

    /** The nodes that the fit did not have. */
    long count() {
        return DoubleStream.of(known).filter(correlation -> correlation < 1).count();
    }

    double[] estimate(double[] cost) {
        double mean = DoubleStream.of(cost).filter(Double::isFinite).average().orElseThrow();
        double[] field = resampling.field(cost, 0);
        Arrays.setAll(field, i -> known[i] == 1 ? field[i] : mean + known[i] * (field[i] - mean));
        return field;
    }

    /** The first so many of some box arrays end to end. Neighbouring draws get opposite variations. */
    List<double[]> draws(double[] costs, int most) {
        LongFunction<double[]> variations = count() > 0 ? prior.draws(grid) : seed -> new double[known.length];
        return IntStream.range(0, Math.min(most, costs.length / box))
                .mapToObj(index -> {
                    double[] field = estimate(Arrays.copyOfRange(costs, index * box, (index + 1) * box));
                    double[] variation = variations.apply(index / 2);
                    double sign = index % 2 == 0 ? 1 : -1;
                    Arrays.setAll(field, i -> field[i] + sign * Math.sqrt(1 - known[i] * known[i]) * variation[i]);
                    return field;
                })
                .toList();
    }
}
