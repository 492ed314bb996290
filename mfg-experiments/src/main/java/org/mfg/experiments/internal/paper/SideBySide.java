package org.mfg.experiments.internal.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.mfg.core.internal.Parallel;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;

/** Does one list of runs, a run to a thread, and shows the progress. */
final class SideBySide {
    private final StopSignal stop;
    private final Terminal terminal;
    private final AtomicBoolean failed = new AtomicBoolean();
    private final AtomicInteger ended = new AtomicInteger();

    SideBySide(StopSignal stop, Terminal terminal) {
        this.stop = stop;
        this.terminal = terminal;
    }

    /** The runs in the order of their jobs. After a stop or a fault none is started. */
    List<Run> run(List<Supplier<Run>> jobs) {
        ExecutorService pool = Executors.newFixedThreadPool(Parallel.threads());
        terminal.note(jobs.size() + " runs, " + Math.min(jobs.size(), Parallel.threads()) + " at a time");
        try {
            // The paper ends with its largest games, and starting with those keeps every thread busy to the end.
            List<CompletableFuture<Optional<Run>>> runs = new ArrayList<>();
            for (int i = jobs.size() - 1; i >= 0; i--) {
                Supplier<Run> job = jobs.get(i);
                runs.add(0, CompletableFuture.supplyAsync(() -> attempt(job, jobs.size()), pool));
            }
            CompletableFuture.allOf(runs.toArray(CompletableFuture<?>[]::new)).join();
            return runs.stream().flatMap(run -> run.join().stream()).toList();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : e;
        } finally {
            pool.shutdown();
        }
    }

    private Optional<Run> attempt(Supplier<Run> job, int total) {
        if (stop.isRaised() || failed.get()) {
            return Optional.empty();
        }
        try {
            Run run = Parallel.alone(job);
            terminal.note("[" + ended.incrementAndGet() + "/" + total + "] " + run.folder() + ": "
                    + run.summary().text("status") + " in "
                    + Measure.SECONDS.format(run.summary().number("seconds")) + " s");
            return Optional.of(run);
        } catch (RuntimeException | Error e) {
            failed.set(true);
            throw e;
        }
    }
}
