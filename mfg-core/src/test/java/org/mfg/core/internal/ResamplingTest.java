package org.mfg.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;

class ResamplingTest {
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-3, 0.3048, 7e4})
    void solidNodesAreFilledAlikeInAnyUnit(double unit) {
        Axis axis = Axis.walled(7).over(412_000 * unit, 7 * unit);
        double[] nodes = IntStream.range(0, 7).mapToDouble(axis::coordinate).toArray();
        double[] old = {1, 2, Double.NaN, 4, Double.NaN, 6, 7};
        assertThat(new Resampling(List.of(nodes), Layout.stationary(Grid.of(axis))).field(old, 0))
                .containsExactly(1, 2, 2, 4, 4, 6, 7);
    }
}
