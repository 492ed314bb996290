package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.prior.Coordinate;

/** The errors of an estimate. They start as those of its own {@link Posterior}, and are widened for what that leaves out. */
final class Errors {
    /** A prior with less than this share of the odds changes too little to be worth its work. */
    private static final double NEGLIGIBLE = 0.003;

    /** How many times more the prior takes off a hill that is narrower than its kernel. */
    private static final double NARROW_PULL = 10;

    /** The most that this adds, in standard deviations. A hill that stands far above its doubt is resolved. */
    private static final double MOST_PULL = 1.5;

    private final LinearModel model;
    private final Unknowns unknowns;
    private final Posterior own;
    private final Posterior.Moments estimate;
    private final int nodes;

    /** In the order of {@link Posterior.Moments}. */
    private final double[] variances;

    Errors(LinearModel model, Unknowns unknowns, Posterior own) {
        this.model = model;
        this.unknowns = unknowns;
        this.own = own;
        estimate = own.moments();
        nodes = unknowns.fit().nodes();
        variances = estimate.variances().clone();
    }

    private int shape(int node) {
        return nodes + node;
    }

    private int mean() {
        return 2 * nodes;
    }

    private int parameter(int index) {
        return 2 * nodes + 1 + index;
    }

    /** Replaces them by their mean under these priors, if there are any. */
    void averageOver(List<Evidence.Choice> rivals) {
        if (!rivals.isEmpty()) {
            Vectors.store(squares(rivals), variances, 0);
        }
    }

    private double[] squares(List<Evidence.Choice> rivals) {
        double all = rivals.stream().mapToDouble(Evidence.Choice::odds).sum();
        List<Evidence.Choice> kept =
                rivals.stream().filter(rival -> rival.odds() > NEGLIGIBLE * all).toList();
        double odds = kept.stream().mapToDouble(Evidence.Choice::odds).sum();
        double[] mean = new double[variances.length];
        for (Evidence.Choice rival : kept) {
            Vectors.axpy(rival.odds() / odds, squares(unknowns.doubtful(model, rival.prior(), rival.weights())), mean);
        }
        return mean;
    }

    /** The mean square errors of the estimate under a posterior. */
    private double[] squares(Posterior posterior) {
        Posterior.Moments moments = posterior.moments();
        double[] gap = Vectors.plus(moments.means(), -1, estimate.means());
        Vectors.addProduct(gap, gap, moments.variances());
        return moments.variances();
    }

    void add(double[] more) {
        Vectors.axpy(1, more, variances);
    }

    /** Makes them at least those under another posterior. */
    void cover(Posterior other) {
        raiseTo(squares(other));
    }

    /** The same for their mean under some priors. */
    void coverMean(List<Evidence.Choice> rivals) {
        raiseTo(squares(rivals));
    }

    private void raiseTo(double[] squares) {
        Arrays.setAll(variances, i -> Math.max(variances[i], squares[i]));
    }

    /** The same for an unknown that may lie further off, and for V as far as it follows. */
    void cover(Stretch side) {
        double far = side.error();
        double level = Vectors.sum(side.along(), 0, nodes) / Math.max(1, nodes);
        for (int i = 0; i < nodes; i++) {
            cover(i, far * side.along()[i]);
            cover(shape(i), far * (side.along()[i] - level));
        }
        cover(mean(), far * level);
        for (int j = 0; nodes + j < side.along().length; j++) {
            cover(parameter(j), far * side.along()[nodes + j]);
        }
    }

    private void cover(int entry, double error) {
        variances[entry] = Math.max(variances[entry], error * error);
    }

    /** Allows for what a prior that was chosen among these gets wrong. */
    void doubtThePrior(List<Evidence.Choice> rivals) {
        if (rivals.isEmpty()) {
            return;
        }
        // The evidence tests a kernel only on the scales that the data see, so finer ones are left to a rough kernel.
        Posterior.Moments rough = rivals.stream()
                .filter(rival -> rival.prior().kernel().equals(Kernels.matern(2.5)))
                .max(Comparator.comparingDouble(Evidence.Choice::odds))
                .map(rival -> unknowns.posterior(model, rival.prior(), rival.weights())
                        .moments())
                .orElse(estimate);
        allowForActivity(rough.variances());
        allowForHills();
        allowForLeanings();
    }

    private void addAt(int node, double variance) {
        variances[node] += variance;
        variances[shape(node)] += variance;
    }

    /** Adds the doubt of as much more prior variance as each place shows. */
    private void allowForActivity(double[] rough) {
        double[] activity = own.activity();
        for (int i = 0; i < nodes; i++) {
            addAt(i, Math.max(0, activity[i] - 1) * Math.max(rough[shape(i)], variances[shape(i)]));
        }
    }

    /**
     * Few go where the cost is high, so the data there bound it only from below. Where they leave a share s of the prior's
     * variance, the prior has pulled a broad hill down by {@code s / (1 - s)} of the height found. The pull on a narrow one
     * counts as doubt, up to the height itself.
     */
    private void allowForHills() {
        Prior prior = model.point.objective.tuning.prior();
        for (int i = 0; i < nodes; i++) {
            double left = variances[shape(i)];
            double broad = left / Math.max(left, prior.variance() + prior.nugget() - left);
            double pull = Math.min(
                    Math.max(0, estimate.means()[shape(i)]) * Math.min(1, NARROW_PULL * broad),
                    MOST_PULL * deviation(shape(i)));
            addAt(i, pull * pull);
        }
    }

    /** Adds to each parameter its leaning, and to V what follows from as much of that as the parameter's own error leaves out. */
    private void allowForLeanings() {
        double[] leanings = unknowns.leanings(model);
        for (int j = 0; j < leanings.length; j++) {
            double square = leanings[j] * leanings[j];
            double excess = Math.max(0, square - variances[parameter(j)]);
            double[] valley = own.valley(j);
            double level = Vectors.sum(valley, 0, nodes) / nodes;
            for (int i = 0; i < nodes; i++) {
                variances[i] += excess * valley[i] * valley[i];
                variances[shape(i)] += excess * Math.pow(valley[i] - level, 2);
            }
            variances[mean()] += excess * level * level;
            variances[parameter(j)] += square;
        }
    }

    private double deviation(int entry) {
        return Math.sqrt(Math.max(0, variances[entry]));
    }

    double[] ofCost() {
        return IntStream.range(0, nodes).mapToDouble(this::deviation).toArray();
    }

    double[] ofShape() {
        return IntStream.range(0, nodes).mapToDouble(i -> deviation(shape(i))).toArray();
    }

    double ofMean() {
        return deviation(mean());
    }

    Map<String, Double> ofParameters() {
        Map<String, Double> errors = new LinkedHashMap<>();
        for (Coordinate coordinate : model.point.objective.tuning.coordinates()) {
            // The prior of V was chosen at a fixed one's guess, and so cannot vouch for it.
            errors.put(
                    coordinate.unknown().name(),
                    coordinate.role() == Coordinate.Role.FIXED
                            ? coordinate.spread() / Coordinate.STILL
                            : deviation(parameter(errors.size())));
        }
        return errors;
    }
}
