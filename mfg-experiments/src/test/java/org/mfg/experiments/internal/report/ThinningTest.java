package org.mfg.experiments.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mfg.experiments.internal.files.Table;

class ThinningTest {
    @Test
    void aSmallArrayIsKeptWhole() {
        assertThat(Thinning.of(new int[] {3, 4}, true, 12, 4).positions(2))
                .containsExactly(IntStream.range(0, 12).toArray());
    }

    @Test
    void aLargeOneKeepsBothEndsOfTimeAndEqualCells() {
        Thinning thinning = Thinning.of(new int[] {200, 301, 64}, true, 50_000, 400);
        assertThat(thinning.positions(3).length).isBetween(25_000, 50_000);
        assertThat(thinning.kept()[0]).startsWith(0).endsWith(199).isSorted().doesNotHaveDuplicates();
        int[] x = thinning.kept()[1];
        assertThat(IntStream.range(1, x.length).map(i -> x[i] - x[i - 1]).distinct())
                .hasSize(1);
        assertThat(x[0]).as("the margins").isBetween(300 - x[x.length - 1] - 1, 300 - x[x.length - 1]);
    }

    @Test
    void positionsFollowTheLastAxes() {
        Thinning thinning = Thinning.of(new int[] {2, 5, 3}, true, 100, 3);
        assertThat(thinning.positions(2)).containsExactly(0, 1, 2, 6, 7, 8, 12, 13, 14);
    }

    @Test
    void rowsKeepTheFirstAndTheLast() {
        Table all = new Table(
                List.of("i"),
                IntStream.range(0, 101).mapToObj(i -> new double[] {i}).toList());
        assertThat(Thinning.rows(all, 3).column("i")).containsExactly(0, 50, 100);
    }
}
