package org.mfg.experiments.internal;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mfg.core.internal.Parallel;

/** Does many runs on the threads of this process, each of which takes the next run when it is free. */
public final class SideBySide {
    private SideBySide() {}

    /** After a stop or a fault no run is started. A fault is thrown once the runs under way have ended. */
    public static <T> void forEach(List<T> runs, StopSignal stop, Consumer<T> work) {
        Queue<T> waiting = new ConcurrentLinkedQueue<>(runs);
        CompletableFuture<?>[] threads = Stream.generate(() -> CompletableFuture.runAsync(
                        () -> drain(waiting, stop, work), job -> new Thread(job, "mfg-run").start()))
                .limit(Math.min(Parallel.threads(), runs.size()))
                .toArray(CompletableFuture<?>[]::new);
        try {
            CompletableFuture.allOf(threads).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof OutOfMemoryError error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : e;
        }
    }

    private static <T> void drain(Queue<T> waiting, StopSignal stop, Consumer<T> work) {
        try {
            for (T run = waiting.poll(); run != null && !stop.isRaised(); run = waiting.poll()) {
                work.accept(run);
            }
        } finally {
            waiting.clear();
        }
    }
}
