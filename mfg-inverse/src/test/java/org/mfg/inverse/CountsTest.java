package org.mfg.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Control;
import org.mfg.core.DescentLoop;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.Layout;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.Status;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.solvers.hrf.HrfSolver;

/** The Poisson likelihood, on crowds drawn from known games. */
class CountsTest {
    private static final ForwardSolver HRF = new HrfSolver();

    private static DiscreteMfgSystem game(String kind, String cost) {
        Game game = switch (kind) {
            case "field" ->
                Game.on(Layout.stationary(Grid.of(Axis.walled(18), Axis.walled(14))))
                        .viscosity(0.05)
                        .coupling(Couplings.local("ln(m)"));
            case "ring" ->
                Game.on(Layout.stationary(Grid.of(Axis.periodic(100))))
                        .viscosity(0.05)
                        .coupling(Couplings.local("ln(m)"));
            default ->
                Game.on(Layout.inTime(Grid.of(Axis.periodic(40)), 1, 20))
                        .viscosity(0.1)
                        .coupling(Couplings.local("m"))
                        .initialDensity(Games.field("1 + 0.6*sin(2*pi*x)"));
        };
        return game.cost(Games.field(cost)).build();
    }

    /** Every cell at every time; the individuals come in groups of {@code group}. */
    static Measurements counts(DiscreteMfgSystem game, double[] density, double individuals, int group, long seed) {
        Layout layout = game.layout();
        int n = layout.grid().size();
        Random random = Seeds.random(seed);
        double[][] points = new double[layout.size()][];
        double[] counts = new double[points.length];
        double[] volumes = new double[points.length];
        for (int i = 0; i < points.length; i++) {
            points[i] = Vectors.concat(
                    layout.grid().position(i % n),
                    layout.isStationary() ? new double[0] : new double[] {layout.time(i / n)});
            volumes[i] = layout.grid().cellVolume();
            double left = individuals / group * volumes[i] * density[i] + Math.log(random.nextDouble());
            while (left > 0) {
                counts[i] += group;
                left += Math.log(random.nextDouble());
            }
        }
        return Measurements.counts(points, counts, volumes);
    }

    private static InverseProblem problem(double individuals, int group) {
        DiscreteMfgSystem game = game("in time", "sin(2*pi*x + 0.4) + 0.5*cos(4*pi*x)");
        return InverseProblem.of(game, HRF, counts(game, HRF.solve(game).state().density(), individuals, group, 1));
    }

    private static InverseProblem fixed() {
        return problem(30, 1)
                .prior(Prior.of(Kernels.matern(2.5)).withLengthScale(0.3))
                .weights(Weights.of(1, 1, 1));
    }

    @Test
    void theGradientAgreesWithDifferences() {
        LeastSquaresPoint origin = fixed().forwardControl(Control.FORWARD.withTolerance(1e-12))
                .objective()
                .orElseThrow();
        Random random = Seeds.random(3);
        LeastSquaresPoint point = origin.moved(0.3, Seeds.gaussian(random, origin.position().length))
                .orElseThrow();
        double[] direction = Seeds.gaussian(random, origin.position().length);
        DoubleUnaryOperator value = h -> point.moved(h, direction).orElseThrow().value();
        assertThat(Vectors.dot(point.gradient(), direction))
                .isCloseTo((value.applyAsDouble(1e-5) - value.applyAsDouble(-1e-5)) / 2e-5, withinPercentage(1e-3));
        double[] other = Seeds.gaussian(random, direction.length);
        assertThat(Vectors.dot(other, point.applyHessian(direction)))
                .isCloseTo(Vectors.dot(direction, point.applyHessian(other)), withinPercentage(0.5));
    }

    @Test
    void everyOptimizerFindsTheSameMinimum() {
        InverseOptimizer plain = (start, control) ->
                DescentLoop.run(start, control, point -> Vectors.times(-1, point.precondition(point.gradient())));
        Control tight = Control.INVERSE.withTolerance(1e-9);
        double[] expected =
                fixed().solve(new GaussNewton(), tight).estimate().system().cost();
        for (InverseOptimizer optimizer : List.of(new Lbfgs(), new GradientDescent(), plain)) {
            InverseResult result = fixed().solve(optimizer, tight);
            assertThat(result.status()).as(result.reason()).isEqualTo(Status.CONVERGED);
            assertThat(result.estimate().system().cost()).containsExactly(expected, within(2e-3));
        }
    }

    @ParameterizedTest
    @CsvSource({"25, 1", "2000, 1", "100, 3", "4000, 8"})
    void findsTheIndividualsAndHowTheyCluster(double individuals, int group) {
        InverseResult result = problem(individuals, group).solve();
        assertThat(result.estimate().individuals().orElseThrow()).isCloseTo(individuals, withinPercentage(12));
        assertThat(1 / result.estimate().weights().beta()).isCloseTo(group, withinPercentage(15));
        assertThat(result.warnings()).hasSize(group > 4 ? 1 : 0);
    }

    @Test
    void aViscosityThatLeansOnThePriorIsNamed() {
        DiscreteMfgSystem game = Game.on(Layout.inTime(Grid.of(Axis.walled(12), Axis.walled(8)), 1, 6))
                .parameter("nu", 0.15)
                .viscosity(Formula.parse("nu"))
                .cost(Games.field("6*exp(-((x - 0.6)^2 + (y - 0.4)^2)/0.05)"))
                .initialDensity(Games.field("1"))
                .build();
        InverseResult result = InverseProblem.of(
                        game, HRF, counts(game, HRF.solve(game).state().density(), 300, 1, 1))
                .unknown(Unknown.of("nu", 0.2).within(0, Double.POSITIVE_INFINITY))
                .solve();
        assertThat(result.estimate().system().parameters().get("nu")).isCloseTo(0.15, withinPercentage(25));
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("parameter nu"));
    }

    @Test
    void aStrayInAVacuumIsNamedAndDoesNotRuleTheFit() {
        DiscreteMfgSystem game = Game.on(Layout.inTime(Grid.of(Axis.walled(30)), 0.2, 5))
                .viscosity(0.002)
                .coupling(Couplings.local("0.1*m"))
                .initialDensity(Games.field("max(0, 0.3 - x)"))
                .build();
        Measurements seen = counts(game, HRF.solve(game).state().density(), 100, 1, 1);
        seen.values()[28] = 3;
        InverseResult result = InverseProblem.of(game, HRF, seen).solve();
        assertThat(result.status()).as(result.reason()).isEqualTo(Status.CONVERGED);
        assertThat(result.warnings()).singleElement().asString().contains("measurement 29");
        assertThat(1 / result.estimate().weights().beta()).isLessThan(2);
    }

    /** Diffusion smooths the crowd's answer to this cost, so that eight individuals do not show it. */
    @ParameterizedTest
    @CsvSource({"8, true", "400, false"})
    void barsThatAreOnlyThePriorsAreNamed(double individuals, boolean named) {
        DiscreteMfgSystem game = game("in time", "3*abs(sin(3*pi*x))");
        double[] density = HRF.solve(game).state().density();
        InverseResult result = InverseProblem.of(game, HRF, counts(game, density, individuals, 1, 1))
                .uncertainty(true)
                .solve();
        double[] error = Vectors.plus(result.estimate().system().cost(), -1, game.cost());
        Vectors.removeMean(error, 0, error.length);
        assertThat(Vectors.rms(error)
                        > 1.5 * Vectors.rms(result.uncertainty().orElseThrow().costShape()))
                .isEqualTo(named);
        assertThat(result.warnings().toString().contains("hardly show the shape"))
                .isEqualTo(named);
    }

    @ParameterizedTest
    @CsvSource({"100, true", "2500, false"})
    void countsWithoutTheirZerosAreNamed(double individuals, boolean named) {
        DiscreteMfgSystem game = game("ring", "sin(2*pi*x + 0.4)");
        Measurements all = counts(game, HRF.solve(game).state().density(), individuals, 1, 1);
        Measurements occupied = all.select(IntStream.range(0, all.values().length)
                .filter(i -> all.values()[i] > 0)
                .toArray());
        assertThat(InverseProblem.of(game, HRF, occupied)
                        .solve()
                        .warnings()
                        .toString()
                        .contains("no count is 0"))
                .isEqualTo(named);
    }

    /** The figures of docs/judging-a-fit.md. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
   field   | sin(2*pi*x)*cos(pi*y) + 0.5*cos(2*pi*y + 1)   | 120
   field   | 3*abs(x - 0.4) + 2*abs(y - 0.55)              | 120
   field   | 2.5*exp(-((x - 0.4)^2 + (y - 0.6)^2)/0.02)    | 120
   ring    | sin(2*pi*x + 0.4) + 0.5*cos(4*pi*x)           | 60
   ring    | 2*abs(sin(2*pi*x + 0.4))                      | 60
   ring    | 3*exp(-(x - 0.4)^2/0.004)                     | 60
   in time | 2*abs(sin(2*pi*x + 0.4))                      | 15
   in time | 3*exp(-(x - 0.4)^2/0.004)                     | 15
   in time | sin(2*pi*x + 0.4) + 0.5*cos(4*pi*x)           | 15
   """)
    void theBandsCoverTheTruthThoughMostCellsAreEmpty(String kind, String cost, double individuals) {
        DiscreteMfgSystem game = game(kind, cost);
        double[] density = HRF.solve(game).state().density();
        int seeds = 40;
        long covered = 0;
        long empty = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            Measurements seen = counts(game, density, individuals, 1, seed);
            empty += DoubleStream.of(seen.values()).filter(count -> count == 0).count();
            InverseResult result =
                    InverseProblem.of(game, HRF, seen).uncertainty(true).solve();
            double[] error = Vectors.plus(result.estimate().system().cost(), -1, game.cost());
            Vectors.removeMean(error, 0, error.length);
            double[] deviation = result.uncertainty().orElseThrow().costShape();
            covered += IntStream.range(0, error.length)
                    .filter(i -> Math.abs(error[i]) < 1.96 * deviation[i])
                    .count();
        }
        double share = 100.0 * covered / (seeds * game.cost().length);
        System.out.printf(Locale.ROOT, "coverage %.1f%% of %s, %s%n", share, cost, kind);
        assertThat(empty).isGreaterThan(seeds * (long) density.length / 2);
        assertThat(share).isBetween(90.0, 99.0);
    }
}
