package org.mfg.inverse.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;

/**
 * The roots of a prior's parts, side by side: the nugget, each wide Gaussian of its {@link Mixture}, and waves for the narrow
 * ones. Between walls a long kernel's own {@link WaveRoot} can have a thousand waves for each node.
 */
final class SplitRoot implements Root {
    /** It gives Matern's kernels to 2e-8 of the variance. */
    private static final double STEP = 0.2;

    private static final double LONE_LINE = 8;

    private final int nodes;
    private final double ofNugget;
    private final List<Root> parts = new ArrayList<>();
    private final int columns;

    /** How many parts of a mixture count as wide, and the multiplications that a product then takes. */
    record Plan(Mixture mixture, int wide, double work) {
        /** The cheapest; empty if the prior's own waves need no padding, or are as good. */
        static Optional<Plan> of(Grid grid, Prior prior) {
            return Mixture.of(prior, prior.lengthScale().orElseThrow(), STEP)
                    .filter(unused -> Circulant.definiteSize(grid, prior) > grid.boxSize())
                    .map(mixture -> cheapest(grid, mixture))
                    .filter(plan -> plan.work < ofWaves(grid, prior));
        }

        /** The transform of a single line has nothing to vectorize over. */
        private static double ofWaves(Grid grid, Prior prior) {
            return (grid.dimension() == 1 ? LONE_LINE : 1) * Circulant.work(grid, prior, true);
        }

        private static Plan cheapest(Grid grid, Mixture mixture) {
            List<Mixture.Part> parts = mixture.parts();
            Plan best = new Plan(mixture, 0, Double.POSITIVE_INFINITY);
            double ofWide = 0;
            for (int wide = 1; wide <= parts.size() && ofWide < best.work; wide++) {
                ofWide += GaussianRoot.work(grid, parts.get(wide - 1).width());
                double work = ofWide + (wide < parts.size() ? ofWaves(grid, mixture.from(wide, 1)) : 0);
                best = work < best.work ? new Plan(mixture, wide, work) : best;
            }
            return best;
        }
    }

    SplitRoot(Grid grid, Prior prior, Plan plan) {
        nodes = grid.size();
        ofNugget = Math.sqrt(prior.nugget());
        for (Mixture.Part part : plan.mixture.parts().subList(0, plan.wide)) {
            parts.add(new GaussianRoot(grid, part.width(), part.weight() * prior.variance()));
        }
        if (plan.wide < plan.mixture.parts().size()) {
            parts.add(new WaveRoot(Optional.of(grid), plan.mixture.from(plan.wide, prior.variance())));
        }
        columns = nodes + parts.stream().mapToInt(Root::columns).sum();
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public double[] times(double[] white) {
        double[] field = Vectors.times(ofNugget, white, new double[nodes]);
        int at = nodes;
        for (Root part : parts) {
            Vectors.axpy(1, part.times(Arrays.copyOfRange(white, at, at + part.columns())), field);
            at += part.columns();
        }
        return field;
    }

    @Override
    public double[] transposedTimes(double[] field) {
        double[] white = new double[columns];
        Vectors.axpy(ofNugget, field, white, 0, nodes);
        int at = nodes;
        for (Root part : parts) {
            Vectors.store(part.transposedTimes(field), white, at);
            at += part.columns();
        }
        return white;
    }
}
