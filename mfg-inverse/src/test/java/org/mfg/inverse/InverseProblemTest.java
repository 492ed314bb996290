package org.mfg.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.contract.Games;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.OptimizerResult;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.inverse.internal.prior.WaveRoot;
import org.mfg.solvers.hrf.HrfSolver;

class InverseProblemTest {
    private static final Weights WEIGHTS = Weights.of(0.05, 20, 3);
    private static final Prior PRIOR = Prior.of(Kernels.matern(2.5)).withLengthScale(0.3);

    private static DiscreteMfgSystem system(String name) {
        Game game = switch (name) {
            case "stationary" -> Games.stationary();
            case "in time" -> Games.inTime().initialDensity(Games.field("1 + c*cos(2*pi*x)"));
            default -> Games.inChannel();
        };
        return game.parameter("c", 0.5)
                .parameter("nu", 0.2)
                .viscosity(Formula.parse("nu"))
                .coupling(Couplings.local("c*m"))
                .build();
    }

    private static InverseProblem problem(DiscreteMfgSystem system, ForwardSolver solver) {
        State truth = new HrfSolver().solve(system).state();
        return InverseProblem.of(system, solver, Sampler.anywhere(40, 1e-3).density(system, truth, 1))
                .costData(Sampler.anywhere(7, 1e-3).cost(system.layout().grid(), system.cost(), 1))
                .prior(PRIOR)
                .weights(WEIGHTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"stationary", "in time", "channel"})
    void theGradientLeavesARemainderOfSecondOrder(String name) {
        LeastSquaresPoint origin = problem(system(name), new HrfSolver())
                .unknown(Unknown.of("c", 0.4).within(0, 0.9))
                .unknown(Unknown.of("nu", 0.3).within(0, Double.POSITIVE_INFINITY))
                .forwardControl(Control.FORWARD.withTolerance(1e-12))
                .objective()
                .orElseThrow();
        Random random = new Random(3);
        LeastSquaresPoint point = origin.moved(0.1, Seeds.gaussian(random, origin.position().length))
                .orElseThrow();
        double[] direction = Seeds.gaussian(random, origin.position().length);
        DoubleUnaryOperator remainder =
                h -> point.moved(h, direction).orElseThrow().value()
                        - point.value()
                        - h * Vectors.dot(point.gradient(), direction);
        assertThat(remainder.applyAsDouble(1e-3) / remainder.applyAsDouble(1e-4))
                .isBetween(97.0, 103.0);

        double[] other = Seeds.gaussian(random, direction.length);
        assertThat(Vectors.dot(other, point.applyHessian(direction)))
                .isCloseTo(Vectors.dot(direction, point.applyHessian(other)), withinPercentage(0.5));
    }

    @Test
    void heavyFixedWeightsComeToHaveAPreconditionerThatKnowsTheData() {
        DiscreteMfgSystem system = system("channel");
        State truth = new HrfSolver().solve(system).state();
        AtomicReference<LeastSquaresPoint> last = new AtomicReference<>();
        InverseResult result = InverseProblem.of(
                        system, new HrfSolver(), Sampler.anywhere(150, 1e-4).density(system, truth, 1))
                .prior(PRIOR)
                .weights(Weights.of(1, 1e8, 1))
                .solve(
                        (start, control) -> {
                            OptimizerResult reached = new GaussNewton().minimize(start, control);
                            last.set(reached.point());
                            return reached;
                        },
                        Control.INVERSE);
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        LeastSquaresPoint point = last.get();
        double[] direction = Seeds.gaussian(new Random(5), point.position().length);
        double[] product = point.applyHessian(direction);
        // Under the prior alone, this ratio is over ten million.
        assertThat(Vectors.dot(product, point.precondition(product)) / Vectors.dot(product, direction))
                .isBetween(0.3, 30.0);
    }

    @Test
    void refusesTheStateOfASolverThatLies() {
        ForwardSolver liar = (system, start, control) -> {
            ForwardResult rough = new HrfSolver().solve(system, start, control.withTolerance(1e-2));
            return new ForwardResult(rough.state(), Status.CONVERGED, "trust me", 1, 0);
        };
        InverseResult result = problem(system("in time"), liar).solve();
        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.reason()).contains("claimed convergence");
    }

    @Test
    void aFailedForwardSolveOnlyShortensTheStep() {
        AtomicInteger calls = new AtomicInteger();
        ForwardSolver flaky = (system, start, control) -> new HrfSolver()
                .solve(system, start, calls.incrementAndGet() == 2 ? control.withMaxIterations(0) : control);
        InverseResult result = problem(system("stationary"), flaky).solve();
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.estimate().objective())
                .isCloseTo(
                        problem(system("stationary"), new HrfSolver())
                                .solve()
                                .estimate()
                                .objective(),
                        within(1e-6));
    }

    @Test
    void neverReadsTheTrueCostOrParameter() {
        DiscreteMfgSystem system = system("in time");
        Measurements data = Sampler.onNodes(50, 1e-3)
                .density(system, new HrfSolver().solve(system).state(), 2);
        Function<DiscreteMfgSystem, double[]> recover = game -> InverseProblem.of(game, new HrfSolver(), data)
                .unknown(Unknown.of("nu", 0.3))
                .solve()
                .estimate()
                .system()
                .cost();
        DiscreteMfgSystem blind =
                system.withCost(new double[system.cost().length]).withParameters(Map.of("nu", 5.0));
        assertThat(recover.apply(blind)).containsExactly(recover.apply(system), within(1e-5));
    }

    @Test
    void resumesToTheSameMinimum() {
        DiscreteMfgSystem system = system("channel");
        Control tight = Control.INVERSE.withTolerance(1e-10);
        Estimate early = problem(system, new HrfSolver())
                .solve(new GaussNewton(), Control.INVERSE.withMaxIterations(1))
                .estimate();
        Estimate resumed = problem(system, new HrfSolver())
                .resume(early.checkpoint())
                .start(early.solution().state())
                .solve(new GaussNewton(), tight)
                .estimate();
        Estimate whole =
                problem(system, new HrfSolver()).solve(new GaussNewton(), tight).estimate();
        assertThat(resumed.iteration()).isEqualTo(whole.iteration()).isGreaterThan(1);
        assertThat(resumed.system().cost()).containsExactly(whole.system().cost(), within(1e-6));
    }

    /** It kept the iteration, the solves, the weights, the prior's scales, and the cost as waves. */
    @Test
    void resumesACheckpointOfTheFirstReleaseAtItsCost() {
        DiscreteMfgSystem system = system("channel");
        Prior prior = Prior.of(Kernels.matern(1.5))
                .withLengthScale(3)
                .withVariance(0.04)
                .withNugget(1e-6);
        WaveRoot root = new WaveRoot(Optional.of(system.layout().grid()), prior);
        double[] waves = Seeds.gaussian(Seeds.random(1), root.columns());
        double[] stored = Vectors.concat(new double[] {2, 5, 1, 30, 30, 3, 0.04, 1e-6}, waves);
        InverseProblem problem = problem(system, new HrfSolver()).prior(prior);
        assertThat(InverseProblem.gameAt(problem.resume(stored).objective().orElseThrow())
                        .cost())
                .containsExactly(root.times(waves), within(1e-12));
        assertThatThrownBy(problem.resume(Arrays.copyOf(stored, stored.length - 1))::solve)
                .hasMessageContaining("checkpoint: does not fit");
    }
}
