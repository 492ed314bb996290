package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Unknowns that are fitted beside a cost, from guesses in another valley. */
class FalseMinimumTest {
    /** The steps alone end at 11.5. */
    private static final String PULSE = """
            grid: {points: [24]}
            time: {horizon: 2, steps: 40}
            model:
              parameters: {w: 20}
              viscosity: 0.05
              coupling: [{type: local, formula: 0.2*m + 2*cos(2*pi*x)*sin(w*t)}]
              cost: 0.3*sin(2*pi*x)
              initial-density: 1 + 0.5*cos(2*pi*x)
            inverse:
              density-data: {sample: 200, noise: 0.02}
              unknowns: {w: {guess: 10, min: 1, max: 30}}
              weights: {alpha: 1, beta: 2500}
              prior: {length-scale: 0.2, variance: 0.1}
            """;

    @TempDir
    Path folder;

    private double found(String key) throws IOException {
        return Mfg.summary(folder.resolve("fit")).number("inverse." + key);
    }

    /** The steps alone end far off, where V makes up for the wrong place. */
    @ParameterizedTest
    @CsvSource({
        "terminal-value, 0.8*abs(x - place), 500, 420",
        "terminal-value, 150*(1 - exp(-(x - place)^2/2000)), 280, 420",
        "terminal-value, 150*(1 - exp(-(x - place)^2/2000)), 280, 100",
        "initial-density, 0.05 + exp(-(x - place)^2/1000), 100, 390"
    })
    void aPlaceBesideAFittedCostLeavesItsFalseMinimum(String key, String formula, double truth, double guess)
            throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [60], size: [600], boundary: wall}
                time: {horizon: 300, steps: 15}
                model:
                  parameters: {place: %s}
                  viscosity: 3
                  coupling: [{type: local, formula: 20*m}]
                  cost: 0.3*sin(x/60)
                  initial-density: exp(-(x - 100)^2/1000)
                inverse:
                  density-data: {sample: 200, noise: 5e-5}
                  unknowns: {place: {guess: %s, min: 0, max: 600}}
                  uncertainty: true
                """.formatted(truth, guess));
        Mfg.run(game, folder.resolve("fit"), "model." + key + "=" + formula).exits(0);
        assertThat(found("parameters.place")).isCloseTo(truth, within(3 * found("uncertainty.parameters.place")));
        assertThat(found("uncertainty.parameters.place")).isLessThan(Math.abs(truth - guess));
        assertThat(found("errors.m")).isLessThan(2e-5 * Math.sqrt(600 * 300));
    }

    /** At so weak a coupling a small V fits the density, and the cost data would pass for noise. */
    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void costDataPullAGuessThatIsFarTooLow(int seed) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [20, 12], size: [500, 300], boundary: wall}
                model:
                  parameters: {c: 1}
                  viscosity: 30
                  coupling: [{type: local, formula: c*ln(m)}]
                  cost: 0.8*sin(x/90) + 0.5*cos(y/60 + x/200)
                inverse:
                  density-data: {sample: 150, noise: 1.3e-7}
                  cost-data: {sample: 15, noise: 0.025}
                  unknowns: {c: {guess: 0.001, min: 0}}
                  uncertainty: true
                """);
        Mfg.run(game, folder.resolve("fit"), "seed=" + seed).exits(0);
        assertThat(found("parameters.c")).isCloseTo(1, within(3 * found("uncertainty.parameters.c")));
        assertThat(found("uncertainty.parameters.c")).isLessThan(0.05);
    }

    /** The last step before the walk, whose solves show as a jump in the history. */
    private int stepsToTheFalseMinimum(Path game) throws IOException {
        Mfg.run(game, folder.resolve("fit")).exits(0);
        assertThat(found("parameters.w")).isCloseTo(20, within(0.05));
        double[] solves = Files.readAllLines(folder.resolve("fit/history.csv")).stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.replaceAll(".*,", "")))
                .toArray();
        return IntStream.range(0, solves.length - 1)
                .filter(step -> solves[step + 1] > solves[step] + 20)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void withoutAStepToLeaveItAFalseMinimumIsNamed() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), PULSE);
        assertThat(Mfg.run(
                                game,
                                folder.resolve("cut"),
                                "inverse.optimizer.max-iterations=" + stepsToTheFalseMinimum(game))
                        .exits(1)
                        .out())
                .containsPattern("false minimum.*w = (19\\.9|20\\.0)");
    }

    @Test
    void aStopBeforeTheWalkIsResumed() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), PULSE);
        Path cut = folder.resolve("cut");
        Mfg.stoppedAt("gauss-newton " + stepsToTheFalseMinimum(game) + ":", "run", game, "--out", cut, "--no-report")
                .exits(1);
        Mfg.call("run", game, "--out", cut, "--no-report", "--resume").exits(0);
        assertThat(Mfg.summary(cut).number("inverse.parameters.w")).isCloseTo(20, within(0.05));
    }
}
