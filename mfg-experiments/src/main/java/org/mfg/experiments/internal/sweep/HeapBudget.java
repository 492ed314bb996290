package org.mfg.experiments.internal.sweep;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Lets work go on side by side only as far as it fits the heap. First come, first served, so large work gets its turn. */
final class HeapBudget {
    private final int megabytes;
    private final Semaphore free;

    HeapBudget(long bytes) {
        megabytes = (int) Math.max(1, Math.min(Integer.MAX_VALUE, bytes >> 20));
        free = new Semaphore(megabytes, true);
    }

    /** How many pieces of work of this size fit at once; at least one. */
    int room(long bytes) {
        return megabytes / share(bytes);
    }

    /** Waits until {@code bytes} are free. Work that needs more than there is runs alone. */
    <T> T within(long bytes, Supplier<T> work) {
        int share = share(bytes);
        free.acquireUninterruptibly(share);
        try {
            return work.get();
        } finally {
            free.release(share);
        }
    }

    private int share(long bytes) {
        return (int) Math.min(megabytes, (bytes >> 20) + 1);
    }
}
