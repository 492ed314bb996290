package org.mfg.inverse.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mfg.core.Grid;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;

/**
 * The map from whitened variables {@code [w; z]}, standard normal under the prior, to changes of the raw ones:
 * {@code K^(1/2) w}, and each z times its spread. In raw variables the objective would have a condition number of 1e8 or more.
 */
public final class Whitening {
    private final Root root;
    private final int nodes;
    private final double[] spreads;

    /** Without a grid there is no field. */
    public Whitening(Optional<Grid> grid, Prior prior, double... spreads) {
        this(
                grid.flatMap(nodes ->
                                SplitRoot.Plan.of(nodes, prior).<Root>map(plan -> new SplitRoot(nodes, prior, plan)))
                        .orElseGet(() -> new WaveRoot(grid, prior)),
                grid.map(Grid::size).orElse(0),
                spreads);
    }

    private Whitening(Root root, int nodes, double[] spreads) {
        this.root = root;
        this.nodes = nodes;
        this.spreads = spreads;
    }

    /** With the variables that the first release kept in a checkpoint. */
    public static Whitening inWaves(Optional<Grid> grid, Prior prior) {
        return new Whitening(new WaveRoot(grid, prior), grid.map(Grid::size).orElse(0), new double[0]);
    }

    /** The number of waves whose transform takes as long as a product with this prior's root. */
    public static double cost(Grid grid, Prior prior) {
        return SplitRoot.Plan.of(grid, prior)
                .map(plan -> plan.work() / Circulant.WORK_A_WAVE)
                .orElseGet(() -> Circulant.definiteSize(grid, prior));
    }

    public Whitening withSpreads(double... others) {
        return new Whitening(root, nodes, others);
    }

    public int size() {
        return root.columns() + spreads.length;
    }

    public int rawSize() {
        return nodes + spreads.length;
    }

    public double[] toRaw(double[] white) {
        return Vectors.concat(root.times(white), spread(white));
    }

    /** The transpose of {@link #toRaw}. */
    public double[] pullBack(double[] raw) {
        return Vectors.concat(root.transposedTimes(raw), spread(raw));
    }

    private double[] spread(double[] variables) {
        double[] last = Arrays.copyOfRange(variables, variables.length - spreads.length, variables.length);
        Vectors.multiply(spreads, last, last);
        return last;
    }

    /** The covariance of the raw variables times each vector. */
    public List<double[]> covariance(List<double[]> raws) {
        double[][] products = new double[raws.size()][];
        Parallel.forEach(products.length, 8L * root.columns(), i -> products[i] = toRaw(pullBack(raws.get(i))));
        return List.of(products);
    }
}
