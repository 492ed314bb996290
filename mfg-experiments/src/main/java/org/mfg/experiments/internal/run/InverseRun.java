package org.mfg.experiments.internal.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.InvalidInputException;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.Observer;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.Cases;
import org.mfg.experiments.internal.cases.DensityData;
import org.mfg.experiments.internal.cases.InverseCase;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.InverseProblem;
import org.mfg.inverse.InverseResult;

/** Solves a case's inverse problem, after its true game if it has one. */
public record InverseRun(
        Case loaded, InverseCase inverse, Optional<Checkpoint> checkpoint, Journal journal, StopSignal stop) {
    Outcome run() {
        Observer stopper = stop.observer();
        Control control = loaded.control().withObserver(stopper);
        Optional<ForwardResult> truth = truth(loaded, inverse, control);
        if (truth.isPresent() && !truth.get().isConverged()) {
            return withoutTruth(truth.get());
        }
        DensityData density =
                inverse.densityData().apply(() -> truth.orElseThrow().state());
        InverseResult result = InvalidInputException.under(
                "inverse",
                () -> resumed(problem(loaded, inverse, density, control)
                                .onEstimate(new FitProgress(
                                        journal, loaded.settings().text("inverse.optimizer.type"))))
                        .solve(inverse.optimizer(), inverse.control().withObserver(stopper)));
        return new InverseOutcome(loaded, inverse, density, truth.map(ForwardResult::state), result)
                .outcome(new Table(FitProgress.COLUMNS, journal.history()), journal, control);
    }

    /** The objective where the search would start. */
    public static LeastSquaresPoint origin(Case loaded) {
        InverseCase inverse = loaded.inverse()
                .orElseThrow(() -> new InvalidInputException("inverse", "is required for an objective"));
        Optional<ForwardResult> truth = truth(loaded, inverse, loaded.control());
        truth.filter(solved -> !solved.isConverged()).ifPresent(failed -> {
            throw new InvalidInputException("model", "the true game was not solved: " + failed.reason());
        });
        DensityData density =
                inverse.densityData().apply(() -> truth.orElseThrow().state());
        return InvalidInputException.under(
                "inverse",
                () -> problem(loaded, inverse, density, loaded.control())
                        .objective()
                        .orElseThrow(() -> new InvalidInputException(
                                "", "the game could not be solved at the starting cost and guesses")));
    }

    private static Optional<ForwardResult> truth(Case loaded, InverseCase inverse, Control control) {
        DiscreteMfgSystem system = loaded.system();
        return inverse.hasTruth()
                ? Optional.of(loaded.solver()
                        .solve(
                                system,
                                loaded.start().orElseGet(() -> loaded.solver().start(system, control)),
                                control)
                        .verified(system, control))
                : Optional.empty();
    }

    private static InverseProblem problem(Case loaded, InverseCase inverse, DensityData density, Control control) {
        InverseProblem problem = density.tracks()
                .map(tracks -> InverseProblem.ofTrajectories(loaded.system(), loaded.solver(), tracks))
                .orElseGet(() -> InverseProblem.of(
                        loaded.system(), loaded.solver(), density.survey().data()))
                .costData(inverse.costData().data())
                .prior(inverse.prior())
                .recoverCost(Cases.recoversCost(loaded.settings()))
                .uncertainty(inverse.uncertainty())
                .forwardControl(control);
        loaded.start().ifPresent(problem::start);
        inverse.weights().ifPresent(problem::weights);
        inverse.unknowns().forEach(problem::unknown);
        return problem;
    }

    private InverseProblem resumed(InverseProblem problem) {
        checkpoint.ifPresent(saved -> problem.resume(saved.memory()).start(saved.state()));
        return problem;
    }

    private Outcome withoutTruth(ForwardResult failed) {
        String reason = "the true game was not solved, so nothing was inverted: " + failed.reason();
        Solution solution = new Solution(loaded.system(), failed.state());
        Map<String, Object> summary = Outcome.summary(
                loaded, solution, failed.status(), reason, failed, failed.iterations(), journal.seconds());
        summary.put("warnings", loaded.warnings());
        return new Outcome(
                failed.status(),
                new Settings(summary),
                solution.fields(),
                new Table(FitProgress.COLUMNS, List.of()),
                Map.of(),
                Optional.empty());
    }
}
