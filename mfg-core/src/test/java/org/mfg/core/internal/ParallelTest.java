package org.mfg.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void runsEveryIndexOnceEvenWhenNested() {
        for (int round = 0; round < 200; round++) {
            int[] visits = new int[37 * 5];
            Parallel.forEach(37, 100_000, i -> Parallel.forEach(5, 100_000, j -> visits[5 * i + j]++));
            assertThat(visits).containsOnly(1);
        }
    }

    @Test
    void handsAFailureToTheCaller() {
        IntConsumer failing = i -> {
            if (i == 63) {
                throw new IllegalStateException("the last one");
            }
        };
        assertThatThrownBy(() -> Parallel.forEach(64, 100_000, failing)).hasMessage("the last one");
    }
}
