package org.mfg.experiments.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Rough;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Uncertainty;

/** Solves a game at draws of its cost and parameters, and says how far its results spread about those at the estimate. */
final class Bands {
    private static final double TAIL = 0.025;

    /** A normal variable's quantile at the tail lies this much further out than that at the bulk. */
    private static final double BULK = 0.125;

    private static final double STRETCH = 1.7;

    /** Of the horizon. */
    private static final double LATE = 0.8;

    private static final List<String> TIMES = List.of("half-out", "nearly-out");

    private final Solution centre;
    private final double[] density;
    private final double[] squares;
    private final List<Settings> summaries = new ArrayList<>();
    private final List<double[]> insides = new ArrayList<>();
    private int failures;

    private Bands(Solution centre) {
        this.centre = centre;
        density = centre.total().values();
        squares = new double[density.length];
    }

    static Bands of(
            Solution centre,
            List<Uncertainty.Draw> draws,
            ForwardSolver solver,
            Control control,
            Consumer<String> progress) {
        Bands bands = new Bands(centre);
        for (int i = 0; i < draws.size() && !control.observer().stopRequested(); i++) {
            progress.accept("solving " + draws.size() + " draws for the bands" + (i == 0 ? "" : ": " + i + " so far"));
            bands.solve(draws.get(i), solver, control).ifPresentOrElse(bands::add, () -> bands.failures++);
        }
        return bands;
    }

    private Optional<Solution> solve(Uncertainty.Draw draw, ForwardSolver solver, Control control) {
        try {
            DiscreteMfgSystem game = centre.system().withCost(draw.cost()).withParameters(draw.parameters());
            return Rough.solution(solver, game, draw.near().orElse(centre.state()), control)
                    .map(state -> new Solution(game, state));
        } catch (InvalidInputException e) {
            // A draw may lie outside the model's range; it counts among the failures.
            return Optional.empty();
        }
    }

    private void add(Solution drawn) {
        double[] gap = Vectors.plus(drawn.total().values(), -1, density);
        Vectors.addProduct(gap, gap, squares);
        summaries.add(summary(drawn));
        drawn.headcount().ifPresent(count -> insides.add(count.inside()));
    }

    private static Settings summary(Solution solution) {
        Map<String, Object> summary = new LinkedHashMap<>();
        solution.summarize(summary);
        return new Settings(summary);
    }

    /** Each side on its own, since a time or a count is skewed: the draws' own quantile, or if that is nearer, a normal one through their bulk, up to the furthest draw. */
    private static double[] range(double middle, DoubleStream draws) {
        double[] sorted = draws.sorted().toArray();
        int last = sorted.length - 1;
        int tail = (int) (TAIL * sorted.length);
        int bulk = (int) Math.round(BULK * last);
        double low = Math.max(sorted[0], Math.min(sorted[tail], middle + STRETCH * (sorted[bulk] - middle)));
        double high = Math.min(
                sorted[last], Math.max(sorted[last - tail], middle + STRETCH * (sorted[last - bulk] - middle)));
        return new double[] {Math.min(middle, low), Math.max(middle, high)};
    }

    /** Adds {@code m_std}, the band of the people inside and {@code intervals}, and returns the warnings. */
    List<String> addTo(Map<String, Object> summary, Map<String, NdArray> fields) {
        List<String> warnings = new ArrayList<>();
        if (failures > 0) {
            warnings.add("the game was not solved at " + failures + " of " + (failures + summaries.size())
                    + " draws from the fit's uncertainty, so "
                    + (summaries.size() < 2 ? "there are no bands" : "the bands may be too narrow"));
        }
        if (summaries.size() < 2) {
            return warnings;
        }
        fields.put(
                "m_std",
                new NdArray(
                        centre.total().shape(),
                        DoubleStream.of(squares)
                                .map(sum -> Math.sqrt(sum / summaries.size()))
                                .toArray()));
        centre.headcount().ifPresent(count -> {
            List<double[]> ranges = IntStream.range(0, count.inside().length)
                    .mapToObj(k -> range(count.inside()[k], insides.stream().mapToDouble(path -> path[k])))
                    .toList();
            fields.put(
                    "inside_low",
                    NdArray.of(ranges.stream()
                            .mapToDouble(ends -> Math.max(0, ends[0]))
                            .toArray()));
            fields.put(
                    "inside_high",
                    NdArray.of(IntStream.range(0, ranges.size())
                            .mapToDouble(k -> Math.min(count.in()[k], ranges.get(k)[1]))
                            .toArray()));
        });
        Settings middle = summary(centre);
        Map<String, Object> intervals = new LinkedHashMap<>();
        TIMES.stream().filter(middle::has).forEach(key -> intervals.put(key, time(key, middle.number(key), warnings)));
        for (String group : List.of("exits", "aggregates")) {
            middle.find(group).ifPresent(all -> intervals.put(group, each(group, middle)));
        }
        summary.put("intervals", intervals);
        return warnings;
    }

    private Map<String, Object> each(String group, Settings middle) {
        Map<String, Object> ranges = new LinkedHashMap<>();
        boolean exits = "exits".equals(group);
        double most = centre.headcount().map(Headcount::all).orElse(Double.POSITIVE_INFINITY);
        for (String name : middle.section(group).values().keySet()) {
            String key = group + "." + name + (exits ? ".out" : "");
            ranges.put(
                    name,
                    DoubleStream.of(range(
                                    middle.number(key), summaries.stream().mapToDouble(drawn -> drawn.number(key))))
                            .map(end -> exits ? Math.max(0, Math.min(most, end)) : end)
                            .boxed()
                            .toList());
        }
        return ranges;
    }

    /** In the logarithm. It has no upper end where more than the tail of the draws do not get there by the horizon. */
    private List<Double> time(String key, double middle, List<String> warnings) {
        double horizon = centre.system().layout().horizon();
        double[] ends = range(
                Math.log(middle),
                summaries.stream().mapToDouble(drawn -> Math.log(drawn.has(key) ? drawn.number(key) : horizon)));
        long late = summaries.stream().filter(drawn -> !drawn.has(key)).count();
        boolean open = late > TAIL * summaries.size();
        if (open) {
            warnings.add(
                    "in " + late + " of " + summaries.size() + " draws " + key
                            + " is not reached by the horizon, so its interval has no upper end; a longer horizon or a higher terminal-value may give it one");
        }
        if (!open && Math.exp(ends[1]) > LATE * horizon) {
            warnings.add(
                    "the interval of " + key
                            + " ends near the horizon. In such draws only the terminal-value may drive the last ones out, and a longer horizon would then move that end");
        }
        return List.of(Math.exp(ends[0]), open ? Double.NaN : Math.exp(ends[1]));
    }
}
