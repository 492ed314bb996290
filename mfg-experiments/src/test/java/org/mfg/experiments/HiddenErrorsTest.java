package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;

/** Games in which a wrong density has as small a residual as the right one. */
class HiddenErrorsTest {
    private static final String WELLS = """
            grid: {points: [120], size: [4], origin: [-2], boundary: wall}
            model: {viscosity: 0.005, discount: 0.5, cost: (x^2 - 1)^2 + 0.1*x}
            """;

    @TempDir
    Path folder;

    private Mfg run(String game, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("game.yaml"), game), folder.resolve("run"), settings)
                .exits(0);
    }

    private double[] field(String name) throws IOException {
        return Mfg.fields(folder.resolve("run")).get(name).values();
    }

    /** Along x, as many cross each face one way as the other. The plane's game is a product of two lines'. */
    @ParameterizedTest
    @CsvSource({"hrf, 1", "newton, 1", "policy, 1", "hrf, 14"})
    void basinsThatHardlyMeetAreInDetailedBalance(String solver, int rows) throws IOException {
        String game = rows == 1
                ? WELLS
                : WELLS.replace("[120]", "[120, 14]")
                        .replace("[4]", "[4, 1]")
                        .replace("[-2]", "[-2, 0]")
                        .replace("0.1*x", "0.1*x + y^2");

        assertThat(run(game, "solver.type=" + solver).err()).isEmpty();

        double[] m = field("m");
        double[] u = field("u");
        double h = 4.0 / 120;
        double expected = m[0];
        for (int i = rows; i < m.length; i += rows) {
            double slope = (u[i] - u[i - rows]) / h;
            expected *= (Math.max(0, -slope) + 0.005 / h) / (Math.max(0, slope) + 0.005 / h);
            assertThat(m[i]).isCloseTo(expected, withinPercentage(1e-5));
        }
        assertThat(m[90 * rows] / m[30 * rows]).isLessThan(1e-6);
    }

    @Test
    void aCrowdAtRestIsNotHerdedByRounding() throws IOException {
        run(WELLS, "model.viscosity=0", "model.cost=sin(x)^2 + cos(x)^2");

        assertThat(Arrays.stream(field("m")).max().orElseThrow()).isCloseTo(0.25, within(1e-4));
    }

    @Test
    void sharesThatTheResidualLeavesOpenAreNamed() throws IOException {
        assertThat(run(WELLS, "model.coupling=[{type: local, formula: m}]", "model.viscosity=0.001")
                        .err())
                .contains("does not fix their shares");
        assertThat(run(WELLS, "model.coupling=[{type: local, formula: m}]", "model.viscosity=0.1")
                        .err())
                .doesNotContain("shares");
    }

    /** Those who slip into the well stay, until it is so full that as many trickle back. */
    @Test
    void soIsTheCrowdInASideWellOfAnOpenCorridor() throws IOException {
        String corridor = """
                grid: {points: [100], size: [20], boundary: wall}
                model:
                  viscosity: 0.01
                  discount: 0.2
                  cost: 2 - 1.9*exp(-(x - 4)^2/4)
                  coupling: [{type: local, formula: 0.1*m}]
                  entrances: [{where: x > 15, rate: 1}]
                  exits: [{where: x > 19.99}]
                """;

        assertThat(run(corridor).err()).contains("does not fix their shares");
        assertThat(run(corridor, "model.viscosity=0.1").err()).doesNotContain("shares");
    }

    @Test
    void soAreThoseOfTrapsThatNobodyLeaves() throws IOException {
        assertThat(run(WELLS, "model.viscosity=0").err()).contains("does not fix their shares");
        assertThat(run(WELLS, "model.viscosity=0", "model.cost=(x - 0.3)^2").err())
                .isEmpty();
    }

    /** Savers gather at either limit, and the rate tips them from one to the other. It is that of a separate policy iteration in NumPy. */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.045, 0.06})
    void aMarketBetweenTwoBasinsClears(double guess) throws IOException {
        run("""
                grid: {points: [300], size: [30], origin: [-5], boundary: limit}
                aggregates: {B: {integral: x}, rate: {zero: B, guess: %s}}
                model:
                  viscosity: 0.05
                  discount: 0.05
                  hamiltonian: {type: control, controls: {c: {}}, velocity: [1 + rate*x - c], running-cost: exp(-2*c)/2}
                """.formatted(guess));

        assertThat(field("aggregate_rate")[0]).isCloseTo(0.05867, within(5e-6));
    }

    @Test
    void soAreThoseOfACrowdThatAVacuumParts() throws IOException {
        String wells = """
        grid: {points: [100], boundary: wall}
        model: {discount: 5, coupling: [{type: local, formula: m}], cost: 10*cos(4*pi*x) + 2*x}
        """;

        assertThat(run(wells).err()).contains("does not fix their shares");
        assertThat(run(wells, "model.cost=40*(x - 0.4)^2").err()).doesNotContain("shares");
        assertThat(run(wells, "model.coupling=[]", "model.cost=40*(x - 0.4)^2 + m")
                        .err())
                .doesNotContain("shares");
        assertThat(run(wells, "model.cost=40*(x - 0.4)^2", "model.parameters={nu: 0}", "model.viscosity=nu")
                        .err())
                .doesNotContain("shares");
    }

    @Test
    void congestionInOneWellPartsNobody() throws IOException {
        assertThat(run("""
        grid: {points: [64]}
        model:
          viscosity: 0.02
          discount: 0.01
          hamiltonian: {type: power, congestion: (0.1 + m)^0.5}
          cost: sin(2*pi*x)
          coupling: [{type: local, formula: ln(m)}]
        """).err()).doesNotContain("shares");
    }

    @Test
    void slowSwitchesSetTheSharesOfPopulations() throws IOException {
        run("""
        grid: {points: [40], size: [4], origin: [-2], boundary: wall}
        model: {viscosity: 0.1, discount: 0.5, mass: 0.5}
        populations:
          left: {cost: (x + 1)^2, switch: {right: 1e-11}}
          right: {cost: 2*(x - 0.5)^2, switch: {left: 9e-11}}
        """);

        assertThat(0.1 * Arrays.stream(field("m_left")).sum()).isCloseTo(0.9, within(1e-6));
    }

    /** The populations do not meet, so the small one should do as it does alone. */
    @ParameterizedTest
    @CsvSource({"1e-3, hrf, false", "1e-7, newton, false", "1e-7, hrf, true", "1e-9, hrf, true"})
    void aTinyPopulationIsRightOrNamed(double share, String solver, boolean named) throws IOException {
        String room = """
        grid: {points: [100], size: [10], boundary: wall}
        time: {horizon: 5, steps: 40}
        model: {viscosity: 0.02, parameters: {s: %s}, coupling: [{type: local, formula: 10*s*m}]}
        populations:
          b: {cost: s*(x - 2)^2, hamiltonian: {coefficient: 1/s}, initial-density: x > 6}
        """.formatted(share);
        run(room);
        double[] alone = field("m_b");
        String said = run(room + "  a: {mass: 1/s, cost: (x - 7)^2, initial-density: x < 3}", "solver.type=" + solver)
                .err();
        assertThat(said.contains("the population b is so small")).isEqualTo(named);
        assertThat(Vectors.maxAbs(Vectors.plus(field("m_b"), -1, alone)) > 1e-4).isEqualTo(named);
    }

    /** Without time or drift there is no typical speed by which to try a cost. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a^2/2 + 0.5*(a < -0.5)                      | 2
        a^2/2 + 0.01*(abs(a) > 0)                   | 2
        a^2 - abs(a)                                | 2
        a^2 - 0.3*cos(3*a)                          | 2
        a^2 + abs(a)                                | 0
        sqrt(100 + a^4) - 10 + 1e-9*a^2             | 0
        a^2 + 0.02*(a > 1)                          | 2
        (a + 1)^2 - 2*a - 1 + 0*abs(x)              | 0
        (a > 0)*(2*a + a^2) + (a < 0)*(a + 3*a^2)   | 0
        """)
    void aCostOfConvexPiecesMustBeConvexAsAWhole(String cost, int status) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [50], size: [4], boundary: wall}
        model:
          viscosity: 0.3
          cost: x
          hamiltonian: {type: control, controls: {a: {}}, velocity: [a], running-cost: %s}
        """.formatted(cost));
        assertThat(Mfg.run(game, folder.resolve("run")).exits(status).err().contains("not convex"))
                .isEqualTo(status == 2);
    }

    @ParameterizedTest
    @CsvSource({"0, 10, 10", "0.1, 0.7, 0.8", "-3, 2*pi, 2*pi - 3", "580440.3, 5520.1, 585960.4"})
    void aDoorOnTheVeryWallIsFoundOnEveryGrid(String origin, String size, String end) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [2], origin: [%s], size: [%s], boundary: wall}
        time: {horizon: 1, steps: 2}
        model: {initial-density: 1, exits: [{name: ends, where: x <= %1$s or x >= %s}]}
        """.formatted(origin, size, end));
        for (int points : new int[] {3, 7, 11, 30, 48, 49}) {
            Mfg.run(game, folder.resolve("run"), "grid.points=[" + points + "]").exits(0);
            assertThat(Mfg.summary(folder.resolve("run")).number("exits.ends.width"))
                    .isEqualTo(2);
        }
    }
}
