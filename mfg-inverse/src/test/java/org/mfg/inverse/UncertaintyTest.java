package org.mfg.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.Kernel;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Field;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.solvers.hrf.HrfSolver;

class UncertaintyTest {
    private static final ForwardSolver HRF = new HrfSolver();

    private static DiscreteMfgSystem game(Field cost) {
        return Game.on(Layout.inTime(Grid.of(Axis.periodic(40)), 1, 20))
                .parameter("nu", 0.1)
                .parameter("c", 1)
                .parameter("idle", 1)
                .viscosity(Formula.parse("nu"))
                .coupling(Couplings.local("c*m"))
                .cost(cost)
                .initialDensity(Games.field("1 + 0.6*sin(2*pi*x)"))
                .build();
    }

    private static InverseProblem problem(DiscreteMfgSystem system, int count, double noise, long seed) {
        Measurements density =
                Sampler.onNodes(count, noise).density(system, HRF.solve(system).state(), seed);
        return InverseProblem.of(system, HRF, density).uncertainty(true);
    }

    private static DiscreteMfgSystem smooth() {
        return game(Games.field("sin(2*pi*x + 0.4) + 0.5*cos(4*pi*x)"));
    }

    @Test
    void theErrorBarsAreThoseOfTheDensePosterior() {
        DiscreteMfgSystem system = smooth();
        Measurements data =
                Sampler.onNodes(300, 1e-2).density(system, HRF.solve(system).state(), 1);
        Kernel kernel = Kernels.matern(1.5);
        InverseResult result = InverseProblem.of(system, HRF, data)
                .prior(Prior.of(kernel).withLengthScale(0.3))
                .weights(Weights.of(2, 1e4, 1))
                .uncertainty(true)
                .solve();
        DiscreteMfgSystem found = result.estimate().system();
        DMatrixRMaj precision = new DMatrixRMaj(40, 40);
        DMatrixRMaj sensitivity = new DMatrixRMaj(300, 40);
        for (int j = 0; j < 40; j++) {
            double[] column = Vectors.plus(readings(found, j, 1e-4), -1, readings(found, j, -1e-4));
            for (int i = 0; i < 300; i++) {
                sensitivity.set(i, j, column[i] / 2e-4);
            }
            for (int i = 0; i < 40; i++) {
                precision.set(i, j, kernel.correlation(Math.abs(Math.sin(Math.PI * (i - j) / 40)) / Math.PI / 0.3) / 2);
            }
        }
        CommonOps_DDRM.invert(precision);
        CommonOps_DDRM.multAddTransA(1e4, sensitivity, sensitivity, precision);
        CommonOps_DDRM.invert(precision);
        double mean = CommonOps_DDRM.elementSum(precision) / 1600;
        Uncertainty bars = result.uncertainty().orElseThrow();
        for (int i = 0; i < 40; i++) {
            double shape = precision.get(i, i) - 2 * Vectors.sum(precision.data, 40 * i, 40 * i + 40) / 40 + mean;
            assertThat(bars.cost()[i]).isCloseTo(Math.sqrt(precision.get(i, i)), withinPercentage(1));
            assertThat(bars.costShape()[i]).isCloseTo(Math.sqrt(shape), withinPercentage(10));
        }
        assertThat(bars.costMean())
                .isCloseTo(Math.sqrt(mean), withinPercentage(1))
                .isGreaterThan(10 * bars.costShape()[0]);
    }

    private static double[] readings(DiscreteMfgSystem system, int node, double change) {
        double[] cost = system.cost();
        cost[node] += change;
        DiscreteMfgSystem changed = system.withCost(cost);
        State state = HRF.solve(changed, State.uniform(system.layout()), Control.FORWARD.withTolerance(1e-12))
                .state();
        return Sampler.onNodes(300, 0).density(changed, state, 1).values();
    }

    @Test
    void findsUnequalNoiseLevels() {
        DiscreteMfgSystem system = smooth();
        Weights weights = problem(system, 400, 2e-3, 1)
                .costData(Sampler.anywhere(300, 5e-2).cost(system.layout().grid(), system.cost(), 1))
                .solve()
                .estimate()
                .weights();
        assertThat(1 / Math.sqrt(weights.beta())).isCloseTo(2e-3, withinPercentage(12));
        assertThat(1 / Math.sqrt(weights.gamma())).isCloseTo(5e-2, withinPercentage(12));
    }

    @Test
    void fewMeasurementsAreNotTakenToBeExact() {
        DiscreteMfgSystem system = game(Games.field("abs(sin(2*pi*x + 0.4))"));
        for (int seed = 8; seed <= 9; seed++) {
            Weights weights = problem(system, 150, 1e-2, seed)
                    .costData(Sampler.onNodes(20, 1e-3).cost(system.layout().grid(), system.cost(), seed))
                    .prior(Prior.of(Kernels.matern(2.5)))
                    .solve()
                    .estimate()
                    .weights();
            assertThat(1 / Math.sqrt(weights.gamma())).isBetween(5e-4, 5e-2);
        }
    }

    @ParameterizedTest
    @CsvSource({"10, 1", "300, 5"})
    void costDataFixALevelFarFromZero(double level, int count) {
        DiscreteMfgSystem system = game(Games.field(level + " + sin(2*pi*x)"));
        Measurements cost = Sampler.anywhere(count, 1e-2).cost(system.layout().grid(), system.cost(), 1);
        Estimate found = problem(system, 150, 1e-3, 1).costData(cost).solve().estimate();
        assertThat(found.system().cost()).containsExactly(system.cost(), within(0.05));
        assertThat(found.fittedCost()).containsExactly(cost.values(), within(0.05));
    }

    @Test
    void ripplesInTheCostAreNotTakenForNoise() {
        DiscreteMfgSystem system = Game.on(Layout.stationary(Grid.of(Axis.periodic(64))))
                .viscosity(0.1)
                .coupling(Couplings.local("m^2"))
                .cost(Games.field("sin(2*pi*x) + 0.3*sin(10*pi*x + 1)"))
                .build();
        for (int seed = 1; seed <= 3; seed++) {
            InverseResult result = problem(system, 20, 1e-2, seed)
                    .costData(Sampler.onNodes(20, 1e-3).cost(system.layout().grid(), system.cost(), seed))
                    .solve();
            assertThat(result.estimate().system().cost()).containsExactly(system.cost(), within(0.1));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.2, 0.5", "0.05, 2", "0.2, 2", "0.05, 0.5"})
    void recoversViscosityAndCouplingFromGuessesOffByTwo(double nu, double c) {
        InverseResult result = problem(smooth(), 300, 1e-3, 1)
                .unknown(Unknown.of("nu", nu).within(0, Double.POSITIVE_INFINITY))
                .unknown(Unknown.of("c", c).within(0, 10))
                .unknown(Unknown.of("idle", 2))
                .solve();
        Map<String, Double> found = result.estimate().system().parameters();
        Map<String, Double> errors = result.uncertainty().orElseThrow().parameters();
        assertThat(found.get("nu")).isCloseTo(0.1, withinPercentage(5)).isCloseTo(0.1, within(4 * errors.get("nu")));
        assertThat(found.get("c")).isCloseTo(1, withinPercentage(5)).isCloseTo(1, within(4 * errors.get("c")));
        assertThat(result.warnings()).singleElement().asString().contains("cannot tell the parameter idle");
    }

    @Test
    void theEvidenceTellsASmoothCostFromOneWithCorners() {
        assertThat(problem(smooth(), 150, 1e-3, 1).solve().estimate().prior().kernel())
                .isEqualTo(Kernels.gaussian());
        assertThat(problem(game(Games.field("abs(sin(2*pi*x + 0.4))")), 400, 1e-4, 1)
                        .solve()
                        .estimate()
                        .prior()
                        .kernel())
                .isIn(Kernels.matern(1.5), Kernels.matern(2.5));
    }

    /** A value with half the noise tells as much as four. */
    @Test
    void eachValueCountsByItsOwnNoise() {
        DiscreteMfgSystem system = smooth();
        Measurements data =
                Sampler.onNodes(30, 1e-2).density(system, HRF.solve(system).state(), 1);
        int[] rows = IntStream.concat(
                        IntStream.range(0, 30), IntStream.range(0, 30).map(i -> i % 10))
                .toArray();
        Measurements repeated = Measurements.of(
                IntStream.of(rows).mapToObj(i -> data.points()[i]).toArray(double[][]::new),
                IntStream.of(rows).mapToDouble(i -> data.values()[i]).toArray());
        InverseResult known = InverseProblem.of(
                        system,
                        HRF,
                        data.withNoise(IntStream.range(0, 30)
                                .mapToDouble(i -> i < 10 ? 0.005 : 0.01)
                                .toArray()))
                .solve();
        InverseResult plain = InverseProblem.of(system, HRF, repeated)
                .prior(known.estimate().prior())
                .weights(Weights.of(1, 1e4, 1))
                .solve();
        assertThat(known.estimate().system().cost())
                .containsExactly(plain.estimate().system().cost(), within(1e-3));
    }

    @Test
    void aCheckpointKeepsTheKernelTheOutliersAndTheUnknowns() {
        DiscreteMfgSystem system = game(Games.field("abs(sin(2*pi*x + 0.4))"));
        Measurements data = Sampler.onNodes(180, 1e-4)
                .density(system, HRF.solve(system).state(), 1)
                .withOutliers();
        data.values()[7] = 40;
        Supplier<InverseProblem> problem = () -> InverseProblem.of(system, HRF, data)
                .unknown(Unknown.of("c", 0.2).within(0, 30));
        Estimate whole = problem.get().solve().estimate();
        Estimate resumed = problem.get()
                .resume(whole.checkpoint())
                .solve(new GaussNewton(), Control.INVERSE.withMaxIterations(0))
                .estimate();
        assertThat(resumed.prior().kernel()).isEqualTo(whole.prior().kernel()).isNotEqualTo(Kernels.gaussian());
        assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(1e-3));
    }

    /** The figures of docs/judging-a-fit.md. Smoothness 0 is the Gaussian kernel, and -1 leaves the choice to the evidence. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sin(2*pi*x + 0.4) + 0.5*cos(4*pi*x) | 0 | 1e-3 | 1e-2
            exp(sin(2*pi*x))                    | 0 | 1e-2 | 1e-3
            exp(sin(2*pi*x))                    | 2.5 | 1e-3 | 5e-2
            abs(sin(pi*(x - 0.31)))^3           | 0 | 1e-3 | 1e-2
            abs(sin(2*pi*x + 0.4))              | 0 | 1e-3 | 1e-2
            abs(sin(2*pi*x + 0.4))              | 1.5 | 1e-3 | 1e-2
            abs(sin(2*pi*x + 0.4))              | 2.5 | 1e-2 | 1e-3
            sin(2*pi*x + 0.4) + 0.5*cos(4*pi*x) | -1 | 1e-3 | 1e-2
            abs(sin(2*pi*x + 0.4))              | -1 | 1e-3 | 1e-2
            2*exp(-(x - 0.4)^2/0.004)           | -1 | 1e-2 | 5e-2
            """)
    void theBandsCoverTheTruth(String cost, double smoothness, double densityNoise, double costNoise) {
        DiscreteMfgSystem system = game(Games.field(cost));
        double[] truth = system.cost();
        int seeds = 40;
        long covered = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            InverseResult result = problem(system, 150, densityNoise, seed)
                    .costData(
                            Sampler.onNodes(20, costNoise).cost(system.layout().grid(), truth, seed))
                    .prior(
                            smoothness < 0
                                    ? Prior.ofAnyKernel()
                                    : Prior.of(smoothness == 0 ? Kernels.gaussian() : Kernels.matern(smoothness)))
                    .solve();
            double[] found = result.estimate().system().cost();
            double[] deviation = result.uncertainty().orElseThrow().cost();
            covered += IntStream.range(0, truth.length)
                    .filter(i -> Math.abs(found[i] - truth[i]) < 1.96 * deviation[i])
                    .count();
        }
        double share = 100.0 * covered / (seeds * truth.length);
        System.out.printf(Locale.ROOT, "coverage %.1f%% of %s, smoothness %s%n", share, cost, smoothness);
        assertThat(share).isBetween(90.0, 99.0);
    }
}
