package org.mfg.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.Status;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Aggregate;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Exit;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;
import org.mfg.solvers.hrf.HrfSolver;

/** The inversion of games with doors, populations and aggregates. */
class GeneralInverseTest {
    private static Formula f(String text) {
        return Formula.parse(text);
    }

    /** Each has the parameters a and b, in its newer terms. */
    private static Game game(String name) {
        Grid line = Grid.of(Axis.walled(14).over(0, 7));
        Game game = switch (name) {
            case "queue" ->
                Game.on(Layout.inTime(line, 14, 7))
                        .mass(f("20*a"))
                        .viscosity(0.2)
                        .initialDensity(Games.field("x < 4"))
                        .terminalValue(Games.field("4"))
                        .hamiltonian(Hamiltonians.withMaxSpeed(Hamiltonians.quadratic(), "1.6*a"))
                        .exit(Exit.where("gate", f("x > 6.9")).withCapacity(f("b")));
            case "stream" ->
                Game.on(Layout.stationary(line))
                        .viscosity(0.6)
                        .entrance(f("x < 3"), f("3*a"))
                        .exit(Exit.where("far", f("x > 6.9")))
                        .exit(Exit.where("near", f("x < 0.1")).withValue(f("4*b")))
                        .coupling(Couplings.kernel("0.1*b*exp(-r^2)", "m"));
            case "kinds" ->
                Game.on(Layout.stationary(line))
                        .viscosityByAxis(List.of(f("a + 0.1*x")))
                        .discount(f("0.3*b"))
                        .population(
                                "p",
                                own -> own.mass(f("5*b"))
                                        .switchTo("q", f("a"))
                                        .coupling(Couplings.local("m + 0.4*m_q")))
                        .population("q", own -> own.switchTo("p", f("0.2")).cost(Games.field("0.1*x*a")));
            default ->
                Game.on(Layout.inTime(line, 2, 5))
                        .viscosity(0.3)
                        .initialDensity(Games.field("exp(-x/3)"))
                        .terminalCoupling(Couplings.local("b*m"))
                        .aggregate(Aggregate.integral("flow", f("v")))
                        .aggregate(Aggregate.zero("price", f("flow - 0.3*a")))
                        .generalHamiltonian(Hamiltonians.control(Map.of("v", List.of()), "b*v^2 + v^4 + price*v", "v"));
        };
        return game.parameter("a", 0.8).parameter("b", 1.2).cost(Games.field("1 + 0.3*sin(x)"));
    }

    /** Exact values at some nodes, of each population and of their total in turn. */
    private static Measurements data(DiscreteMfgSystem system) {
        Layout layout = system.layout();
        double[] m = new HrfSolver().solve(system).state().density();
        int count = layout.populations().size();
        int size = layout.size() / count;
        double[][] points = IntStream.range(0, size)
                .mapToObj(i -> {
                    double x = layout.grid().position(i % layout.grid().size())[0];
                    return layout.isStationary()
                            ? new double[] {x}
                            : new double[] {x, layout.time(i / layout.grid().size())};
                })
                .toArray(double[][]::new);
        IntUnaryOperator whose = i -> i % (count + 1);
        return Measurements.of(
                        points,
                        IntStream.range(0, size)
                                .mapToDouble(i -> IntStream.range(0, count)
                                        .filter(p -> whose.applyAsInt(i) == count || whose.applyAsInt(i) == p)
                                        .mapToDouble(p -> m[p * size + i])
                                        .sum())
                                .toArray())
                .ofPopulations(IntStream.range(0, size)
                        .map(whose)
                        .mapToObj(p ->
                                p == count ? "" : layout.populations().get(p).name())
                        .toList());
    }

    private static InverseProblem problem(String name) {
        DiscreteMfgSystem system = game(name).build();
        return InverseProblem.of(system, new HrfSolver(), data(system))
                .unknown(Unknown.of("a", 0.65).within(0, 5))
                .unknown(Unknown.of("b", 1.4).within(0, 5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"queue", "stream", "kinds", "market"})
    void theGradientIsThatOfCentralDifferences(String name) {
        assertSlope(problem(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"queue", "stream", "kinds", "market"})
    void soIsThatOfTracksWithTheirPassagesAndVelocities(String name) {
        DiscreteMfgSystem system = game(name).build();
        Trajectories tracks =
                Trajectories.in(system, Trajectories.View.of(system.layout().grid(), 0, 10));
        Random random = new Random(5);
        double[] times =
                IntStream.range(0, 50).mapToDouble(frame -> frame / 5.0).toArray();
        for (int person = 0; person < 16; person++) {
            double start = 4 * random.nextDouble();
            double speed = 0.3 + random.nextDouble();
            tracks.add(
                    times,
                    DoubleStream.of(times)
                            .map(t -> start + speed * t + 0.1 * random.nextDouble())
                            .toArray());
        }
        assertSlope(InverseProblem.ofTrajectories(system, new HrfSolver(), tracks)
                .unknown(Unknown.of("a", 0.65).within(0, 5))
                .unknown(Unknown.of("b", 1.4).within(0, 5)));
    }

    private static void assertSlope(InverseProblem problem) {
        LeastSquaresPoint origin = problem.prior(
                        Prior.of(Kernels.matern(2.5)).withLengthScale(2).withMean(0.9))
                .weights(Weights.of(0.05, 20, 1))
                .forwardControl(Control.FORWARD.withTolerance(1e-12))
                .objective()
                .orElseThrow();
        Random random = new Random(3);
        LeastSquaresPoint point = origin.moved(0.02, Seeds.gaussian(random, origin.position().length))
                .orElseThrow();
        double[] direction = Seeds.gaussian(random, origin.position().length);
        DoubleUnaryOperator value = h -> point.moved(h, direction).orElseThrow().value();

        assertThat((value.applyAsDouble(1e-5) - value.applyAsDouble(-1e-5)) / 2e-5)
                .isCloseTo(Vectors.dot(point.gradient(), direction), within(2e-7 * Vectors.norm(point.gradient())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"queue", "stream", "kinds", "market"})
    void exactDataGiveBackTheParametersOfAKnownCost(String name) {
        InverseResult result =
                problem(name).recoverCost(false).uncertainty(true).solve();

        assertThat(result.status()).as(result.reason()).isEqualTo(Status.CONVERGED);
        assertThat(result.estimate().system().parameters().get("a")).isCloseTo(0.8, within(1e-5));
        assertThat(result.estimate().system().parameters().get("b")).isCloseTo(1.2, within(1e-5));
        assertThat(result.uncertainty().orElseThrow().cost()).isEmpty();
    }

    @Test
    void aCapacityAndTheLevelOfTheCostAreRecoveredTogether() {
        DiscreteMfgSystem system = game("queue").build();
        Measurements data = Sampler.anywhere(150, 0.02)
                .density(system, new HrfSolver().solve(system).state(), 4);
        InverseResult result = InverseProblem.of(system, new HrfSolver(), data)
                .prior(Prior.ofAnyKernel().withMean(0.7))
                .unknown(Unknown.of("b", 0.7).within(0, 10))
                .uncertainty(true)
                .solve();

        assertThat(result.status()).as(result.reason()).isEqualTo(Status.CONVERGED);
        double error = result.uncertainty().orElseThrow().parameters().get("b");
        assertThat(error).isLessThan(0.02);
        assertThat(result.estimate().system().parameters().get("b")).isCloseTo(1.2, within(3 * error));
        assertThat(Vectors.mean(result.estimate().system().cost()))
                .isCloseTo(
                        Vectors.mean(system.cost()),
                        within(3 * result.uncertainty().orElseThrow().costMean()));
    }

    @Test
    void aSolverOfTheFirstReleaseIsRefusedByName() {
        DiscreteMfgSystem system = game("queue").build();
        ForwardSolver old = (game, start, control) -> new HrfSolver().solve(game, start, control);
        assertThatThrownBy(() -> InverseProblem.of(system, old, data(system)).solve())
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("exits or entrances");
    }
}
