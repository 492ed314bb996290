package org.mfg.experiments.internal.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.report.Figure;
import org.mfg.experiments.internal.yaml.Settings;

/** The figures that set an experiment's optimizers side by side. What one run shows alone is in its report. */
record IndexFigures(Results results, Experiment experiment) {

    List<Figure> row() {
        // An interrupted suite may have too little to compare.
        if (experiment.variants().stream()
                .anyMatch(variant -> results.spread(variant, Measure.SECONDS).isEmpty())) {
            return List.of();
        }
        return switch (experiment) {
            case OBSERVATIONS -> Measure.FIELD_ERRORS.stream().map(this::study).toList();
            case SOLVER_COMPARISON ->
                Experiment.SOLVERS.stream()
                        .map(solver -> loss("Loss with " + solver, solver))
                        .toList();
            default -> {
                List<Figure> row = new ArrayList<>(List.of(loss("Loss", "")));
                List<Run> runs = firstRuns("");
                row.addAll(runs.get(0).cost().containsKey("y") ? errorMaps(runs) : curves(runs));
                yield row;
            }
        };
    }

    /** For each optimizer, the first seed that converged. */
    private List<Run> firstRuns(String choice) {
        return Method.OPTIMIZERS.stream()
                .flatMap(method -> results.of(new Variant(experiment, choice, method)).stream()
                        .filter(Run::isConverged)
                        .limit(1))
                .toList();
    }

    private Figure loss(String title, String choice) {
        List<Map<String, Object>> lines = firstRuns(choice).stream()
                .map(run -> Figure.line(
                        label(run),
                        DoubleStream.of(run.history().column("iteration"))
                                .map(i -> i + 1)
                                .toArray(),
                        run.history().column("objective")))
                .toList();
        return Figure.of(title, lines, Figure.logAxis("iteration + 1"), Figure.logAxis("objective"));
    }

    private static List<Figure> curves(List<Run> runs) {
        double[] x = array(runs.get(0), "x");
        List<Map<String, Object>> costs = new ArrayList<>();
        List<Map<String, Object>> errors = new ArrayList<>();
        for (Run run : runs) {
            costs.add(curve(run, x, array(run, "V")));
            errors.add(curve(run, x, error(run)));
        }
        double[] truth = array(runs.get(0), "V_true");
        costs.add(Settings.map("name", "true", "x", x, "y", truth, "mode", "lines", "line", Figure.REFERENCE_LINE));
        return List.of(
                Figure.of("Recovered V", costs, Figure.axis("x"), Figure.axis("V")),
                Figure.of("Error of V", errors, Figure.axis("x"), Figure.axis("absolute error")));
    }

    private static Map<String, Object> curve(Run run, double[] x, double[] y) {
        Map<String, Object> curve = line(run.variant().method(), x, y);
        curve.put("mode", "lines");
        return curve;
    }

    /** The two optimizers nearly coincide, so the one on top lets the other show. */
    private static Map<String, Object> line(Method method, double[] x, double[] y) {
        Map<String, Object> line = Figure.line(method.label, x, y);
        if (method == Method.GAUSS_NEWTON) {
            line.put("line", Map.of("dash", "dash"));
            line.put("marker", Map.of("symbol", "circle-open", "size", 9));
        }
        return line;
    }

    private static List<Figure> errorMaps(List<Run> runs) {
        double largest = runs.stream()
                .mapToDouble(run -> Vectors.maxAbs(error(run)))
                .max()
                .orElseThrow();
        return runs.stream().map(run -> errorMap(run, largest)).toList();
    }

    private static Figure errorMap(Run run, double largest) {
        double[] x = array(run, "x");
        double[] y = array(run, "y");
        double[] error = error(run);
        List<double[]> columns = IntStream.range(0, x.length)
                .mapToObj(i -> Arrays.copyOfRange(error, i * y.length, (i + 1) * y.length))
                .toList();
        Map<String, Object> map = Settings.map("type", "heatmap", "x", x, "y", y, "z", columns, "transpose", true);
        map.putAll(Map.of("colorscale", "magma", "zmin", 0, "zmax", largest));
        return Figure.of("Error of V, " + label(run), List.of(map), Figure.axis("x"), Figure.axis("y"))
                .withAspect(1);
    }

    private Figure study(Measure measure) {
        Map<String, Object> counts = Figure.logAxis("measurements of m");
        counts.put("tickvals", Experiment.COUNTS);
        return Figure.of(
                "L² " + measure.label,
                Method.OPTIMIZERS.stream().map(method -> trend(method, measure)).toList(),
                counts,
                Figure.logAxis(measure.label));
    }

    private Map<String, Object> trend(Method method, Measure measure) {
        List<Spread> spreads = results.study(method, measure);
        Map<String, Object> line = line(
                method,
                Experiment.COUNTS.stream().mapToDouble(Integer::doubleValue).toArray(),
                spreads.stream().mapToDouble(Spread::median).toArray());
        if (results.seeds() > 1) {
            line.put("error_y", Figure.ranges(spreads, 1));
        }
        return line;
    }

    private static String label(Run run) {
        return run.variant().method().label;
    }

    private static double[] array(Run run, String name) {
        return Objects.requireNonNull(run.cost().get(name), name).values();
    }

    private static double[] error(Run run) {
        return DoubleStream.of(Vectors.plus(array(run, "V"), -1, array(run, "V_true")))
                .map(Math::abs)
                .toArray();
    }
}
