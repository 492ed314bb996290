package org.mfg.core;

import java.util.Optional;
import org.mfg.core.internal.Coarsening;
import org.mfg.core.internal.Poles;
import org.mfg.core.internal.Vectors;

/** Solves a game roughly on coarser and coarser grids, each of which starts the next finer one. */
final class CoarseStart {
    /** Of the game's own scales. Beyond this, the grids differ by more than further steps would gain. */
    private static final double ROUGH = 1e-2;

    private static final int MOST_ITERATIONS = 200;

    private CoarseStart() {}

    static State of(ForwardSolver solver, DiscreteMfgSystem system, Control control) {
        return system.capability(Coarsening.class)
                .flatMap(grids -> {
                    DiscreteMfgSystem coarse = grids.coarser();
                    ForwardResult result = solver.solve(
                            coarse.dimensionless(),
                            coarse.scales().toPure(of(solver, coarse, control)),
                            rough(coarse.layout().grid(), control));
                    return Optional.of(result)
                            .filter(ForwardResult::isConverged)
                            .map(solved -> grids.refine(coarse.scales().fromPure(solved.state())))
                            // The first slices draw on the initial density, which may lie beyond a jam density.
                            .filter(start -> Double.isFinite(Vectors.maxAbs(system.residual(start)))
                                    && !isPastPole(system, start));
                })
                .orElseGet(system::start);
    }

    private static boolean isPastPole(DiscreteMfgSystem system, State start) {
        DiscreteMfgSystem pure = system.dimensionless();
        return pure.capability(Poles.class)
                .filter(poles -> poles.lieBetween(
                        State.uniform(pure.layout()), system.scales().toPure(start)))
                .isPresent();
    }

    private static Control rough(Grid grid, Control control) {
        return Control.FORWARD
                .withTolerance(ROUGH)
                .withMaxIterations(Math.min(MOST_ITERATIONS, control.maxIterations()))
                .withObserver(new Observer() {
                    @Override
                    public void forwardStep(int iteration, State state, double residual) {
                        if (control.observer() instanceof Coarsening.Watcher watcher) {
                            watcher.coarseStep(grid, iteration);
                        }
                    }

                    @Override
                    public boolean stopRequested() {
                        return control.observer().stopRequested();
                    }
                });
    }
}
