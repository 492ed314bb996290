package org.mfg.discretization.internal.stencil;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.Axis;
import org.mfg.core.Grid;

class SweepOrderTest {
    /** The crowd streams to the middle row from both sides, or away from it. Round the ring it has no first node. */
    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aNodeFollowsThoseThatFlowIntoIt(int inward) {
        Grid grid = Grid.of(Axis.periodic(37), Axis.walled(11));
        GridLevel level = GridLevel.withinWalls(grid);
        double[][] outflow = new double[level.faces][level.nodes];
        for (int node = 0; node < level.nodes; node++) {
            outflow[1][node] = 3;
            outflow[2][node] = 2 + inward * Math.signum(4.9 - grid.index(node, 1));
            outflow[3][node] = 2 + inward * Math.signum(grid.index(node, 1) - 5.1);
        }
        SweepOrder order = new SweepOrder(level);
        order.follow(outflow);

        assertThat(order.nodes)
                .containsExactlyInAnyOrder(IntStream.range(0, level.nodes).toArray());
        for (int node = 0; node < level.nodes; node++) {
            int row = grid.index(node, 1);
            if (row < 10) {
                assertThat(order.later[node] >> 2 & 1).isEqualTo((row < 5) == (inward > 0) ? 1 : 0);
            }
            for (int face = 0; face < level.faces; face++) {
                assertThat(order.earlier[node] >> face & 1)
                        .isEqualTo(
                                level.across[face][node] == node
                                        ? 0
                                        : order.later[level.across[face][node]] >> (face ^ 1) & 1);
            }
        }
    }
}
