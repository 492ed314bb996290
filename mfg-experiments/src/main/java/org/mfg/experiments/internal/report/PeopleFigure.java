package org.mfg.experiments.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.cases.ArrayNames;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.Crowd;
import org.mfg.experiments.internal.cases.Ensemble;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** The people inside against time: the solution with its band, and beside it whatever was fitted and seen. */
record PeopleFigure(Case loaded, Map<String, NdArray> fields, Optional<Crowd> crowd) {
    List<Map<String, Object>> traces() {
        Layout layout = loaded.system().layout();
        double[] times = values("t");
        List<Map<String, Object>> traces = new ArrayList<>();
        if (fields.containsKey("inside_low")) {
            traces.add(Settings.map(
                    "x",
                    times,
                    "y",
                    values("inside_low"),
                    "mode",
                    "lines",
                    "line",
                    Map.of("width", 0),
                    "showlegend",
                    false));
            traces.add(Settings.map(
                    "name",
                    "95% band",
                    "x",
                    times,
                    "y",
                    values("inside_high"),
                    "mode",
                    "lines",
                    "line",
                    Map.of("width", 0),
                    "fill",
                    "tonexty",
                    "fillcolor",
                    "#0072b230"));
        }
        traces.add(inside(
                loaded.ensemble().isPresent() ? "forecast" : loaded.inverse().isPresent() ? "fit" : "all", "m", 0));
        for (int p = 0; p < layout.populations().size() && layout.populations().size() > 1; p++) {
            traces.add(inside(
                    layout.populations().get(p).name(),
                    ArrayNames.of("m", layout.populations().get(p).name()),
                    p + 1));
        }
        if (fields.containsKey("m_true")) {
            traces.add(reference("reference", times, sums("m_true")));
        }
        crowd.ifPresent(seen -> Stream.of(false, true).forEach(held -> {
            int[] levels = IntStream.range(0, times.length)
                    .filter(k -> seen.heldOut()[k] == held && Double.isFinite(seen.inside()[k]))
                    .toArray();
            if (levels.length > 0) {
                traces.add(points(
                        held ? "held out" : "seen",
                        Vectors.at(times, levels),
                        Vectors.at(seen.inside(), levels),
                        held ? "circle-open" : "circle"));
            }
        }));
        Map<String, NdArray> paths = loaded.ensemble().map(Ensemble::paths).orElse(Map.of());
        Optional.ofNullable(paths.get("fit_t")).map(NdArray::values).ifPresent(then -> {
            Optional.ofNullable(paths.get("fit_inside"))
                    .ifPresent(fit -> traces.add(reference("the fit", then, fit.values())));
            Optional.ofNullable(paths.get("fit_seen"))
                    .ifPresent(seen -> traces.add(points("its data", then, seen.values(), "circle")));
        });
        return traces;
    }

    private double[] values(String name) {
        return requireNonNull(fields.get(name)).values();
    }

    private double[] sums(String array) {
        Grid grid = loaded.system().layout().grid();
        double[] density = values(array);
        return IntStream.range(0, values("t").length)
                .mapToDouble(k -> Arrays.stream(density, k * grid.boxSize(), (k + 1) * grid.boxSize())
                                .filter(Double::isFinite)
                                .sum()
                        * grid.cellVolume())
                .toArray();
    }

    private Map<String, Object> inside(String name, String array, int colour) {
        return Settings.map("name", name, "x", values("t"), "y", sums(array), "mode", "lines", "colour", colour);
    }

    private static Map<String, Object> reference(String name, double[] x, double[] y) {
        return Settings.map("name", name, "x", x, "y", y, "mode", "lines", "line", Figure.REFERENCE_LINE);
    }

    private static Map<String, Object> points(String name, double[] x, double[] y, String symbol) {
        return Settings.map(
                "name",
                name,
                "x",
                x,
                "y",
                y,
                "mode",
                "markers",
                "marker",
                Map.of("color", FitSection.MEASURED, "symbol", symbol, "size", 7));
    }
}
