package org.mfg.experiments.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.mfg.core.Control;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.yaml.Settings;

/** The course of the iteration, on log axes. */
record HistorySection(Settings summary, Table history, Control control) {
    private static final int MOST_POINTS = 2000;

    void addTo(Page page) {
        if (history.rows().isEmpty()) {
            return;
        }
        page.heading("Convergence");
        if (!summary.has("inverse")) {
            page.figures(List.of(residual("Residual"), figure("Least density", "min-density", "min m")));
            return;
        }
        if (summary.has("inverse.noise")) {
            page.paragraph("The objective jumps where the weights were chosen anew.");
        }
        page.figures(List.of(
                figure("Loss", "objective", "objective"),
                figure("Gradient", "gradient-norm", "norm of the gradient"),
                residual("Residual of the forward solves")));
    }

    private Figure residual(String title) {
        // A relative tolerance is drawn where it stood for the last iterate.
        double scale = summary.number("residual") / summary.number("relative-residual");
        double tolerance = control.tolerance() * (control.isRelative() && scale > 0 ? scale : 1);
        double[] ends = {0, Math.max(1, history.rows().size() - 1)};
        Map<String, Object> goal = Figure.line("tolerance", ends, new double[] {tolerance, tolerance});
        goal.putAll(Map.of("mode", "lines", "line", Map.of("color", "#8993a0", "width", 1.5, "dash", "dash")));
        return Figure.of(title, List.of(line("residual"), goal), iterations(), Figure.logAxis("residual"));
    }

    private Figure figure(String title, String column, String label) {
        // A log axis would show nothing of a column of zeros.
        boolean positive = DoubleStream.of(history.column(column)).anyMatch(value -> value > 0);
        return Figure.of(
                title, List.of(line(column)), iterations(), positive ? Figure.logAxis(label) : Figure.axis(label));
    }

    private Map<String, Object> iterations() {
        Map<String, Object> axis = Figure.axis("iteration");
        if (history.rows().size() < 10) {
            axis.put("dtick", 1);
        }
        return axis;
    }

    private Map<String, Object> line(String column) {
        Table shown = Thinning.rows(history, MOST_POINTS);
        return Figure.line(column, shown.column("iteration"), shown.column(column));
    }
}
