package org.mfg.inverse.internal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.data.Readings;
import org.mfg.inverse.internal.numerics.Dense;

class PriorTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 1.5, 2.5})
    void theCovarianceIsTheKernelOfChordalAndEuclideanDistance(double smoothness) {
        Grid grid = Games.channel();
        Prior prior = Prior.of(smoothness == 0 ? Kernels.gaussian() : Kernels.matern(smoothness))
                .withLengthScale(0.4)
                .withVariance(3)
                .withNugget(1e-3);
        double[] unit = new double[grid.size()];
        unit[17] = 1;
        double[] expected = new double[unit.length];
        for (int node = 0; node < unit.length; node++) {
            double chord = 2 / Math.PI * Math.sin(Math.PI * (grid.position(node)[0] - grid.position(17)[0]) / 2);
            double r = Math.hypot(chord, grid.position(node)[1] - grid.position(17)[1]) / 0.4;
            double s = r * Math.sqrt(2 * smoothness);
            double shape = smoothness == 0
                    ? Math.exp(-r * r / 2)
                    : (1 + s + (smoothness == 2.5 ? s * s / 3 : 0)) * Math.exp(-s);
            expected[node] = 3 * shape + 1e-3 * unit[node];
        }
        assertThat(new Whitening(Optional.of(grid), prior)
                        .covariance(List.of(unit))
                        .get(0))
                .containsExactly(expected, within(1e-8));
        assertThat(new Circulant(grid, prior, false).applyToAll(List.of(unit)).get(0))
                .containsExactly(expected, within(1e-12));
    }

    /** Few rows are multiplied as waves, and many as fields. */
    @ParameterizedTest
    @ValueSource(ints = {5, 320})
    void theGramMatrixIsThatOfTheCovarianceWrittenOut(int count) {
        Grid grid = Games.channel();
        Random random = Seeds.random(5);
        List<double[]> rows = Stream.generate(() -> Seeds.gaussian(random, grid.size() + 2))
                .limit(count)
                .toList();
        Gram gram = new Gram(grid, rows);
        for (double length : new double[] {0.1, 1.3}) {
            Prior prior = Prior.of(Kernels.matern(1.5))
                    .withLengthScale(length)
                    .withVariance(40)
                    .withNugget(0.3);
            double[] image = Dense.times(List.of(Circulant.matrix(grid, prior)), rows.get(3));
            assertThat(gram.under(prior).get(1, 3)).isCloseTo(Vectors.dot(image, rows.get(1)), within(1e-8));
        }
    }

    @Test
    void aLongKernelOnASmallGridHasAVariableForEachNode() {
        Grid grid = Grid.of(Axis.walled(9).over(-3, 200), Axis.walled(7).over(0, 90));
        Prior prior = Prior.of(Kernels.matern(1.5))
                .withLengthScale(170)
                .withVariance(3e4)
                .withNugget(0.1);
        Whitening whitening = new Whitening(Optional.of(grid), prior, 0.5);
        assertThat(whitening.size()).isEqualTo(grid.size() + 1);
        WaveRoot waves = new WaveRoot(Optional.of(grid), prior);
        double[] raw = Seeds.gaussian(Seeds.random(1), whitening.rawSize());
        assertThat(Arrays.copyOf(whitening.covariance(List.of(raw)).get(0), grid.size()))
                .containsExactly(waves.times(waves.transposedTimes(raw)), within(1e-3));

        double[] stored = Seeds.gaussian(Seeds.random(2), waves.columns() + 1);
        assertThat(whitening.toRaw(whitening.restored(stored)))
                .containsExactly(
                        Vectors.concat(waves.times(stored), new double[] {0.5 * stored[waves.columns()]}),
                        within(1e-8));
    }

    @Test
    void readsASmoothDensityBetweenNodesAndTimes() {
        Grid grid = Grid.of(Axis.periodic(40).over(-3, 20), Axis.walled(24).over(0, 10));
        Layout layout = Layout.inTime(grid, 2, 20);
        ToDoubleFunction<double[]> exact = p -> 1 + 0.5 * Math.sin(Math.PI * p[0] / 10 + p[2]) * Math.cos(p[1] / 4);
        double[] levels = new double[21 * grid.size()];
        Arrays.setAll(levels, i -> {
            int level = i / grid.size();
            return exact.applyAsDouble(Vectors.concat(grid.position(i % grid.size()), new double[] {0.1 * level}));
        });
        double[][] points = {{-2.9, 4.1, 0.93}, {16.8, 6.3, 1.26}, {47.3, 5.2, 0.61}};
        Readings readings = Readings.ofDensity(layout, points);
        assertThat(readings.read(levels))
                .containsExactly(Stream.of(points).mapToDouble(exact).toArray(), within(2e-5));
        double[] weights = {0.3, -1, 2};
        assertThat(Vectors.dot(readings.spread(weights), levels))
                .isCloseTo(Vectors.dot(weights, readings.read(levels)), within(1e-12));
    }

    @Test
    void readsNothingThroughAThinWall() {
        Grid box = Grid.of(Axis.walled(30), Axis.walled(30));
        Grid grid = box.withObstacle(
                Games.field("min(0.02 - abs(x - 0.51), 0.9 - y)").on(box, Map.of()));
        double[] step = Games.field("1 + max(0, min(1, 100*(x - 0.51)))").on(grid, Map.of());
        assertThat(Readings.ofDensity(Layout.stationary(grid), new double[][] {{0.47, 0.31}})
                        .read(step)[0])
                .isCloseTo(1, within(1e-3));
    }
}
