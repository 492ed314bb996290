package org.mfg.experiments.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.Grid;
import org.mfg.core.Observer;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Coarsening;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Stage;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.check.Uniqueness;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.yaml.Settings;

/** Solves a case's game. */
record ForwardRun(Case loaded, Optional<Checkpoint> checkpoint, Journal journal, StopSignal stop) {
    private static final List<String> COLUMNS = List.of("iteration", "residual", "min-density", "mass-error");

    /** The seconds for which a start on coarser grids shows no progress. */
    private static final double QUIET_START = 2;

    /** After so many steps on any grid, the likely cause is worth knowing before the end. */
    private static final int MANY_STEPS = 30;

    Outcome run() {
        DiscreteMfgSystem system = loaded.system();
        int before = journal.history().size();
        Control control = loaded.control()
                .withMaxIterations(Math.max(0, loaded.control().maxIterations() - before))
                .withObserver(new Recorder(this, before));
        ForwardResult result = loaded.solver()
                .solve(
                        system,
                        checkpoint
                                // One that was stopped before its first step may not have finished its start.
                                .filter(unused -> before > 0)
                                .map(Checkpoint::state)
                                .or(loaded::start)
                                .orElseGet(() -> loaded.solver().start(system, control)),
                        control)
                .verified(system, control);
        Solution solution = new Solution(system, result.state());
        Optional<Bands> bands = loaded.ensemble()
                .filter(unused -> result.isConverged())
                .map(ensemble -> Bands.of(
                        solution,
                        ensemble.draws(),
                        loaded.solver(),
                        loaded.control().withObserver(stop.observer()),
                        journal::show));
        Status status = bands.isPresent() && stop.isRaised() ? Status.INTERRUPTED : result.status();
        Map<String, Object> summary = Outcome.summary(
                loaded,
                solution,
                status,
                status == result.status() ? result.reason() : "stopped on request",
                result,
                before + result.iterations(),
                journal.seconds());
        Map<String, NdArray> fields = solution.fields();
        List<String> warnings = new ArrayList<>(Outcome.warnings(loaded, solution, result));
        bands.ifPresent(found -> warnings.addAll(found.addTo(summary, fields)));
        summary.put("warnings", warnings);
        return new Outcome(
                status,
                new Settings(summary),
                fields,
                new Table(COLUMNS, journal.history()),
                Map.of(),
                Optional.empty());
    }

    private static final class Recorder implements Observer, Stage.Keeper, Coarsening.Watcher {
        private final ForwardRun run;
        private final int before;
        private Supplier<double[]> memory = () -> new double[0];

        Recorder(ForwardRun run, int before) {
            this.run = run;
            this.before = before;
        }

        @Override
        public void keep(Stage stage, State start) {
            memory = stage::numbers;
            run.checkpoint
                    .map(Checkpoint::memory)
                    .filter(numbers -> numbers.length > 0)
                    .ifPresent(numbers -> stage.resume(numbers, start));
        }

        @Override
        public void coarseStep(Grid grid, int iteration) {
            explain(iteration);
            if (run.journal.seconds() > QUIET_START) {
                run.journal.show("starting on a coarser grid of " + grid.size() + " nodes: step " + iteration);
            }
        }

        @Override
        public void forwardStep(int iteration, State state, double residual) {
            explain(iteration);
            double[] density = state.density();
            double[] row = {
                before + iteration,
                residual,
                Vectors.min(density),
                run.loaded.system().layout().massError(density)
            };
            double[] stage = memory.get();
            run.journal.record(
                    row,
                    state,
                    () -> stage,
                    () -> run.loaded.settings().text("solver.type") + " " + (before + iteration) + ": residual "
                            + Numbers.scientific(residual));
        }

        private void explain(int iteration) {
            if (iteration == MANY_STEPS) {
                Uniqueness.doubt(run.loaded).ifPresent(run.journal::warn);
            }
        }

        @Override
        public boolean stopRequested() {
            return run.stop.isRaised();
        }
    }
}
