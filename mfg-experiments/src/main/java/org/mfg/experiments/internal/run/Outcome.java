package org.mfg.experiments.internal.run;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.Status;
import org.mfg.core.internal.Rescaling;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.Crowd;
import org.mfg.experiments.internal.check.SolutionCheck;
import org.mfg.experiments.internal.check.Uniqueness;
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
        Status status,
        Settings summary,
        Map<String, NdArray> fields,
        Table history,
        Map<String, Comparison> fits,
        Optional<Crowd> crowd) {

    /** The keys that every summary has. */
    static Map<String, Object> summary(
            Case loaded,
            Solution solution,
            Status status,
            String reason,
            ForwardResult solved,
            int iterations,
            double seconds) {
        DiscreteMfgSystem system = solution.system();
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
                Residual.of(
                                solved.isConverged() ? Rescaling.last(system, solved.state()) : system,
                                system.residual(solved.state()))
                        .relative());
        solution.summarize(summary);
        summary.put("min-density", Vectors.min(solved.state().density()));
        summary.put("seconds", seconds);
        return summary;
    }

    /** Those of the case, and then those of its solution. */
    static List<String> warnings(Case loaded, Solution solution, ForwardResult solved) {
        Optional<String> doubt = Uniqueness.doubt(loaded);
        Stream<String> found = solved.isConverged()
                ? Stream.concat(
                        solution.headcount().flatMap(Headcount::warning).stream(),
                        new SolutionCheck(loaded, solution.system(), solved.state()).doubts(doubt))
                : Stream.empty();
        return Stream.of(loaded.warnings().stream(), found, doubt.stream())
                .flatMap(Function.identity())
                .toList();
    }
}
