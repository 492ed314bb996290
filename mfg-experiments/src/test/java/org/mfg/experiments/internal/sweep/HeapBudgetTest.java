package org.mfg.experiments.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
    private static final long MB = 1 << 20;
    private static final Duration SOON = Duration.ofSeconds(20);

    private final HeapBudget heap = new HeapBudget(100 * MB);

    private CompletableFuture<Boolean> start(long bytes) {
        return CompletableFuture.supplyAsync(() -> heap.within(bytes, () -> true), job -> new Thread(job).start());
    }

    @Test
    void workWaitsOnlyIfItDoesNotFit() {
        CompletableFuture<Boolean> large = heap.within(60 * MB, () -> {
            assertThat(start(30 * MB)).succeedsWithin(SOON);
            CompletableFuture<Boolean> waiting = start(50 * MB);
            assertThat(waiting).failsWithin(Duration.ofMillis(200));
            return waiting;
        });
        assertThat(large).succeedsWithin(SOON);
    }

    @Test
    void workLargerThanTheHeapRunsAlone() {
        assertThat(heap.room(30 * MB)).isEqualTo(3);
        assertThat(heap.room(Long.MAX_VALUE)).isEqualTo(1);
        assertThat(start(Long.MAX_VALUE)).succeedsWithin(SOON);
    }
}
