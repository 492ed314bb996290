package org.mfg.experiments.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.math.Quantiles;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vague;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.Measurements;

/** The errors of a fit on the data that were held out, beside those of its {@link Rivals}: root mean squares, in the game's units. */
final class Validation {
    /** A rival that is better by less than this share is level with the model. */
    private static final double LEVEL = 0.01;

    /** Where the data have outliers, those are so many times further off than the median row. */
    private static final double FAR = 12;

    private static final String MODEL = "model";
    private static final double[] CELLS = {0.5, 1, 2, 4, 8, 16};
    private static final double[] STEPS = {0.3, 1.5, 6};

    private final Layout layout;
    private final Measurements held;
    private final double[] seen;

    /** Zero for an outlier. */
    private final double[] weights;

    private final Map<String, double[]> guesses = new LinkedHashMap<>();
    private final boolean headCount;

    /** With no row taken for an outlier: the model decides which are, and may so dismiss a narrow crowd that it misses. */
    private final Optional<Validation> whole;

    /** With {@code tracks}, every cell of a time is counted, so that their sum is a head count. */
    Validation(Estimate estimate, Measurements fitted, Measurements held, boolean tracks) {
        this(estimate, telling(fitted), telling(held), tracks, fitted.hasOutliers() && !fitted.isCounts());
    }

    private Validation(Estimate estimate, Measurements fitted, Measurements held, boolean tracks, boolean outliers) {
        whole = outliers ? Optional.of(new Validation(estimate, fitted, held, tracks, false)) : Optional.empty();

        this.held = held;
        layout = estimate.system().layout();
        double individuals = estimate.individuals().orElse(1);
        seen = densities(held, individuals);
        double[] known = densities(fitted, individuals);
        double[] model = held.densityOf(estimate.system(), estimate.solution().state());
        double[] misfit = Vectors.plus(
                known,
                -1,
                fitted.densityOf(estimate.system(), estimate.solution().state()));
        double far = outliers
                ? FAR * Math.max(median(misfit), median(Vectors.plus(seen, -1, model)))
                : Double.POSITIVE_INFINITY;
        Map<String, Rivals> rivals = IntStream.range(0, seen.length)
                .mapToObj(held::population)
                .distinct()
                .collect(Collectors.toMap(name -> name, name -> {
                    int[] rows = IntStream.range(0, known.length)
                            .filter(i -> fitted.population(i).equals(name) && Math.abs(misfit[i]) <= far)
                            .toArray();
                    return new Rivals(
                            layout,
                            IntStream.of(rows).mapToObj(i -> fitted.points()[i]).toList(),
                            Vectors.at(known, rows),
                            IntStream.of(rows)
                                    .mapToDouble(i -> weight(fitted, i))
                                    .toArray());
                }));
        headCount = tracks && !layout.isStationary() && layout.isOpen();

        // Rows that the model alone misses stay in, or the score would flatter it.
        double[] nearby = guess(rivals, rival -> rival.smoothing(CELLS[1], STEPS[1]));
        weights = IntStream.range(0, seen.length)
                .mapToDouble(i -> Math.min(Math.abs(model[i] - seen[i]), Math.abs(nearby[i] - seen[i])) > far
                        ? 0
                        : weight(held, i))
                .toArray();
        guesses.put(MODEL, model);
        guesses.put("uniform", guess(rivals, rival -> point -> rival.uniform()));
        // The rival's width is the one that suits the held-out data best, which flatters it.
        guesses.put(
                "smoothing",
                DoubleStream.of(CELLS)
                        .boxed()
                        .flatMap(cells -> DoubleStream.of(STEPS)
                                .limit(layout.isStationary() ? 1 : STEPS.length)
                                .mapToObj(steps -> guess(rivals, rival -> rival.smoothing(cells, steps))))
                        .min(Comparator.comparingDouble(this::error))
                        .orElseThrow());
        if (!layout.isStationary() || tracks) {
            guesses.put("persistence", guess(rivals, rival -> rival::persistence));
        }
        if (headCount) {
            guesses.put("draining", guess(rivals, Rivals::draining));
        }
    }

    private static double median(double[] misfit) {
        return Quantiles.median().compute(DoubleStream.of(misfit).map(Math::abs).toArray());
    }

    private static double weight(Measurements data, int row) {
        return data.isCounts() ? data.volumes()[row] : 1;
    }

    private static Measurements telling(Measurements data) {
        return data.select(Vague.others(data.values(), data.noise()));
    }

    private static double[] densities(Measurements data, double individuals) {
        return IntStream.range(0, data.values().length)
                .mapToDouble(i -> data.values()[i] / (individuals * weight(data, i)))
                .toArray();
    }

    private double[] guess(Map<String, Rivals> rivals, Function<Rivals, ToDoubleFunction<double[]>> method) {
        Map<String, ToDoubleFunction<double[]>> made = new HashMap<>();
        rivals.forEach((name, rival) -> made.put(name, method.apply(rival)));
        return IntStream.range(0, seen.length)
                .mapToDouble(i -> requireNonNull(made.get(held.population(i))).applyAsDouble(held.points()[i]))
                .toArray();
    }

    private double error(double[] guess) {
        return Math.sqrt(IntStream.range(0, seen.length)
                        .mapToDouble(i -> weights[i] * Math.pow(guess[i] - seen[i], 2))
                        .sum()
                / Vectors.sum(weights, 0, weights.length));
    }

    private double headError(double[] guess) {
        Map<Double, Double> byTime = new TreeMap<>();
        IntStream.range(0, seen.length)
                .forEach(i -> byTime.merge(
                        held.points()[i][layout.grid().dimension()],
                        (guess[i] - seen[i]) * layout.grid().cellVolume(),
                        Double::sum));
        return Vectors.rms(byTime.values().stream().mapToDouble(gap -> gap).toArray());
    }

    private Map<String, Object> scores(ToDoubleFunction<double[]> score) {
        Map<String, Object> scores = new LinkedHashMap<>();
        guesses.forEach((name, guess) -> scores.put(name, score.applyAsDouble(guess)));
        return scores;
    }

    Map<String, Object> summary() {
        Map<String, Object> summary = Settings.map("held-out", seen.length, "density", scores(this::error));
        if (headCount) {
            summary.put("head-count", scores(this::headError));
        }
        summary.put(
                "verdict",
                loss().orElse(
                                loss(0).isEmpty()
                                        ? "the model beats every rival on the held-out data"
                                        : "the model is level with the best rival on the held-out data"));
        return summary;
    }

    /** Names the rows that were not scored, and says where a rival does better. */
    List<String> warnings() {
        List<String> aside = IntStream.range(0, seen.length)
                .filter(i -> weights[i] == 0)
                .mapToObj(held::name)
                .toList();
        return Stream.concat(
                        aside.stream()
                                .limit(1)
                                .map(first -> "the held-out score leaves out " + aside.size()
                                        + (aside.size() == 1 ? " outlier: " : " outliers, the first: ") + first),
                        loss().stream())
                .toList();
    }

    private Optional<String> loss() {
        return loss(LEVEL)
                .or(() -> whole.flatMap(all -> all.loss(LEVEL))
                        .map(text -> text + ", unless the rows that it misses are outliers"));
    }

    private Optional<String> loss(double margin) {
        return Stream.concat(
                        loss("density", this::error, margin).stream(),
                        headCount ? loss("head count", this::headError, margin).stream() : Stream.empty())
                .reduce((a, b) -> a + ", and " + b)
                .map(losses -> "on the held-out data the model loses " + losses);
    }

    private Optional<String> loss(String what, ToDoubleFunction<double[]> score, double margin) {
        Settings scores = new Settings(scores(score));
        return guesses.keySet().stream()
                .min(Comparator.comparingDouble(scores::number))
                .filter(best -> scores.number(best) < (1 - margin) * scores.number(MODEL))
                .map(best -> "to " + best + " in the " + what + ", with an error of "
                        + Numbers.digits(scores.number(MODEL), 3) + " against "
                        + Numbers.digits(scores.number(best), 3));
    }
}
