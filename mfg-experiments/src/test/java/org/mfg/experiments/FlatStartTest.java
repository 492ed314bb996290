package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits whose derivatives mislead at the flat cost from which they start. */
class FlatStartTest {
    @TempDir
    Path folder;

    private double error(String game, String... settings) throws IOException {
        Mfg.run(Files.writeString(folder.resolve("case.yaml"), game), folder.resolve("run"), settings)
                .exits(0);
        return Mfg.summary(folder.resolve("run")).number("inverse.errors.V");
    }

    /** A flat V would be 2.2 off. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3   | inverse.optimizer.type=gauss-newton | seed=1
            2.2 | inverse.optimizer.type=gauss-newton | seed=2
            4   | inverse.optimizer.type=lbfgs        | seed=3
            3   | inverse.weights={beta: 1e7}         | inverse.prior.length-scale=2
            3   | time={horizon: 20, steps: 8}        | model.initial-density=1
            """)
    void aSpeedWithoutASlopeAtRestDoesNotHoldTheFitThere(double exponent, String first, String second)
            throws IOException {
        String game = """
                grid: {points: [32], size: [10]}
                model:
                  viscosity: 1
                  hamiltonian: {exponent: %s}
                  coupling: [{type: local, formula: 10*m}]
                  cost: sin(0.2*pi*x + 0.7)
                inverse: {density-data: {sample: 40, noise: 1e-4}}
                """;
        assertThat(error(game.formatted(exponent), first, second)).isLessThan(0.05);
    }

    /** The coupling has no slope at the uniform density, where the evidence asks for a variance of 1e7. */
    @Test
    void aKinkDoesNotSendThePriorAway() throws IOException {
        String game = """
                grid: {points: [3, 8], size: [2, 1], origin: [-1, -1], boundary: [periodic, wall]}
                model:
                  viscosity: 0.05
                  hamiltonian: {congestion: (0.1 + m)^0.5, shift: [0.5, 0.5]}
                  coupling: [{type: local, formula: "5*max(m - 1, 0)"}]
                  cost: 3*sin(2*pi*(y + 1))
                solver: {type: newton, tolerance: 1e-11}
                start: {random: 6}
                inverse:
                  optimizer: lbfgs
                  prior: {kernel: gaussian, variance: 10}
                  density-data: {sample: 150, noise: 5e-4}
                  cost-data: {sample: 1, noise: 0.05}
                """;
        double errors = 0;
        for (int seed = 1; seed <= 8; seed++) {
            errors += error(game, "seed=" + seed);
            assertThat(Mfg.summary(folder.resolve("run")).number("inverse.prior.variance"))
                    .isLessThan(100);
        }
        assertThat(errors / 8).isLessThan(1);
    }

    /** A control on its bound, a crowd whose rest is barred by rounding, and a game whose own scale of cost is far under the truth's. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {type: control, controls: {a: {min: 0}}, velocity: [a - 0.3*x], running-cost: a^2/2 + 0.05*a} | 0.02 | 0*m | -sqrt(x + 0.1) | true
            {exponent: 1.5} | 0.1  | m   | 0.5*sin(6*x) | true
            {exponent: 1.5} | 0.1  | 0*m | 0.5*sin(6*x) | true
            {type: control, controls: {a: {}}, velocity: [a], running-cost: a^4} | 0.1 | m | 0.5*sin(6*x) | true
            {exponent: 2}   | 0.01 | 0*m | 0.5*sin(6*x) | false
            """)
    void theFitLeavesItsStart(String hamiltonian, double viscosity, String coupling, String cost, boolean inTime)
            throws IOException {
        String game = """
                grid: {points: [48], boundary: wall}
                inverse: {density-data: {sample: 150, noise: 1e-3}}
                model:
                  hamiltonian: %s
                  viscosity: %s
                  coupling: [{type: local, formula: %s}]
                  cost: %s
                """.formatted(hamiltonian, viscosity, coupling, cost);
        error(game + (inTime ? "  initial-density: 1 + 0.3*cos(2*pi*x)\ntime: {horizon: 1, steps: 12}" : ""));
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.errors.m"))
                .isLessThan(1e-3);
    }
}
