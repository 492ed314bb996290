package org.mfg.experiments.internal.run;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.report.Comparison;
import org.mfg.experiments.internal.yaml.Settings;

/**
 * What a run found, as its folder stores it.
 *
 * @param fields the arrays of {@code fields.npz}
 * @param fits under "density" and "cost": the measurements beside the fit
 */
public record Outcome(
        Status status, Settings summary, Map<String, NdArray> fields, Table history, Map<String, Comparison> fits) {

    /** The keys that every summary has. */
    static Map<String, Object> summary(
            Case loaded,
            DiscreteMfgSystem system,
            Status status,
            String reason,
            ForwardResult solved,
            int iterations,
            double seconds) {
        Layout layout = system.layout();
        Map<String, Object> summary = Settings.map(
                "format",
                RunFolder.FORMAT,
                "status",
                status.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                "reason",
                status == Status.NOT_CONVERGED
                                && !solved.isConverged()
                                && "centered".equals(loaded.settings().text("model.scheme"))
                        ? reason + "; model.scheme godunov is more robust"
                        : reason,
                "solver",
                loaded.settings().text("solver.type"),
                "iterations",
                iterations,
                "residual",
                solved.residual(),
                "relative-residual",
                Residual.of(system, system.residual(solved.state())).relative());
        if (layout.isStationary()) {
            summary.put("lambda", solved.state().lambda());
        }
        summary.put("mass-error", layout.massError(solved.state().density()));
        summary.put("min-density", Vectors.min(solved.state().density()));
        summary.put("seconds", seconds);
        return summary;
    }

    /** The axes, and a solution with its cost. */
    static Map<String, NdArray> fields(DiscreteMfgSystem system, State state) {
        Layout layout = system.layout();
        Map<String, NdArray> fields = new LinkedHashMap<>();
        for (int a = 0; a < layout.grid().dimension(); a++) {
            Axis axis = layout.grid().axis(a);
            fields.put(
                    layout.grid().axisNames().get(a),
                    NdArray.of(IntStream.range(0, axis.points())
                            .mapToDouble(axis::coordinate)
                            .toArray()));
        }
        if (!layout.isStationary()) {
            fields.put(
                    "t",
                    NdArray.of(IntStream.rangeClosed(0, layout.slices())
                            .mapToDouble(k -> k * layout.timeStep())
                            .toArray()));
        }
        fields.putAll(solution(system, state, ""));
        return fields;
    }

    /** The arrays m, u and V, with the given slices put back and {@code suffix} after their names. */
    static Map<String, NdArray> solution(DiscreteMfgSystem system, State state, String suffix) {
        Grid grid = system.layout().grid();
        Map<String, NdArray> fields = new LinkedHashMap<>();
        fields.put("m" + suffix, boxes(grid, Vectors.concat(system.initialDensity(), state.density())));
        fields.put("u" + suffix, boxes(grid, Vectors.concat(state.value(), system.terminalValue())));
        fields.put("V" + suffix, boxes(grid, system.cost()));
        return fields;
    }

    static NdArray boxes(Grid grid, double[] fields) {
        int levels = fields.length / grid.size();
        int[] shape = IntStream.concat(
                        levels > 1 ? IntStream.of(levels) : IntStream.empty(), IntStream.of(grid.shape()))
                .toArray();
        return new NdArray(shape, grid.size() == grid.boxSize() ? fields : grid.toBox(fields, Double.NaN));
    }
}
