package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;

/** Surveys of wealth whose likelihood is far from a parabola in the unknowns. */
class ProfileTest {
    private static final String BORROWERS = """
            grid: {points: [100], origin: [-15000], size: [200000], boundary: limit}
            model:
              parameters: {gamma: 2, rho: 0.05, premium: 0.06}
              discount: rho
              mass: 0.5
              hamiltonian:
                type: control
                controls: {c: {min: 1e-6}}
                velocity: ["income + 0.02*x + premium*min(x, 0) - c"]
                running-cost: c^(1 - gamma)/(gamma - 1)
            populations:
              low: {parameters: {income: 20000}, switch: {high: 0.8}}
              high: {parameters: {income: 50000}, switch: {low: 0.3}}
            """;

    private static final String HUGGETT = """
            grid: {points: [80], origin: [-15000], size: [120000], boundary: limit}
            aggregates: {bonds: {integral: x}, rate: {zero: bonds, guess: 0.02}}
            model:
              parameters: {rho: 0.05, up: 0.8, down: 0.3}
              discount: rho
              mass: 0.5
              hamiltonian: {type: control, controls: {c: {min: 1e-6}}, velocity: [income + rate*x - c], running-cost: 1/c}
            populations:
              low: {parameters: {income: 20000}, switch: {high: up}}
              high: {parameters: {income: 50000}, switch: {low: down}}
            """;

    @TempDir
    Path folder;

    private Mfg fit(String economy, int seed, boolean labelled, String moreRows, String unknowns) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), economy);
        Mfg.run(game, folder.resolve("truth")).exits(0);
        Files.writeString(
                folder.resolve("survey.csv"),
                SurveyTest.survey(Mfg.fields(folder.resolve("truth")), seed, labelled) + moreRows);
        return Mfg.run(
                        game,
                        folder.resolve("fit"),
                        "inverse={recover-cost: false, density-data: {file: survey.csv, kind: positions}, unknowns: "
                                + unknowns + "}")
                .exits(0);
    }

    private double found(String key) throws IOException {
        return Mfg.summary(folder.resolve("fit")).number("inverse." + key);
    }

    /** Over 30 surveys gamma scatters by 0.37. All but the first of these end where the curvature alone gives a hundredth of that. */
    @ParameterizedTest
    @CsvSource({"6, false", "1, true", "7, true", "15, true"})
    void aMinimumOnACuspHasFairErrors(int seed, boolean cusp) throws IOException {
        Mfg run = fit(
                BORROWERS,
                seed,
                false,
                "",
                "{premium: {guess: 0.1, min: 0}, rho: {guess: 0.1, min: 0}, gamma: {guess: 3, min: 1.01}}");
        assertThat(run.err().contains("fit nearly as well")).isEqualTo(cusp);
        assertThat(found("uncertainty.parameters.gamma")).isBetween(0.25, 0.6);
        assertThat(found("parameters.rho")).isCloseTo(0.05, within(2 * found("uncertainty.parameters.rho")));
        double[] draws =
                Mfg.fields(folder.resolve("fit")).get("draws_parameter_gamma").values();
        Vectors.removeMean(draws, 0, draws.length);
        assertThat(Vectors.rms(draws)).isBetween(0.15, 0.7);
        // No step is then left for a new start, but the errors are still checked.
        Mfg.run(
                folder.resolve("fit/case.yaml"),
                folder.resolve("last"),
                "inverse.optimizer.max-iterations=" + (int) found("iterations"));
        assertThat(Mfg.summary(folder.resolve("last")).number("inverse.uncertainty.parameters.gamma"))
                .isBetween(0.25, 0.6);
    }

    /** From these guesses the steps alone end at a discount near 0.5. */
    @ParameterizedTest
    @ValueSource(ints = {0, 3, 8})
    void aLowerValleyIsFound(int seed) throws IOException {
        fit(
                HUGGETT,
                seed,
                true,
                "",
                "{rho: {guess: 0.08, min: 0.01}, up: {guess: 0.5, min: 0}, down: {guess: 0.5, min: 0}}");
        assertThat(found("parameters.rho")).isCloseTo(0.05, within(0.05));
        assertThat(found("parameters.up")).isCloseTo(0.8, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 25})
    void aRichTailThatTheModelLacksIsNamed(int rich) throws IOException {
        String rows = IntStream.range(0, rich)
                .mapToObj(i -> "\n" + (62_000 + 1600 * i))
                .collect(Collectors.joining());
        assertThat(fit(HUGGETT, 0, false, rows, "{up: {guess: 0.5, min: 0}}")
                        .err()
                        .contains("individuals are where the fit has at most 1"))
                .isEqualTo(rich > 2);
    }

    /** Every whole number added to the phase fits as well. */
    @Test
    void aWalkStaysWithinAPeriod() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [50]}
                model:
                  parameters: {phase: 0.2}
                  viscosity: 0.3
                  cost: sin(2*pi*(x - phase)) + 0.3*cos(4*pi*x)
                  coupling: [{type: local, formula: m}]
                inverse: {recover-cost: false, density-data: {sample: 20, noise: 0.4}, unknowns: {phase: {guess: 0.1}}}
                seed: 5
                """);
        Mfg.run(game, folder.resolve("fit")).exits(0);
        assertThat(found("uncertainty.parameters.phase")).isBetween(Math.abs(found("parameters.phase") - 0.2) / 2, 0.3);
    }

    @Test
    void aGuessAtWhichTheModelIsInvalidIsBlamed() throws IOException {
        Mfg.run(
                        Files.writeString(folder.resolve("game.yaml"), BORROWERS),
                        folder.resolve("fit"),
                        "inverse={recover-cost: false, density-data: {sample: 50}, unknowns: {gamma: {guess: 1}}}")
                .isRefused("inverse.unknowns.gamma.guess: makes the model invalid", "running-cost");
    }
}
