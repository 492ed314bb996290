package org.mfg.inverse.internal.evidence;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Grid;
import org.mfg.core.Kernel;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.Readings;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Gram;
import org.mfg.inverse.internal.prior.Tuning;
import org.mfg.inverse.internal.prior.Whitening;

/** Chooses the kernel, the prior's scales and the noise levels that make the data most probable in a {@link LinearModel}. */
public final class Evidence {
    /** The kernels to choose from, the smoothest first; a checkpoint stores the index. */
    public static final List<Kernel> KERNELS = List.of(Kernels.gaussian(), Kernels.matern(2.5), Kernels.matern(1.5));

    /** The likeliest length scale, as a share of the domain. */
    private static final double USUAL_LENGTH = 0.2;

    /** The standard deviation of its logarithm: a factor of about 4. */
    private static final double LENGTH_DOUBT = 1.35;

    /** What the Gaussian must gain in deviance. Where the data end it runs on boldly, so a near tie goes against it. */
    private static final double GAUSSIAN_PRICE = 4;

    /** What a change must gain in the first search. It doubles in each, so that two of equal merit stop taking turns. */
    private static final double FIRST_WORTH = 0.03;

    /** A length whose deviance is this far above the least has no weight in the error bars. */
    private static final double FAR_BEHIND = 10;

    /** The odds in the error bars of each kernel against the next smoother one, at equal evidence. */
    private static final double ROUGHER_ODDS = 0.1;

    /** Between the lengths that the error bars allow for. */
    private static final double STRIDE = 0.6;

    private static final double MOST_VARIABLES = 1e6;

    private final Fit fit;
    private final Grid grid;
    private final Prior given;
    private final double mostVariables;
    private double worth = FIRST_WORTH / 2;

    private @Nullable Gram kept;
    private Supplier<List<Choice>> noisier = List::of;

    /** Where each kernel's search ended. */
    private final Map<Kernel, ScaleSearch> searches = new LinkedHashMap<>();

    /** A prior and weights, with their probability against the others'. */
    record Choice(Prior prior, Weights weights, double odds) {}

    /** Other priors, to average over, and other {@code cases} of such, as with a larger noise, each of which the error bars must hold for. */
    public record Rivals(List<Choice> priors, List<List<Choice>> cases) {
        Rivals and(List<Choice> other) {
            return new Rivals(
                    priors, Stream.concat(cases.stream(), Stream.of(other)).toList());
        }
    }

    /** The prior as {@code given} has the least nugget, and may fix the kernel and the length scale. Its aspect stays. */
    Evidence(Fit fit, Prior given) {
        this.fit = fit;
        // Tracks take many steps, so the prior's square root must be cheaper.
        mostVariables = fit.tracks.isPresent() ? MOST_VARIABLES / 30 : MOST_VARIABLES;
        grid = fit.priorGrid(given);
        this.given = given;
    }

    /** Itself, or a new one if that prior has another aspect. */
    Evidence about(Prior prior) {
        return prior.aspect().equals(given.aspect()) ? this : new Evidence(fit, given.withAspect(prior.aspect()));
    }

    /** From the choice in force, and for the other kernels from where they last were; the first search is a wide one. */
    Choice maximize(LinearModel model, Regression regression, Tuning present) {
        boolean wide = searches.isEmpty();
        worth *= 2;
        Gram grams = (kept != null && kept.isOf(model.rows)) ? kept : new Gram(grid, model.rows);
        kept = grams;
        Prior prior = present.prior();
        double[] variances = Vectors.concat(new double[] {prior.variance()}, LinearModel.noise(present.weights()));
        double roughness = prior.nugget() > 1.01 * leastNugget(prior.variance())
                ? (prior.nugget() - leastNugget(prior.variance())) / prior.variance()
                : 0;
        ScaleSearch.Trial start = new ScaleSearch.Trial(
                prior.lengthScale().orElseThrow(), roughness, new Regression.Variances(variances, 0));
        ScaleSearch own = search(prior.kernel(), grams, regression, start);
        for (Kernel kernel : given.hasKernel() ? List.<Kernel>of() : KERNELS) {
            if (!kernel.equals(prior.kernel())) {
                ScaleSearch.Trial last = searches.getOrDefault(kernel, own).best();
                double[] from = own.best().variances().values().clone();
                from[0] = last.variances().signal();
                search(
                        kernel,
                        grams,
                        regression,
                        new ScaleSearch.Trial(
                                allowed(kernel, last.length()), last.roughness(), new Regression.Variances(from, 0)));
            }
        }
        if (wide) {
            searches.values().forEach(search -> search.scanShorterLengths(trial -> quieter(trial, regression)));
        }
        ToDoubleFunction<Kernel> merit = kernel -> search(kernel).best().score()
                - (kernel.equals(prior.kernel()) ? worth : 0)
                + (kernel.equals(Kernels.gaussian()) ? GAUSSIAN_PRICE : 0);
        Kernel best = Collections.min(searches.keySet(), Comparator.comparingDouble(merit));
        search(best).refineRoughness();
        ScaleSearch.Trial chosen = search(best).best();
        noisier = () -> noisier(best, chosen, grams, regression);
        return choice(best, chosen, 1);
    }

    /** None before the first search. */
    Rivals rivals() {
        return new Rivals(
                searches.isEmpty() ? List.of() : plausible(),
                noisier.get().stream().map(List::of).toList());
    }

    /** A choice, with each noise that few values leave open at the most that they allow. */
    private List<Choice> noisier(Kernel kernel, ScaleSearch.Trial trial, Gram grams, Regression regression) {
        double[] variances = trial.variances().values();
        return IntStream.of(LinearModel.DENSITY, LinearModel.COST)
                .filter(regression::mayHideNoise)
                .mapToObj(block -> regression.withMostNoise(
                        block,
                        rough(grams.under(kernel, trial.length()), grams, trial.roughness(), variances[0]),
                        variances))
                .filter(most -> !Arrays.equals(most, variances))
                .map(most -> choice(
                        kernel,
                        new ScaleSearch.Trial(trial.length(), trial.roughness(), new Regression.Variances(most, 0)),
                        1))
                .toList();
    }

    /** A kernel's Gram matrix with that of the nugget added. */
    private DMatrixRMaj rough(DMatrixRMaj smooth, Gram grams, double roughness, double variance) {
        DMatrixRMaj gram = smooth.copy();
        CommonOps_DDRM.addEquals(gram, roughness + leastNugget(variance) / variance, grams.white());
        return gram;
    }

    private ScaleSearch search(Kernel kernel) {
        return requireNonNull(searches.get(kernel));
    }

    private ScaleSearch search(Kernel kernel, Gram grams, Regression regression, ScaleSearch.Trial start) {
        Map<Double, DMatrixRMaj> latest = new HashMap<>();
        ScaleSearch search = new ScaleSearch(
                (length, roughness, from) -> {
                    latest.keySet().retainAll(Set.of(length));
                    DMatrixRMaj smooth = latest.computeIfAbsent(length, unused -> grams.under(kernel, length));
                    Regression.Variances found = regression.maximize(rough(smooth, grams, roughness, from[0]), from);
                    return new Regression.Variances(
                            found.values(),
                            found.deviance() + Math.pow(Math.log(length / usualLength()) / LENGTH_DOUBT, 2));
                },
                length -> given.lengthScale().isEmpty() && isAllowed(kernel, length),
                worth,
                start);
        search.refineLength();
        searches.put(kernel, search);
        return search;
    }

    /** A start from which the data are taken at their word. */
    private static ScaleSearch.Trial quieter(ScaleSearch.Trial trial, Regression regression) {
        double[] variances = trial.variances().values().clone();
        for (int k = 1; k < variances.length; k++) {
            variances[k] *= regression.levels().get(k).isFixed() ? 1 : 1e-2;
        }
        return new ScaleSearch.Trial(trial.length(), trial.roughness(), new Regression.Variances(variances, 0));
    }

    double usualLength() {
        return USUAL_LENGTH * Readings.extent(grid);
    }

    /** The best prior of the roughest kernel that the latest search could not rule out; empty before the first. */
    Optional<Prior> roughest() {
        return searches.keySet().stream()
                .filter(kernel -> search(kernel).best().score() < least() + FAR_BEHIND)
                .max(Comparator.comparingInt(KERNELS::indexOf))
                .map(kernel -> choice(kernel, search(kernel).best(), 1).prior());
    }

    /** What the latest search gained by a nugget, in deviance. */
    double nuggetGain() {
        return searches.values().stream()
                        .mapToDouble(ScaleSearch::smoothScore)
                        .min()
                        .orElse(0)
                - (searches.isEmpty() ? 0 : least());
    }

    private double least() {
        return searches.values().stream()
                .mapToDouble(search -> search.best().score())
                .min()
                .orElseThrow();
    }

    /**
     * The kernels and lengths that the latest search could not rule out. Their odds are squared: sparse data cannot rule out
     * detail that is too fine for them, and at its full odds that makes the bands nearly twice as wide as the errors.
     */
    private List<Choice> plausible() {
        Map<Kernel, List<ScaleSearch.Trial>> trials = new LinkedHashMap<>();
        double most = least() + FAR_BEHIND;
        searches.forEach((kernel, search) -> trials.put(kernel, search.near(most, STRIDE)));
        // One of them may beat the search's own best, and its odds must not overflow.
        double least = trials.values().stream()
                .flatMap(List::stream)
                .mapToDouble(ScaleSearch.Trial::score)
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        List<Choice> choices = new ArrayList<>();
        trials.forEach((kernel, near) -> near.forEach(trial -> choices.add(choice(
                kernel, trial, Math.pow(ROUGHER_ODDS, KERNELS.indexOf(kernel)) * Math.exp(least - trial.score())))));
        return choices;
    }

    private Choice choice(Kernel kernel, ScaleSearch.Trial trial, double odds) {
        double[] variances = trial.variances().values();
        Prior prior = Prior.of(kernel)
                .withMean(given.mean().orElseThrow())
                .withAspect(given.aspect())
                .withLengthScale(trial.length())
                .withVariance(variances[0])
                .withNugget(leastNugget(variances[0]) + trial.roughness() * variances[0]);
        return new Choice(prior, Weights.of(1, 1 / variances[1], 1 / variances[2]), odds);
    }

    private double leastNugget(double variance) {
        return given.withVariance(variance).nugget();
    }

    /** The length, shortened if this kernel's tail is too long for it. */
    double allowed(Kernel kernel, double length) {
        double shorter = length;
        while (given.lengthScale().isEmpty() && shorter > cell() && !isAllowed(kernel, shorter)) {
            shorter /= 1.3;
        }
        return shorter;
    }

    /** From one cell to twice the domain, as far as the prior's square root stays cheap. */
    private boolean isAllowed(Kernel kernel, double length) {
        return length >= cell()
                && length <= 2 * Readings.extent(grid)
                && Whitening.cost(grid, Prior.of(kernel).withLengthScale(length))
                        <= Math.max(mostVariables, 30.0 * grid.boxSize());
    }

    private double cell() {
        return 0.999 * Math.pow(grid.cellVolume(), 1.0 / grid.dimension());
    }
}
