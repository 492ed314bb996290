package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * Error bars in the Laplace approximation. Where the data chose the prior, they allow for the other priors that the
 * data could have chosen, and are wider where the cost varies more than the prior does.
 */
public record Laplace(
        double[] cost,
        double[] costShape,
        double costMean,
        Map<String, Double> parameters,
        int informedDirections,
        List<String> warnings,
        IntFunction<List<Draw>> sampler)
        implements Uncertainty {
    /** A prior with less than this share of the odds changes too little to be worth its work. */
    private static final double NEGLIGIBLE = 0.003;

    /** How many times more the prior takes off a hill that is narrower than its kernel. */
    private static final double NARROW_PULL = 10;

    /** The most that this adds, in standard deviations. A hill that stands far above its doubt is resolved. */
    private static final double MOST_PULL = 1.5;

    /** {@code rivals} is empty if the prior was given. */
    public static Laplace at(
            LinearModel model,
            Unknowns unknowns,
            List<Evidence.Choice> rivals,
            Optional<Profile> profile,
            Observer observer) {
        Tuning tuning = model.point.objective.tuning;
        Posterior own = unknowns.posterior(model, tuning.prior(), tuning.weights());
        Posterior.Moments estimate = own.moments();
        Posterior doubtful =
                unknowns.constant().doubt() > 0 ? unknowns.doubtful(model, tuning.prior(), tuning.weights()) : own;
        int n = model.point.objective.fit.nodes();
        double[] variances = rivals.isEmpty() ? estimate.variances() : new double[estimate.variances().length];
        double all = rivals.stream().mapToDouble(Evidence.Choice::odds).sum();
        List<Evidence.Choice> kept =
                rivals.stream().filter(rival -> rival.odds() > NEGLIGIBLE * all).toList();
        double odds = kept.stream().mapToDouble(Evidence.Choice::odds).sum();
        for (Evidence.Choice rival : kept) {
            Posterior other = unknowns.doubtful(model, rival.prior(), rival.weights());
            Vectors.axpy(rival.odds() / odds, squares(other, estimate), variances);
        }
        for (Posterior other : HigherCosts.of(model, doubtful, unknowns, observer)) {
            double[] squares = squares(other, estimate);
            Arrays.setAll(variances, i -> Math.max(variances[i], squares[i]));
        }
        if (!rivals.isEmpty()) {
            // The evidence tests a kernel only on the scales that the data see, so finer ones are left to a rough
            // kernel.
            Posterior.Moments rough = rivals.stream()
                    .filter(rival -> rival.prior().kernel().equals(Kernels.matern(2.5)))
                    .max(Comparator.comparingDouble(Evidence.Choice::odds))
                    .map(rival -> unknowns.posterior(model, rival.prior(), rival.weights())
                            .moments())
                    .orElse(estimate);
            widen(variances, own.activity(), rough.variances());
            allowForHills(
                    variances,
                    estimate,
                    tuning.prior().variance() + tuning.prior().nugget(),
                    n);
            allowForLeanings(variances, unknowns.leanings(model), own, n);
        }
        Vectors.axpy(1, own.clustering(), variances);
        double[] deviations = DoubleStream.of(variances)
                .map(variance -> Math.sqrt(Math.max(0, variance)))
                .toArray();
        List<Stretch> open = OpenSide.of(model, own, unknowns, observer);
        IntPredicate bounded = j -> open.stream().noneMatch(side -> side.index() == j);
        List<Stretch> stretches = Stream.concat(
                        open.stream(), profile.stream().flatMap(found -> found.stretches(bounded).stream()))
                .toList();
        stretches.forEach(side -> stretch(deviations, side, own.parameterDeviation(side.index()), n));
        Map<String, Double> parameters = new LinkedHashMap<>();
        for (Coordinate coordinate : tuning.coordinates()) {
            // The prior of V was chosen at a fixed one's guess, and so cannot vouch for it.
            parameters.put(
                    coordinate.unknown().name(),
                    coordinate.role() == Coordinate.Role.FIXED
                            ? coordinate.spread() / Coordinate.STILL
                            : deviations[2 * n + 1 + parameters.size()]);
        }
        return new Laplace(
                Arrays.copyOf(deviations, n),
                Arrays.copyOfRange(deviations, n, 2 * n),
                deviations[2 * n],
                parameters,
                own.informedDirections(),
                Stream.concat(
                                open.stream().map(side -> OpenSide.warning(unknowns.fit(), side)),
                                profile.flatMap(found -> found.warning(bounded)).stream())
                        .toList(),
                new Draws(model, doubtful, stretches)::of);
    }

    /** Widens the unknown's error, and that of V by how far it follows. */
    private static void stretch(double[] deviations, Stretch side, double error, int n) {
        double far = side.factor() * error;
        double level = Vectors.sum(side.along(), 0, n) / Math.max(1, n);
        for (int i = 0; i < n; i++) {
            deviations[i] = Math.max(deviations[i], far * Math.abs(side.along()[i]));
            deviations[n + i] = Math.max(deviations[n + i], far * Math.abs(side.along()[i] - level));
        }
        deviations[2 * n] = Math.max(deviations[2 * n], far * Math.abs(level));
        deviations[2 * n + 1 + side.index()] = Math.max(deviations[2 * n + 1 + side.index()], far);
    }

    /** The mean square errors of an estimate under a posterior. */
    private static double[] squares(Posterior posterior, Posterior.Moments estimate) {
        Posterior.Moments moments = posterior.moments();
        double[] gap = Vectors.plus(moments.means(), -1, estimate.means());
        Vectors.addProduct(gap, gap, moments.variances());
        return moments.variances();
    }

    @Override
    public List<Draw> draws(int count) {
        return sampler.apply(count);
    }

    /**
     * Few go where the cost is high, so the data there bound it only from below. Where they leave a share s of the prior's
     * variance, the prior has pulled a broad hill down by {@code s / (1 - s)} of the height found. The pull on a narrow one
     * counts as doubt, up to the height itself.
     */
    private static void allowForHills(double[] variances, Posterior.Moments estimate, double ofPrior, int n) {
        for (int i = 0; i < n; i++) {
            double broad = variances[n + i] / Math.max(variances[n + i], ofPrior - variances[n + i]);
            double pull = Math.min(
                    Math.max(0, estimate.means()[n + i]) * Math.min(1, NARROW_PULL * broad),
                    MOST_PULL * Math.sqrt(Math.max(0, variances[n + i])));
            variances[i] += pull * pull;
            variances[n + i] += pull * pull;
        }
    }

    /** Adds to each parameter its leaning, and to V what follows from as much of that as the parameter's own error leaves out. */
    private static void allowForLeanings(double[] variances, double[] leanings, Posterior posterior, int n) {
        for (int j = 0; j < leanings.length; j++) {
            double square = leanings[j] * leanings[j];
            double excess = Math.max(0, square - variances[2 * n + 1 + j]);
            double[] valley = posterior.valley(j);
            double level = Vectors.sum(valley, 0, n) / n;
            for (int i = 0; i < n; i++) {
                variances[i] += excess * valley[i] * valley[i];
                variances[n + i] += excess * Math.pow(valley[i] - level, 2);
            }
            variances[2 * n] += excess * level * level;
            variances[2 * n + 1 + j] += square;
        }
    }

    /** Adds, to V and to its shape, the doubt of as much more prior variance as each place shows. */
    private static void widen(double[] variances, double[] activity, double[] rough) {
        int n = activity.length;
        for (int i = 0; i < n; i++) {
            double more = Math.max(0, activity[i] - 1) * Math.max(rough[n + i], variances[n + i]);
            variances[i] += more;
            variances[n + i] += more;
        }
    }
}
