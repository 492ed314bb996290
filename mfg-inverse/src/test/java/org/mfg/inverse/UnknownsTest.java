package org.mfg.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Status;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.solvers.hrf.HrfSolver;

/** A viscosity and a coupling that are fitted beside the cost, from counts too few to leave the prior without a say. */
class UnknownsTest {
    private static final double NU = 0.08;
    private static final ForwardSolver HRF = new HrfSolver();
    private static final DiscreteMfgSystem GAME = Game.on(Layout.inTime(Grid.of(Axis.walled(30)), 1, 8))
            .parameter("nu", NU)
            .parameter("c", 0.7)
            .viscosity(Formula.parse("nu"))
            .coupling(Couplings.local("c*m"))
            .cost(Games.field("sin(5*x + 0.4) + 0.5*cos(11*x)"))
            .initialDensity(Games.field("0.1 + exp(-(x - 0.3)^2/0.03)"))
            .build();

    private static Measurements drawn(double individuals, long seed) {
        return CountsTest.counts(GAME, HRF.solve(GAME).state().density(), individuals, 1, seed);
    }

    private static InverseProblem problem(Measurements counts) {
        return InverseProblem.of(GAME, HRF, counts)
                .unknown(Unknown.of("nu", 0.2).within(0, Double.POSITIVE_INFINITY))
                .unknown(Unknown.of("c", 0.3).within(0, Double.POSITIVE_INFINITY))
                .uncertainty(true);
    }

    private static List<InverseResult> fits(double individuals, int seeds) {
        List<InverseResult> fits = IntStream.range(0, seeds)
                .mapToObj(seed -> problem(drawn(individuals, seed)).solve())
                .toList();
        assertThat(fits).extracting(InverseResult::status).containsOnly(Status.CONVERGED);
        return fits;
    }

    private static double viscosity(InverseResult fit) {
        return fit.estimate().system().parameters().get("nu");
    }

    private static double bias(List<InverseResult> fits) {
        return fits.stream().mapToDouble(UnknownsTest::viscosity).average().orElseThrow() / NU - 1;
    }

    /** Counts at their means, which the same weights, pinned, fit by a joint minimum. */
    @Test
    void theViscosityIsNotShrunkToSpareTheCost() {
        Measurements counts = drawn(5000, 0);
        double[] density = HRF.solve(GAME).state().density();
        Arrays.setAll(counts.values(), i -> Math.rint(5000 * density[i] / 30));
        InverseResult fit = problem(counts).solve();
        InverseResult joint = problem(counts)
                .weights(fit.estimate().weights())
                .prior(fit.estimate().prior())
                .solve();
        assertThat(viscosity(fit)).isCloseTo(NU, within(0.05 * NU));
        assertThat(viscosity(joint)).isLessThan(0.9 * NU);
    }

    @Test
    void fewCountsAreNotExplainedByAHugeViscosity() {
        assertThat(fits(100, 6)).allSatisfy(fit -> assertThat(viscosity(fit)).isLessThan(5 * NU));
    }

    @Test
    void aResumedFitKeepsTheEvidencesTerm() {
        List<Estimate> seen = new ArrayList<>();
        problem(drawn(5000, 1)).onEstimate(seen::add).solve();
        Estimate last = seen.get(seen.size() - 1);
        assertThat(problem(drawn(5000, 1))
                        .resume(last.checkpoint())
                        .objective()
                        .orElseThrow()
                        .value())
                .isCloseTo(last.objective(), within(1e-6));
    }

    @Test
    void aCheckpointWithoutThatTermIsResumedWhereItStood() {
        InverseResult whole = problem(drawn(5000, 1)).solve();
        double[] numbers = whole.estimate().checkpoint();
        double[] earlier = IntStream.range(0, numbers.length)
                .filter(i -> !List.of(13, 14, 15, 19, 20, 24, 25).contains(i))
                .mapToDouble(i -> i == 0 ? -2 : numbers[i])
                .toArray();
        DiscreteMfgSystem resumed = InverseProblem.gameAt(
                problem(drawn(5000, 1)).resume(earlier).objective().orElseThrow());
        assertThat(resumed.parameters().get("nu")).isCloseTo(viscosity(whole), within(1e-12));
        assertThat(resumed.cost()).containsExactly(whole.estimate().system().cost(), within(1e-12));
    }

    /** They lack the prior's aspect, then its mean too, and then all word of outliers. */
    @ParameterizedTest
    @CsvSource({"-5, 15", "-4, 14", "-3, 13"})
    void aShorterCheckpointIsResumedAlike(int version, int firstMissing) {
        double[] numbers = problem(drawn(5000, 1)).solve().estimate().checkpoint();
        double[] earlier = IntStream.range(0, numbers.length)
                .filter(i -> i < firstMissing || i > 15)
                .mapToDouble(i -> i == 0 ? version : numbers[i])
                .toArray();
        assertThat(viscosity(problem(drawn(5000, 1)).resume(earlier).solve()))
                .isCloseTo(viscosity(problem(drawn(5000, 1)).resume(numbers).solve()), within(1e-4 * NU));
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"100, 0.8", "500, 0.9", "5000, 0.9"})
    void theBarsHoldTheTruth(double individuals, double leastOfCost) {
        List<InverseResult> fits = fits(individuals, 40);
        long held = fits.stream()
                .filter(fit -> Math.abs(viscosity(fit) - NU)
                        < 1.96 * fit.uncertainty().orElseThrow().parameters().get("nu"))
                .count();
        double ofCost =
                fits.stream().mapToDouble(UnknownsTest::coverage).average().orElseThrow();
        System.out.printf(
                "%.0f individuals: viscosity off by %.2f, held in %d of 40; cost in %.3f%n",
                individuals, bias(fits), held, ofCost);
        assertThat(held).isGreaterThanOrEqualTo(35);
        assertThat(ofCost).isGreaterThan(leastOfCost);
    }

    private static double coverage(InverseResult fit) {
        double[] error = Vectors.plus(fit.estimate().system().cost(), -1, GAME.cost());
        Vectors.removeMean(error, 0, error.length);
        double[] deviation = fit.uncertainty().orElseThrow().costShape();
        return IntStream.range(0, error.length)
                        .filter(i -> Math.abs(error[i]) < 1.96 * deviation[i])
                        .count()
                / (double) error.length;
    }
}
