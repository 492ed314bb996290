package org.mfg.discretization.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.core.internal.Seeds;

class BandedLuTest {
    @ParameterizedTest
    @CsvSource({"1, 1", "1, 17", "2, 9", "3, 2", "3, 11", "5, 7"})
    void solvesAFullBand(int fields, int nodes) {
        Random random = Seeds.random(nodes);
        int[] place = BandedLu.sideBySide(fields, nodes);
        BandedLu lu = new BandedLu(fields, place);
        double[] exact = Seeds.gaussian(random, place.length);
        double[] x = new double[place.length];
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < x.length; j++) {
                if (Math.abs(place[i] - place[j]) <= fields) {
                    double entry = 1e3 * (i == j ? 2 * fields + 1 : -random.nextDouble());
                    lu.add(i, j, entry);
                    x[i] += entry * exact[j];
                }
            }
        }

        lu.factor();
        lu.solve(x, x);

        assertThat(x).containsExactly(exact, within(1e-12));
    }
}
