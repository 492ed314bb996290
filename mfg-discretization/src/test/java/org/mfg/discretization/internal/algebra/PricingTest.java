package org.mfg.discretization.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of a method, on a worker that only pretends to solve. */
class PricingTest {
    private static final double UNAFFORDABLE = 1e12;

    private final Map<Pricing.Method, Double> digitsAnIteration = new HashMap<>();
    private final Map<Pricing.Method, Integer> used = new HashMap<>();
    private int factorizations;

    private Pricing.Method add(Pricing pricing, double promised, double actual) {
        Pricing.Method method = pricing.add("promising " + promised, 1, Pricing.SHORT_TRIAL, 1 / promised);
        digitsAnIteration.put(method, actual);
        return method;
    }

    private boolean solve(Pricing pricing, boolean avoidable) {
        return solve(pricing, pricing.account(avoidable, Set.of()));
    }

    private boolean solve(Pricing pricing, Pricing.Account account) {
        return account.solve(1, 1e-6, new Pricing.Worker() {
            private double residual = 1;

            @Override
            public Gmres.Outcome iterate(Pricing.Method method, Gmres.Budget budget) {
                double gain = digitsAnIteration.get(method);
                int count = 0;
                while (residual > budget.target()
                        && count < budget.most()
                        && (count < budget.least() || 1 / gain <= budget.pace())) {
                    residual *= Math.pow(10, -gain);
                    count++;
                }
                used.merge(method, count, Integer::sum);
                return new Gmres.Outcome(residual, count * gain, count);
            }

            @Override
            public void factor() {
                factorizations++;
                digitsAnIteration.put(pricing.addFactors(2), 8.0);
            }
        });
    }

    @Test
    void aMethodThatBreaksItsPromiseGetsOneTrialAndIsThenPassedOver() {
        Pricing pricing = new Pricing(1, UNAFFORDABLE, 20);
        Pricing.Method boastful = add(pricing, 1, 0.01);
        Pricing.Method steady = add(pricing, 0.2, 0.25);
        assertThat(solve(pricing, false)).isTrue();
        assertThat(solve(pricing, false)).isTrue();
        assertThat(used.get(boastful)).isEqualTo(Pricing.SHORT_TRIAL);
        assertThat(used.get(steady)).isBetween(47, 49);
        assertThat(factorizations).isZero();
    }

    @Test
    void aMethodThatLostOnACoarserGridGetsNoTrial() {
        Pricing coarse = new Pricing(1, UNAFFORDABLE, 20);
        add(coarse, 1, 0.01);
        add(coarse, 0.2, 0.25);
        assertThat(solve(coarse, false)).isTrue();
        Pricing fine = new Pricing(1, UNAFFORDABLE, 20);
        add(fine, 0.2, 0.25);
        Pricing.Method boastful = add(fine, 1, 0.01);
        fine.learnFrom(coarse);
        assertThat(solve(fine, false)).isTrue();
        assertThat(used).doesNotContainKey(boastful);
    }

    @Test
    void aMethodThatIsUnfitForOneMatrixWaitsForTheNext() {
        Pricing pricing = new Pricing(1, UNAFFORDABLE, 20);
        Pricing.Method fast = add(pricing, 1, 1);
        Pricing.Method slow = add(pricing, 0.2, 0.25);
        assertThat(pricing.account(false, Set.of(fast)).cheapest(6)).contains(slow);
        assertThat(pricing.account(false, Set.of()).cheapest(6)).contains(fast);
    }

    @Test
    void factorsStepInWhenIteratingIsDearerAndServeTheNextMatrix() {
        Pricing pricing = new Pricing(1, 100, 20);
        Pricing.Method slow = add(pricing, 1, 0.01);
        assertThat(solve(pricing, false)).isTrue();
        assertThat(solve(pricing, false)).isTrue();
        assertThat(factorizations).isOne();
        assertThat(used.get(slow)).isEqualTo(Pricing.SHORT_TRIAL);
    }

    @ParameterizedTest
    @CsvSource({"20, 0", "100, 1"})
    void aLongBasisMakesIteratingDearer(int cycle, int factored) {
        Pricing pricing = new Pricing(1, 400, cycle);
        add(pricing, 1, 0.02);
        assertThat(solve(pricing, false)).isTrue();
        assertThat(factorizations).isEqualTo(factored);
    }

    @Test
    void aHopelessSolveEndsWithinItsBudget() {
        Pricing pricing = new Pricing(1, UNAFFORDABLE, 20);
        Pricing.Method slow = add(pricing, 1, 1e-3);
        assertThat(solve(pricing, false)).isFalse();
        assertThat(used.get(slow)).isEqualTo(1200);
    }

    @Test
    void anAvoidableSolveIsGivenUpUntilThatHasCostAsMuchAsTheFactors() {
        Pricing pricing = new Pricing(1, 3000, 20);
        add(pricing, 1, 0.005);
        int failures = 0;
        while (failures < 100 && !solve(pricing, true)) {
            failures++;
        }
        assertThat(failures).as("360 iterations each").isEqualTo(9);
    }

    @Test
    void aMatrixWhoseFactorsWereReplacedIsFactoredAgain() {
        Pricing pricing = new Pricing(1, 100, 20);
        Pricing.Account first = pricing.account(false, Set.of());
        for (Pricing.Account account : List.of(first, pricing.account(false, Set.of()), first)) {
            digitsAnIteration.replaceAll((method, gain) -> 1e-9);
            assertThat(solve(pricing, account)).isTrue();
        }
        assertThat(factorizations).isEqualTo(3);
    }

    @Test
    void aMethodThatFailedOnOneMatrixComesBackAfterAFewDearFactors() {
        Pricing pricing = new Pricing(1, 1000, 20);
        Pricing.Method method = add(pricing, 1, 1e-4);
        assertThat(solve(pricing, false)).isTrue();
        for (int matrix = 0; matrix < 10; matrix++) {
            digitsAnIteration.replaceAll((own, gain) -> own.equals(method) ? 1 : 1e-9);
            assertThat(solve(pricing, false)).isTrue();
        }
        assertThat(factorizations).isLessThan(3);
    }
}
