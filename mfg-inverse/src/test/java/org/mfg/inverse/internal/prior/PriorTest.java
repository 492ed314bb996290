package org.mfg.inverse.internal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.internal.data.Interpolant;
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

    @ParameterizedTest
    @ValueSource(doubles = {0, 1.5, 2.5})
    void theRootIsThatOfAnEndlessGridWhereverTheBoxEnds(double smoothness) {
        Prior prior = Prior.of(smoothness == 0 ? Kernels.gaussian() : Kernels.matern(smoothness))
                .withLengthScale(3)
                .withVariance(40)
                .withNugget(1e-3);
        Grid wide = Grid.of(Axis.walled(70).over(0, 70), Axis.walled(90).over(0, 63));
        Circulant root = Circulant.root(wide, prior);
        int centre = wide.node(35, 45);
        List<double[]> once = root.applyToAll(List.of(Vectors.unit(centre, wide.size())));
        assertThat(root.applyToAll(once).get(0)).containsExactly(column(wide, prior, centre), within(1e-4));

        Grid small = Grid.of(Axis.walled(7).over(0, 7), Axis.walled(5).over(0, 3.5));
        double[] expected = new double[small.size()];
        Arrays.setAll(expected, node -> once.get(0)[wide.node(35 + small.index(node, 0), 45 + small.index(node, 1))]);
        assertThat(Circulant.root(small, prior)
                        .applyToAll(List.of(Vectors.unit(0, small.size())))
                        .get(0))
                .containsExactly(expected, within(1e-6));
    }

    private static Stream<Arguments> priorsOnGrids() {
        Grid room = Grid.of(Axis.walled(31).over(-3, 200), Axis.walled(14).over(7, 60));
        List<Grid> grids = List.of(
                Grid.of(Axis.walled(150).over(4, 300)),
                room.withObstacle(Games.field("400 - (x - 50)^2 - (y - 30)^2").on(room, Map.of())),
                Grid.of(Axis.periodic(12).over(0, 150), Axis.walled(25).over(0, 90)),
                Grid.of(
                        Axis.walled(9).over(0, 200),
                        Axis.walled(7).over(0, 90),
                        Axis.walled(5).over(0, 130)));
        return grids.stream()
                .flatMap(grid -> Stream.of(Kernels.gaussian(), Kernels.matern(1.5), Kernels.matern(2.5))
                        .flatMap(kernel -> DoubleStream.of(6, 45, 380)
                                .mapToObj(length -> Arguments.of(
                                        grid,
                                        Prior.of(kernel)
                                                .withLengthScale(length)
                                                .withVariance(3e4)
                                                .withNugget(0.1)))));
    }

    private static double[] column(Grid grid, Prior prior, int node) {
        double[] column = new double[grid.size()];
        Arrays.setAll(column, other -> {
            double square = IntStream.range(0, grid.dimension())
                    .mapToDouble(a ->
                            Math.pow(Interpolant.distance(grid.axis(a), grid.index(node, a) - grid.index(other, a)), 2))
                    .sum();
            return prior.variance()
                    * prior.kernel()
                            .correlation(Math.sqrt(square) / prior.lengthScale().orElseThrow());
        });
        column[node] += prior.nugget();
        return column;
    }

    @ParameterizedTest
    @MethodSource("priorsOnGrids")
    void theRootOfAnyLengthIsSmallAndSquaresToTheCovariance(Grid grid, Prior prior) {
        Whitening whitening = new Whitening(Optional.of(grid), prior, 0.5);
        assertThat(whitening.size()).isLessThan(40 * grid.boxSize());
        for (int node : new int[] {0, 101, grid.size() - 2}) {
            double[] unit = Vectors.unit(node, whitening.rawSize());
            assertThat(Arrays.copyOf(whitening.covariance(List.of(unit)).get(0), grid.size()))
                    .containsExactly(column(grid, prior, node), within(3e-8 * prior.variance()));
        }
        assertThat(Vectors.rms(prior.draws(grid).apply(1))).isBetween(1.0, 4 * Math.sqrt(prior.variance()));
        double[] raw = Seeds.gaussian(Seeds.random(1), whitening.rawSize());
        double[] white = Seeds.gaussian(Seeds.random(2), whitening.size());
        assertThat(Vectors.dot(whitening.toRaw(white), raw))
                .isCloseTo(Vectors.dot(white, whitening.pullBack(raw)), withinPercentage(1e-8));
    }

    /** A rough row sees little of a long kernel, and must still get that right. */
    @ParameterizedTest
    @MethodSource("priorsOnGrids")
    void theGramMatrixIsThatOfTheCovarianceWrittenOut(Grid grid, Prior prior) {
        Random random = Seeds.random(5);
        List<double[]> rows = Stream.concat(
                        Stream.of(Vectors.plus(
                                Vectors.unit(100, grid.size() + 2), -1, Vectors.unit(101, grid.size() + 2))),
                        Stream.generate(() -> Seeds.gaussian(random, grid.size() + 2)))
                .limit(29)
                .toList();
        List<double[]> matrix = IntStream.range(0, grid.size())
                .mapToObj(node -> column(grid, prior, node))
                .toList();
        Gram gram = new Gram(grid, rows);
        gram.under(Kernels.matern(2.5), 17);
        DMatrixRMaj mixed = gram.under(prior.kernel(), prior.lengthScale().orElseThrow());
        DMatrixRMaj exact = Gram.exact(grid, rows, prior);
        for (int[] at : new int[][] {{0, 0}, {1, 3}, {28, 4}, {28, 28}}) {
            double expected = Vectors.dot(Dense.times(matrix, rows.get(at[0])), rows.get(at[1]));
            double size = Math.sqrt(exact.get(at[0], at[0]) * exact.get(at[1], at[1]));
            assertThat(exact.get(at[0], at[1])).isCloseTo(expected, within(1e-8 * size));
            assertThat(prior.variance() * mixed.get(at[0], at[1])
                            + prior.nugget() * gram.white().get(at[0], at[1]))
                    .isCloseTo(expected, within(1e-3 * size));
        }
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
