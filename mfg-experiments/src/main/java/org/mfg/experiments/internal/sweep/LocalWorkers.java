package org.mfg.experiments.internal.sweep;

import com.google.inject.Injector;
import org.mfg.core.internal.Parallel;
import org.mfg.experiments.internal.SideBySide;
import org.mfg.experiments.internal.StopSignal;

/** The threads of this process. */
final class LocalWorkers implements Workers {
    @Override
    public void run(Batch batch, Injector services) {
        GuardedRunner runner = services.getInstance(GuardedRunner.class);
        StopSignal stop = services.getInstance(StopSignal.class);
        SideBySide.forEach(batch.runs(), stop, run -> {
            compute(batch, run, runner);
            if (!stop.isRaised()) {
                batch.ended().accept(run);
            }
        });
    }

    /** A run keeps to its own thread, unless the runs are too few or too large to fill the cores. */
    private static void compute(Batch batch, int run, GuardedRunner runner) {
        Plan plan = batch.plan();
        int atOnce = Math.min(batch.runs().size(), runner.room(plan.memory(run)));
        boolean alone = 2 * atOnce > Parallel.threads();
        runner.run(new GuardedRunner.Job(
                () -> plan.load(run), plan.memory(run), batch.folder().of(run), batch.reports(), alone));
    }
}
