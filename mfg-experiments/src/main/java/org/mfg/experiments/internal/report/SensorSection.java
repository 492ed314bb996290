package org.mfg.experiments.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.yaml.Settings;

/** The readings of each sensor against time, beside the fit. A sensor is a label, or else a place that is read again. */
record SensorSection(Comparison all) {
    private static final int MOST_SENSORS = 90;
    private static final int MOST_READINGS = 400;

    void addTo(Page page) {
        if (all.layout().isStationary()) {
            return;
        }
        // Met in the order of their worst readings.
        Map<Object, List<Integer>> sensors = new LinkedHashMap<>();
        for (int row : all.worstFirst()) {
            sensors.computeIfAbsent(
                            List.of(
                                    label(row).isEmpty() ? place(row) : label(row),
                                    all.data().population(row)),
                            unused -> new ArrayList<>())
                    .add(row);
        }
        List<List<Integer>> series = sensors.values().stream()
                .filter(rows -> rows.stream().mapToDouble(this::time).distinct().count() > 1)
                .toList();
        // Scattered readings that meet by chance are no sensors.
        if (2 * series.stream().mapToInt(List::size).sum() < all.fitted().length) {
            return;
        }
        page.heading("Sensors")
                .paragraph(
                        "The readings of each sensor (points) and the fit there (line), the sensor with the worst reading first."
                                + (series.size() > MOST_SENSORS
                                        ? " These are " + MOST_SENSORS + " of " + series.size()
                                                + "; density-fit.csv has them all."
                                        : ""));
        page.figures(series.stream().limit(MOST_SENSORS).map(this::figure).toList());
    }

    private String label(int row) {
        return all.survey().sensors().isEmpty() ? "" : all.survey().sensors().get(row);
    }

    private List<Double> place(int row) {
        return Vectors.key(all.data().points()[row], all.layout().grid().dimension());
    }

    private double time(int row) {
        return all.data().points()[row][all.layout().grid().dimension()];
    }

    private Figure figure(List<Integer> worstFirst) {
        int first = worstFirst.get(0);
        int[] rows = IntStream.of(Thinning.spread(worstFirst.size(), MOST_READINGS))
                .mapToObj(worstFirst::get)
                .sorted(Comparator.comparingDouble(this::time))
                .mapToInt(row -> row)
                .toArray();
        Table shown = all.table(rows);
        Map<String, Object> fitted = Figure.line("fitted", shown.column("t"), shown.column("fitted"));
        fitted.putAll(Map.of("mode", "lines", "line", Map.of("color", FitSection.FITTED)));
        Map<String, Object> measured = Figure.line("measured", shown.column("t"), shown.column("value"));
        measured.putAll(Map.of("mode", "markers", "marker", Map.of("color", FitSection.MEASURED)));
        if (all.data().noise().length > 0) {
            measured.put(
                    "error_y",
                    Map.of(
                            "array",
                            IntStream.of(rows)
                                    .mapToDouble(row -> all.data().noise()[row])
                                    .toArray(),
                            "thickness",
                            1,
                            "width",
                            0));
        }
        String where = place(first).stream().map(Numbers::brief).collect(Collectors.joining(", ", "(", ")"));
        return Figure.of(
                        (label(first).isEmpty() ? "Sensor" : label(first)) + " at " + where
                                + (all.data().population(first).isEmpty()
                                        ? ""
                                        : ", " + all.data().population(first)),
                        List.of(fitted, measured),
                        Settings.map(
                                "xaxis",
                                Figure.axis("t"),
                                "yaxis",
                                Figure.axis(all.data().isCounts() ? "count" : "m"),
                                "showlegend",
                                false))
                .withAspect(0.4);
    }
}
