package org.mfg.solvers.hrf;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.contract.ForwardSolverContract;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.Iterate;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.Observer;
import org.mfg.core.State;
import org.mfg.core.internal.Coarsening;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;

class HrfSolverTest extends ForwardSolverContract {
    @Override
    protected ForwardSolver solver() {
        return new HrfSolver();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theBregmanDivergenceFallsAlongTheFlow(boolean stationary) {
        DiscreteMfgSystem system = (stationary ? Games.stationary() : Games.inTime()).build();
        State solution = solver().solve(system).state();
        List<Double> divergences = new ArrayList<>();
        Observer observer = new Observer() {
            @Override
            public void forwardStep(int iteration, State state, double residual) {
                divergences.add(divergence(system.layout(), solution, state));
            }
        };
        new HrfSolver()
                .withMaxStep(0.002)
                .solve(
                        system,
                        State.random(system.layout(), 1),
                        Control.FORWARD.withMaxIterations(300).withObserver(observer));
        assertThat(divergences).hasSize(301).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(divergences.get(300)).isLessThan(divergences.get(0) / 3);
    }

    /** Of the entropy in m and the square in u. The flow keeps each slice's mean of u, so means are left out. */
    private static double divergence(Layout layout, State solution, State state) {
        double[] gap = Vectors.plus(solution.value(), -1, state.value());
        for (int start = 0; start < gap.length; start += layout.grid().size()) {
            Vectors.removeMean(gap, start, start + layout.grid().size());
        }
        double sum = Vectors.dot(gap, gap) / 2;
        for (int i = 0; i < gap.length; i++) {
            sum += solution.density()[i] * Math.log(solution.density()[i] / state.density()[i]);
        }
        return sum;
    }

    @ParameterizedTest
    @CsvSource({
        "0, 2, 1, 0.2*m",
        "0, 2, 1, m^3",
        "0.003, 2, 1, 0.1*ln(m)",
        "0, 2, 1 + m, 0",
        "0.003, 2, (0.1 + m)^1.5, 0",
        "0.003, 2, m^0.5, 0",
        "0.003, 4, 1, m",
        "0.003, 1.5, 1, m"
    })
    void crossesAnExactVacuum(double viscosity, String exponent, String congestion, String coupling) {
        DiscreteMfgSystem system = Game.on(Layout.inTime(Grid.of(Axis.periodic(48)), 1, 16))
                .viscosity(viscosity)
                .hamiltonian(Hamiltonians.power(exponent, "1", congestion))
                .coupling(Couplings.local(coupling))
                .cost(Games.field("4*cos(2*pi*x + 0.2)"))
                .initialDensity(Games.field("max(0, 0.02 - (x - 0.25)^2)"))
                .terminalValue(Games.field("sin(pi*(x - 0.7))^2/2"))
                .build();
        ForwardResult result = solver().solve(system).verified(system, 1e-9);
        assertThat(result.isConverged()).as(result.reason()).isTrue();
    }

    /** The first release took 226 steps. */
    @Test
    void aLongestStepIsInTheGamesOwnUnits() {
        DiscreteMfgSystem system = Game.on(Layout.inTime(Grid.of(Axis.periodic(32)), 1, 12))
                .viscosity(0.08)
                .coupling(Couplings.local("m"))
                .cost(Games.field("10*sin(2*pi*x)"))
                .initialDensity(Games.field("1 + 0.5*cos(2*pi*x)"))
                .build();
        ForwardResult result = new HrfSolver().withMaxStep(0.25).solve(system).verified(system, 1e-9);
        assertThat(result.isConverged()).as(result.reason()).isTrue();
        assertThat(result.iterations()).isBetween(30, 226);
    }

    @Test
    void aLargeSmoothGameStartsFromACoarserOne() {
        DiscreteMfgSystem system = Game.on(Layout.inTime(Grid.of(Axis.walled(80), Axis.periodic(54)), 1, 24))
                .viscosity(0.06)
                .coupling(Couplings.local("m^2"))
                .cost(Games.field("cos(3*x + 0.2)*sin(2*pi*y)"))
                .initialDensity(Games.field("1 + 0.5*x*cos(2*pi*y)"))
                .build();
        ForwardResult coarse = solver().solve(system).verified(system, 1e-9);
        ForwardResult plain = solver().solve(system, State.uniform(system.layout()), Control.FORWARD);
        assertThat(coarse.isConverged()).as(coarse.reason()).isTrue();
        assertThat(coarse.iterations()).isLessThan(plain.iterations());
        assertThat(Vectors.maxAbs(
                        Vectors.plus(coarse.state().density(), -1, plain.state().density())))
                .isLessThan(1e-8);
    }

    @Test
    void theStepsOnCoarserGridsCanBeWatched() {
        DiscreteMfgSystem system = Game.on(Layout.inTime(Grid.of(Axis.walled(80), Axis.periodic(54)), 1, 24))
                .viscosity(0.06)
                .cost(Games.field("cos(3*x + 0.2)*sin(2*pi*y)"))
                .initialDensity(Games.field("1 + 0.5*x*cos(2*pi*y)"))
                .build();
        List<Integer> sizes = new ArrayList<>();
        final class Watching implements Observer, Coarsening.Watcher {
            @Override
            public void coarseStep(Grid grid, int iteration) {
                sizes.add(grid.size());
            }
        }
        solver().start(system, Control.FORWARD.withObserver(new Watching()));
        assertThat(sizes).isNotEmpty().isSorted().allMatch(size -> size < 80 * 54);
    }

    /** The game's own Jacobians cannot be solved with until the residual is small; those of its more viscous stages can. */
    @Test
    void aFailedLinearSolveLeadsToAnEasierGame() {
        DiscreteMfgSystem game = Games.inTime().build().dimensionless();
        AtomicInteger failures = new AtomicInteger();
        Linearization useless = imitation(Linearization.class, (self, method, arguments) -> {
            failures.addAndGet("solve".equals(method.getName()) ? 1 : 0);
            return "solve".equals(method.getName()) ? Optional.empty() : self;
        });
        DiscreteMfgSystem stubborn =
                imitation(DiscreteMfgSystem.class, (self, method, arguments) -> switch (method.getName()) {
                    case "dimensionless" -> self;
                    case "linearize" ->
                        Iterate.at(game, (State) arguments[0]).norm() > 0.5 ? useless : method.invoke(game, arguments);
                    default -> method.invoke(game, arguments);
                });
        ForwardResult result = solver().solve(stubborn, State.random(game.layout(), 1), Control.FORWARD);
        assertThat(result.verified(game, 1e-9).isConverged())
                .as(result.reason())
                .isTrue();
        assertThat(failures).hasValue(1);
    }

    private static <T> T imitation(Class<T> type, InvocationHandler handler) {
        return type.cast(
                Proxy.newProxyInstance(Thread.currentThread().getContextClassLoader(), new Class<?>[] {type}, handler));
    }

    @Test
    void namesRoundingWhereItBarsTheTolerance() {
        DiscreteMfgSystem system = Games.stationary().build();
        ForwardResult result =
                solver().solve(system, State.uniform(system.layout()), Control.FORWARD.withTolerance(1e-18));
        assertThat(result.reason()).contains("rounding");
        assertThat(result.residual()).isLessThan(1e-12);
    }
}
