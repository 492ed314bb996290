package org.mfg.discretization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Coupling;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/** The terms beyond the paper's, against sums written out and against each other. */
class GeneralTermsTest {
    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true"})
    void aKernelIsItsSumOverTheFreeNodes(boolean periodic, boolean pillar) {
        Grid box = Grid.of(
                (periodic ? Axis.periodic(7) : Axis.walled(7)).over(3, 21),
                Axis.walled(5).over(0, 10));
        Grid grid = pillar
                ? box.withObstacle(Games.field("abs(x - 10) < 2 and y < 4").on(box, Map.of()))
                : box;
        Layout layout = Layout.stationary(grid);
        double[] m = State.random(layout, 1).density();
        double[] found = new double[m.length];
        Couplings.kernel("exp(-r/5 + 0.1*x - 0.02*x*y)", "m^2")
                .on(layout, Map.of())
                .addValue(0, m, found);

        double[] sum = new double[m.length];
        for (int i = 0; i < m.length; i++) {
            for (int j = 0; j < m.length; j++) {
                double gap = grid.position(i)[0] - grid.position(j)[0];
                double x = periodic ? Math.IEEEremainder(gap, 21) : gap;
                double y = grid.position(i)[1] - grid.position(j)[1];
                sum[i] += Math.exp(-Math.hypot(x, y) / 5 + 0.1 * x - 0.02 * x * y) * m[j] * m[j] * grid.cellVolume();
            }
        }
        assertThat(found).containsExactly(sum, within(1e-12 * Vectors.maxAbs(sum)));
    }

    @ParameterizedTest
    @CsvSource({"false, 2", "true, 3", "true, 8", "false, 37", "true, 101", "false, 600"})
    void aKernelOnALineIsItsSumAndHasItsTranspose(boolean periodic, int points) {
        Grid grid = Grid.of((periodic ? Axis.periodic(points) : Axis.walled(points)).over(3, 21));
        Layout layout = Layout.stationary(grid);
        double[] m = State.random(layout, 1).density();
        Coupling.Discrete kernel =
                Couplings.kernel("exp(-r/5) + sin(2*pi*x/21)", "m").on(layout, Map.of());
        double[] found = new double[points];
        double[] transposed = new double[points];
        kernel.addValue(0, m, found);
        kernel.derivative(0, m).addTransposedProduct(m, transposed);

        double[] sum = new double[points];
        double[] transposedSum = new double[points];
        for (int i = 0; i < points; i++) {
            for (int j = 0; j < points; j++) {
                double gap = grid.position(i)[0] - grid.position(j)[0];
                double x = periodic ? Math.IEEEremainder(gap, 21) : gap;
                double weight = (Math.exp(-Math.abs(x) / 5) + Math.sin(2 * Math.PI * x / 21)) * grid.cellVolume();
                sum[i] += weight * m[j];
                transposedSum[j] += weight * m[i];
            }
        }
        assertThat(found).containsExactly(sum, within(1e-12 * Vectors.maxAbs(sum)));
        assertThat(transposed).containsExactly(transposedSum, within(1e-12 * Vectors.maxAbs(sum)));
    }

    @Test
    void aControlWithAQuadraticCostIsThePower() {
        Supplier<Game> game = () -> Games.inChannel().exit(Exit.where("top", Formula.parse("y > 0.99 and x < 1")));
        assertSameEquations(
                game.get().hamiltonian(Hamiltonians.power("2", "1", "1 + m")),
                game.get()
                        .generalHamiltonian(Hamiltonians.control(
                                Map.of("a", List.of(), "b", List.of()), "(1 + m)*(a^2 + b^2)/2", "a", "b")));
    }

    @Test
    void aCappedSpeedIsABoundedControl() {
        Supplier<Game> game =
                () -> Game.on(Layout.inTime(Grid.of(Axis.walled(15)), 1, 3)).initialDensity(Games.field("1"));
        // This u has no peak, from which a node would be left by both faces at once.
        assertSameEquations(
                game.get().hamiltonian(Hamiltonians.withMaxSpeed(Hamiltonians.quadratic(), "0.5/(1 + m)")),
                game.get()
                        .generalHamiltonian(Hamiltonians.control(
                                Map.of("v", List.of("-0.5/(1 + m)", "0.5/(1 + m)")), "v^2/2", "v")),
                "(x - 0.4)^2");
    }

    @Test
    void anAnisotropicPluginIsAControlWithUnequalCosts() {
        assertSameEquations(
                Games.inChannel().generalHamiltonian(new GeneralGames.Slanted(new double[] {3, 0.5}, 0)),
                Games.inChannel()
                        .generalHamiltonian(
                                Hamiltonians.control(Map.of("a", List.of(), "b", List.of()), "a^2/6 + b^2", "a", "b")));
    }

    /** At a random state, or with this u on every slice. */
    private static void assertSameEquations(Game first, Game second, String... value) {
        DiscreteMfgSystem system = first.build();
        Layout layout = system.layout();
        State state = State.random(layout, 3);
        for (int k = 0; k < layout.slices() && value.length > 0; k++) {
            Vectors.store(Games.field(value[0]).on(layout.grid(), Map.of()), state.value(), layout.start(0, k));
        }
        double[] expected = system.residual(state);
        assertThat(second.build().residual(state)).containsExactly(expected, within(1e-12 * Vectors.maxAbs(expected)));
    }

    /** At any state, the Fokker-Planck residual sums to the change of the mass, plus those who leave, less those who come. */
    @Test
    void nobodyIsLostButThroughADoor() {
        DiscreteMfgSystem system = Games.twoCrowds().build();
        Layout layout = system.layout();
        State state = State.random(layout, 2);
        Observables.Values values =
                system.capability(Observables.class).orElseThrow().at(state);
        double[] fokkerPlanck = Arrays.copyOfRange(system.residual(state), layout.size(), 2 * layout.size());
        for (int k = 0; k < layout.slices(); k++) {
            double change = layout.mass(state.density(), k) - (k == 0 ? 12 : layout.mass(state.density(), k - 1));
            assertThat(layout.mass(fokkerPlanck, k))
                    .isCloseTo(
                            change / layout.timeStep()
                                    + values.flow(0)[k]
                                    + values.flow(1)[k]
                                    - Math.exp(-layout.time(k) / 4),
                            within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 < 2 | 1",
                "2 <= 1 | 0",
                "1 < x < 3 | 1",
                "1 < x < 2 | 0",
                "x > 1 and x > 3 or x >= 2 | 1",
                "not x > 1 or x < 0 | 0",
                "3*(x > 1) + (x < 1) | 3",
                "1 + 1 > x - 1 | 1"
            })
    void aConditionIsOneOrZero(String text, double expected) {
        assertThat(Formula.parse(text).value(Map.of("x", 2.0))).isEqualTo(expected);
    }
}
