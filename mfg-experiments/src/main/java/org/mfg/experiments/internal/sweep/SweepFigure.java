package org.mfg.experiments.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.report.Figure;
import org.mfg.experiments.internal.yaml.Settings;

/** Plots one column of some rows against one or two varied keys: a median, and a bar from least to greatest. */
final class SweepFigure {
    /** One for each of the page's colours, open so that lines that coincide all show. More lines make a heat map. */
    private static final List<String> SYMBOLS = List.of(
            "circle",
            "square-open",
            "diamond-open",
            "triangle-up-open",
            "triangle-down-open",
            "x-thin-open",
            "cross-thin-open");

    private static final int MOST_MARKERS = 40;

    /** Of a step on an axis of words, the part over which the lines' markers stand side by side. */
    private static final double SIDE_BY_SIDE = 0.5;

    /** Results that agree this closely are drawn as equal, or the axis would magnify their rounding errors. */
    private static final double EQUAL = 1e-7;

    private final Arrangement arrangement;
    private final String column;

    /** By the value of the second key, and then by that of the first. */
    private final List<List<Spread>> spreads = new ArrayList<>();

    private final Spread whole;

    SweepFigure(Arrangement arrangement, List<Row> rows, String column) {
        this.arrangement = arrangement;
        this.column = column;
        Map<List<Integer>, List<Row>> cells = rows.stream().collect(Collectors.groupingBy(arrangement::cell));
        int lines = arrangement.second().map(key -> key.values().size()).orElse(1);
        int points = arrangement.across().values().size();
        for (int line = 0; line < lines; line++) {
            spreads.add(new ArrayList<>());
            for (int i = 0; i < points; i++) {
                spreads.get(line).add(Row.spread(cells.getOrDefault(List.of(line, i), List.of()), column));
            }
        }
        whole = Row.spread(rows, column);
    }

    Figure figure() {
        return spreads.size() > SYMBOLS.size() ? heatMap(arrangement.second().orElseThrow()) : lines();
    }

    /** Errors and costs span decades; lambda and parameters have no natural zero. */
    private boolean isLogarithmic() {
        DoubleSummaryStatistics medians = spreads.stream()
                .flatMap(List::stream)
                .filter(cell -> !cell.isEmpty())
                .mapToDouble(Spread::median)
                .summaryStatistics();
        return whole.min() > 0 && medians.getMax() > 10 * medians.getMin() && !column.matches("lambda|parameter-.*");
    }

    private Figure lines() {
        Scale scale = Scale.of(arrangement.across());
        Map<String, Object> layout = Settings.map("xaxis", scale.axis(), "yaxis", resultAxis());
        arrangement
                .second()
                .ifPresent(key -> layout.put("legend", Map.of("title", Map.of("text", key.key(), "side", "top"))));
        return Figure.of(
                column,
                IntStream.range(0, spreads.size())
                        .mapToObj(line -> line(scale, line))
                        .toList(),
                layout);
    }

    private Map<String, Object> resultAxis() {
        if (isLogarithmic()) {
            return Figure.logAxis("");
        }
        Map<String, Object> axis = Figure.axis("");
        double size = Math.abs(whole.median());
        if (column.matches("iterations|seconds")) {
            axis.put("range", List.of(0, whole.max() > 0 ? 1.1 * whole.max() : 1));
        } else if (whole.max() - whole.min() < EQUAL * size) {
            axis.put("range", List.of(whole.median() - size / 100, whole.median() + size / 100));
        }
        return axis;
    }

    private Map<String, Object> line(Scale scale, int line) {
        boolean joined = scale.varied().isAmount() && !scale.varied().isSeed();
        double shift =
                joined || scale.kind() != Scale.Kind.STEPS ? 0 : SIDE_BY_SIDE * ((line + 0.5) / spreads.size() - 0.5);
        List<Integer> order = IntStream.range(0, scale.places().length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> scale.places()[i]))
                .toList();
        List<Spread> points = order.stream().map(spreads.get(line)::get).toList();
        Map<String, Object> trace = Settings.map(
                "name", arrangement.second().map(key -> Scale.label(key, line)).orElse(column),
                "x", order.stream().map(i -> scale.places()[i] + shift).toList(),
                "y", each(points, Spread::median),
                "text", order.stream().map(scale.varied().values()::get).toList(),
                "hovertemplate", "%{text}: %{y:.6~g}",
                "mode", joined ? "lines+markers" : "markers",
                "marker", Map.of("symbol", SYMBOLS.get(line), "size", points.size() > MOST_MARKERS ? 4 : 8));
        if (arrangement.repeats() > 1) {
            Map<String, Object> bars = Figure.ranges(points, 1.2);
            bars.put("width", 4);
            trace.put("error_y", bars);
        }
        return trace;
    }

    private Figure heatMap(Variation second) {
        ToDoubleFunction<Spread> colour = isLogarithmic() ? cell -> Math.log10(cell.median()) : Spread::median;
        Map<String, Object> trace = Settings.map(
                "type", "heatmap",
                "z", spreads.stream().map(cells -> each(cells, colour)).toList(),
                "hovertemplate", "%{z:.6~g}<extra></extra>");
        return Figure.of(
                isLogarithmic() ? "log10 of " + column : column,
                List.of(trace),
                Scale.inSteps(arrangement.across()).axis(),
                Scale.inSteps(second).axis());
    }

    private static double[] each(List<Spread> points, ToDoubleFunction<Spread> part) {
        return points.stream().mapToDouble(part).toArray();
    }
}
