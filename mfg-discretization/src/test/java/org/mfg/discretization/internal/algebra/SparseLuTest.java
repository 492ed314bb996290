package org.mfg.discretization.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;

class SparseLuTest {
    private final List<Entry> entries = new ArrayList<>();

    private record Entry(int row, int column, double value) {}

    private static Layout plane(int rows, int columns, boolean ring) {
        return Layout.stationary(Grid.of(ring ? Axis.periodic(rows) : Axis.walled(rows), Axis.walled(columns)));
    }

    /** Random entries between all fields of neighbouring nodes. */
    private void link(int rows, int columns, boolean ring, int fields, Random random) {
        int nodes = rows * columns;
        for (int node = 0; node < nodes; node++) {
            List<Integer> near = new ArrayList<>(List.of(node));
            if (node % columns > 0) {
                near.add(node - 1);
            }
            if (ring || node >= columns) {
                near.add(Math.floorMod(node - columns, nodes));
            }
            for (int other : near) {
                for (int pair = 0; pair < fields * fields; pair++) {
                    int a = pair / fields * nodes + node;
                    int b = pair % fields * nodes + other;
                    entries.add(new Entry(a, b, random.nextGaussian()));
                    entries.add(new Entry(b, a, random.nextGaussian()));
                }
            }
        }
    }

    private Optional<SparseLu> factor(Dissection order) {
        SparseLu.Assembly matrix = new SparseLu.Assembly(order);
        entries.forEach(entry -> matrix.add(entry.row(), entry.column(), entry.value()));
        return matrix.factor();
    }

    private double[] times(double[] x, boolean transposed) {
        double[] product = new double[x.length];
        for (Entry entry : entries) {
            product[transposed ? entry.column() : entry.row()] +=
                    entry.value() * x[transposed ? entry.row() : entry.column()];
        }
        return product;
    }

    private void assertSolves(Dissection order) {
        SparseLu lu = factor(order).orElseThrow();
        double[] exact = Seeds.gaussian(Seeds.random(5), order.size());
        for (boolean transposed : new boolean[] {false, true}) {
            double[] x = times(exact, transposed);
            lu.solve(x, x, transposed);
            assertThat(Vectors.maxAbs(Vectors.plus(x, -1, exact))).isLessThan(1e-9);
        }
    }

    @ParameterizedTest
    @CsvSource({"37, 1, false, 1, 0", "23, 9, true, 2, 1", "11, 40, false, 3, 70", "45, 31, true, 2, 0"})
    void solvesWithTheMatrixAndItsTranspose(int rows, int columns, boolean ring, int fields, int border) {
        Random random = Seeds.random(rows);
        link(rows, columns, ring, fields, random);
        int size = fields * rows * columns;
        for (int z = size; z < size + border; z++) {
            for (int i = z % 3; i < size; i += 3) {
                entries.add(new Entry(z, i, random.nextGaussian()));
                entries.add(new Entry(i, z, random.nextGaussian()));
            }
        }
        Layout layout = columns == 1 ? Layout.stationary(Grid.of(Axis.walled(rows))) : plane(rows, columns, ring);
        assertSolves(Dissection.of(layout, fields, 1, border));
    }

    /** Each row's only large entry lies at a random place, so most pivots wait, and the entries ignore the dissection. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void findsItsPivotsInAnyPattern(int seed) {
        Random random = Seeds.random(seed);
        int size = 17 * 13;
        int stride = 2 + seed;
        for (int i = 0; i < size; i++) {
            entries.add(new Entry(i, (stride * i + 40) % size, 1e4 * (1 + random.nextDouble())));
            entries.add(new Entry(i, i, 1e-12));
        }
        assertSolves(Dissection.of(plane(17, 13, false), 1, 1, 0));
        assertSolves(Dissection.none(size));
    }

    @ParameterizedTest
    @CsvSource({"0, true", "0, false", "NaN, true", "Infinity, false"})
    void refusesARowOrAColumnWithoutNumbers(double value, boolean isRow) {
        link(12, 9, false, 2, Seeds.random(1));
        entries.replaceAll(entry ->
                (isRow ? entry.row() : entry.column()) == 50 ? new Entry(entry.row(), entry.column(), value) : entry);
        assertThat(factor(Dissection.of(plane(12, 9, false), 2, 1, 0))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"90, 20, false", "48, 50, true"})
    void theEffortForeseesTheFill(int rows, int columns, boolean ring) {
        link(rows, columns, ring, 2, Seeds.random(2));
        Layout layout = plane(rows, columns, ring);
        double fill = factor(Dissection.of(layout, 2, 1, 0)).orElseThrow().fill();
        assertThat(Dissection.effort(layout, 2, 1, 0).fill() / fill).isBetween(0.8, 1.25);
    }

    @Test
    void threadsChangeNoDigit() {
        link(60, 70, true, 2, Seeds.random(3));
        Dissection order = Dissection.of(plane(60, 70, true), 2, 1, 0);
        double[] alone = Seeds.gaussian(Seeds.random(4), order.size());
        double[] shared = alone.clone();
        Parallel.alone(() -> factor(order)).orElseThrow().solve(alone, alone, false);
        factor(order).orElseThrow().solve(shared, shared, false);
        assertThat(shared).isEqualTo(alone);
    }

    /** Its entries add up in each elimination, while those of the line shrink. If they outweighed the pivots, all would wait for the last front. */
    @Test
    void aDenseRowDoesNotFillTheFactorsOfALine() {
        int nodes = 2000;
        for (int i = 0; i < nodes; i++) {
            entries.addAll(List.of(new Entry(i, i, 2), new Entry(i, nodes, 1e-3), new Entry(nodes, i, 1)));
            if (i > 0) {
                entries.addAll(List.of(new Entry(i, i - 1, -1), new Entry(i - 1, i, -1)));
            }
        }
        Dissection order = Dissection.of(Layout.stationary(Grid.of(Axis.walled(nodes))), 1, 1, 1);
        assertThat(factor(order).orElseThrow().fill()).isLessThan(20.0 * nodes);
    }
}
