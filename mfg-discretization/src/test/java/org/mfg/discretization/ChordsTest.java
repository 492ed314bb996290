package org.mfg.discretization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mfg.contract.Games.field;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.core.toolkit.Steps;

/** The matrix of a step, for speeds that level off. */
class ChordsTest {
    static Stream<DiscreteMfgSystem> games() {
        Game game = Game.on(Layout.inTime(
                        Grid.of(Axis.walled(7).over(0, 300), Axis.periodic(5).over(0, 170)), 40, 3))
                .initialDensity(field("1 + x"))
                .cost(field("20*sin(x/50) + y/30"))
                .coupling(Couplings.local("1e5*m"));
        return Stream.of(
                        game.hamiltonian(Hamiltonians.power("1.5", "2", "1 + 1e4*m")),
                        game.hamiltonian(Hamiltonians.withMaxSpeed(Hamiltonians.quadratic(), "4")),
                        game.generalHamiltonian(Hamiltonians.control(
                                Map.of("a", List.of("-1", "3"), "b", List.of("-2", "0.5")),
                                "a^2/2 + 3*b^2",
                                "2*a",
                                "-b")))
                .map(each -> each.build().dimensionless());
    }

    private static State rough(Layout layout) {
        Random random = Seeds.random(3);
        return State.of(
                layout.normalize(random.doubles(layout.size(), 0.2, 3).toArray()),
                Seeds.gaussian(random, layout.size()),
                0);
    }

    private static double[] fokkerPlanck(double[] both) {
        return Arrays.copyOfRange(both, both.length / 2, both.length);
    }

    @ParameterizedTest
    @MethodSource("games")
    void afterALongStepItLeadsExactlyToRest(DiscreteMfgSystem game) {
        State state = rough(game.layout());
        double[] flat = new double[state.value().length];
        double[] transport =
                fokkerPlanck(Vectors.plus(game.residual(state), -1, game.residual(State.of(state.density(), flat, 0))));
        State before = State.of(state.density(), Vectors.times(-2, state.value()), 0);
        double[] step = Vectors.concat(flat, state.value());

        assertThat(fokkerPlanck(Steps.linearize(game, state, before).apply(step)))
                .containsExactly(transport, within(1e-10 * Vectors.maxAbs(transport)));
        assertThat(Vectors.norm(Vectors.plus(fokkerPlanck(game.linearize(state).apply(step)), -1, transport)))
                .as("what the tangents miss")
                .isGreaterThan(0.2 * Vectors.norm(transport));
    }

    @ParameterizedTest
    @MethodSource("games")
    void afterAShortStepItIsNearlyTheJacobian(DiscreteMfgSystem game) {
        State state = rough(game.layout());
        State before = State.of(state.density(), Vectors.times(1 + 1e-8, state.value()), 0);
        double[] step = Seeds.gaussian(Seeds.random(4), game.layout().unknowns());
        double[] exact = game.linearize(state).apply(step);

        assertThat(Steps.linearize(game, state, before).apply(step))
                .containsExactly(exact, within(1e-7 * Vectors.maxAbs(exact)));
    }
}
