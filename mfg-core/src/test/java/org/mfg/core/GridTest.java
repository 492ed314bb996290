package org.mfg.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class GridTest {
    private final Grid grid =
            Grid.of(Axis.periodic(4).over(-1, 2), Axis.walled(3).over(1, 6));

    @Test
    void placesNodesOnCornersOrCentresInCOrder() {
        assertThat(grid.position(0)).containsExactly(-1, 2);
        assertThat(grid.position(5)).containsExactly(-0.5, 6);
        assertThat(grid.cellVolume()).isEqualTo(1);
        assertThat(grid.axis(0).index(-1.25)).isEqualTo(3.5);
    }

    @Test
    void wrapsPeriodicAxesAndClosesWalls() {
        assertThat(grid.neighbour(0, 0, -1)).isEqualTo(9);
        assertThat(grid.neighbour(0, 1, -1)).isZero();
        assertThat(grid.node(-1, 2)).isEqualTo(11);
        assertThat(grid.node(0, 3)).isEqualTo(-1);
    }

    @Test
    void acceptsOneBarAcrossARingButNotTwo() {
        double[] level = new double[12];
        Arrays.fill(level, 3, 6, 1);
        Grid open = grid.withObstacle(level);
        assertThat(open.size()).isEqualTo(9);
        assertThat(open.neighbour(0, 0, 1)).isZero();
        Arrays.fill(level, 9, 12, 1);
        assertThatThrownBy(() -> grid.withObstacle(level)).hasMessageContaining("cuts the domain in pieces");
    }
}
