package org.mfg.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoxTransformTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7, 12, 30, 49, 64, 90, 101})
    void agreesWithTheDefiningSumsOnUnequalAxes(int rows) {
        int columns = 10;
        double[] data = Seeds.gaussian(Seeds.random(rows), 2 * rows * columns);
        for (boolean periodicRows : new boolean[] {true, false}) {
            double[] waves = data.clone();
            BoxTransform transform =
                    new BoxTransform(new int[] {rows, columns}, axis -> axis == (periodicRows ? 0 : 1));
            transform.forward(waves, 2);
            for (int mode = 0; mode < rows * columns; mode++) {
                double sum = 0;
                for (int node = 0; node < rows * columns; node++) {
                    sum += data[rows * columns + node]
                            * wave(periodicRows, rows, mode / columns, node / columns)
                            * wave(!periodicRows, columns, mode % columns, node % columns);
                }
                assertThat(waves[rows * columns + mode]).isCloseTo(sum, within(1e-11));
            }
            transform.inverse(waves, 2);
            assertThat(waves).containsExactly(data, within(1e-12));
        }
    }

    private static double wave(boolean periodic, int n, int k, int j) {
        double angle = 2 * Math.PI * k * j / n;
        return periodic
                ? (Math.cos(angle) + Math.sin(angle)) / Math.sqrt(n)
                : Math.cos(Math.PI * k * (j + 0.5) / n) * Math.sqrt((k == 0 ? 1.0 : 2.0) / n);
    }
}
