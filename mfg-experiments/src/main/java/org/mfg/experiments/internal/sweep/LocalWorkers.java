package org.mfg.experiments.internal.sweep;

import com.google.inject.Injector;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.mfg.core.internal.Parallel;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.StopSignal;

/** The threads of this process, each of which takes the next run when it is free. */
final class LocalWorkers implements Workers {
    @Override
    public void run(Batch batch, Injector services) {
        GuardedRunner runner = services.getInstance(GuardedRunner.class);
        StopSignal stop = services.getInstance(StopSignal.class);
        Queue<Integer> waiting = new ConcurrentLinkedQueue<>(batch.runs());
        CompletableFuture<?>[] threads = Stream.generate(() -> CompletableFuture.runAsync(
                        () -> work(batch, waiting, runner, stop), job -> new Thread(job, "mfg-sweep").start()))
                .limit(Math.min(Parallel.threads(), batch.runs().size()))
                .toArray(CompletableFuture<?>[]::new);
        try {
            CompletableFuture.allOf(threads).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
    }

    private static void work(Batch batch, Queue<Integer> waiting, GuardedRunner runner, StopSignal stop) {
        try {
            for (Integer run = waiting.poll(); run != null; run = waiting.poll()) {
                compute(batch, run, runner);
                if (stop.isRaised()) {
                    return;
                }
                batch.ended().accept(run);
            }
        } finally {
            // After a stop or a full disk, the other threads start nothing new.
            waiting.clear();
        }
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
