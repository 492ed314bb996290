package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each mistake in a game with doors, populations or markets is told. */
class BadModelTest {
    @TempDir
    Path folder;

    static Stream<Arguments> mistakes() {
        String cost = "model.hamiltonian.running-cost=";
        return Stream.of(
                mistake("evacuation", "model.exits[1].where=x > 25", "model.exits[1].where", "'north' touches no face"),
                mistake("evacuation", "model.exits[1].where=LINESTRING (3 3, 4 4)", "touches no face", "along a wall"),
                mistake("evacuation", "model.scheme=centered", "model.scheme", "godunov"),
                mistake("evacuation", "model.exits[0].capacity=0", "capacity", "must be positive"),
                mistake("queue", "model.entrances[0].where=x < 0.001", "model.entrances[0].where", "covers no node"),
                mistake("queue", "model.exits=[]", "fills for ever"),
                mistake("queue", "model.exits[0].capacity=0.5", "fills for ever", "0.5"),
                mistake("queue", "model.entrances=[]", "no one in it"),
                mistake(
                        "counterflow",
                        "populations.east.coupling[0].formula=m_north",
                        "populations.east.coupling[0].formula",
                        "unknown population 'north'"),
                mistake(
                        "huggett",
                        "populations.low.switch={rich: 1}",
                        "populations.low.switch.rich",
                        "unknown population"),
                mistake("huggett", cost + "ln(c)", "running-cost", "not convex"),
                mistake("huggett", cost + "1/c + 5*(c < 0.12)", "running-cost", "not convex"),
                mistake("huggett", cost + "min(1/c, 7 + 0.1/c)", "running-cost", "not convex"),
                mistake("huggett", cost + "-c", "running-cost", "no best value"),
                mistake("huggett", "model.hamiltonian.velocity=[income + rate*x - c^2]", "velocity[0]", "affine"),
                mistake(
                        "huggett",
                        "model.hamiltonian.velocity=[income - c]",
                        "aggregates.rate.zero",
                        "no price clears"),
                mistake(
                        "aiyagari",
                        "aggregates.capital={formula: 2*wage}",
                        "in a circle",
                        "capital -> wage -> capital"),
                mistake("transition", "grid.size=[4]", "initial-density.file", "other x"),
                mistake("transition", "model.terminal-value.array=w", "no array 'w'", "u_low"),
                mistake(
                        "huggett",
                        "inverse={density-data: {sample: 9}, recover-cost: false}",
                        "nothing is left to fit"),
                mistake(
                        "huggett",
                        "inverse={density-data: {sample: 9}, recover-cost: false, unknowns: {income: {guess: 1}}}",
                        "income_low, income_high"));
    }

    private static Arguments mistake(String model, String setting, String... words) {
        return arguments(model, setting, words);
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeNamesItsCause(String model, String setting, String... words) {
        Mfg.run(Mfg.example("models/" + model), folder.resolve("run"), setting).isRefused(words);
        assertThat(folder.resolve("run")).doesNotExist();
    }

    @Test
    void aCostThatNoPopulationHasIsNotRecovered() {
        Mfg.run(Mfg.example("models/planning"), folder, "model.cost=x*t", "inverse={density-data: {sample: 9}}")
                .isRefused("no population has the cost V");
    }

    @Test
    void aMarketThatNoPriceClearsIsNamed() {
        assertThat(Mfg.run(Mfg.example("models/huggett"), folder, "grid.points=[100]", "aggregates.rate.zero=bonds + 1")
                        .exits(1)
                        .out())
                .contains("no price was found", "aggregates.rate");
    }

    @Test
    void aControlThatRunsAwayIsNoSolution() {
        assertThat(Mfg.run(
                                Mfg.example("models/oil"),
                                folder,
                                "model.hamiltonian.running-cost=-ln(1 + q)",
                                "model.exits[0].value=-50")
                        .exits(1)
                        .out())
                .contains("q has no best value");
    }

    @Test
    void peopleLeftAtTheHorizonBringAWarning() {
        assertThat(Mfg.run(Mfg.example("models/bottleneck"), folder, "time={horizon: 30, steps: 10}")
                        .exits(0)
                        .err())
                .contains("of 75 people are still inside");
        assertThat(Mfg.run(Mfg.example("models/bottleneck"), folder).exits(0).err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "evacuation",
                "bottleneck",
                "counterflow",
                "planning",
                "huggett",
                "oil",
                "systemic-risk",
                "traffic",
                "income"
            })
    void checkFindsTheDerivativesRight(String model) {
        assertThat(Mfg.call("check", Mfg.example("models/" + model)).exits(0).out())
                .contains("Fokker-Planck in u");
    }

    @Test
    void checkPrintsTheWidthThatTheGridGivesADoor() {
        assertThat(Mfg.call("check", Mfg.example("models/evacuation"), "--set", "grid.points=[20, 10]")
                        .exits(0)
                        .out())
                .containsPattern("door east +2 wide");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "counterflow | populations.east.coupling[0].formula=0.5*m + 2*m_west | between east and west",
                "planning | model.coupling[0].formula=r < 0.2 | not monotone along",
                "queue | model={viscosity: 0.3, discount: 1, cost: x, coupling: [{type: local, formula: m}]} | stationary game with a discount"
            })
    void aRunSaysWhenItsEquilibriumMayNotBeTheOnlyOne(String model, String setting, String words) {
        assertThat(Mfg.run(Mfg.example("models/" + model), folder, setting).err())
                .contains(words, "may not be unique");
        assertThat(Mfg.run(Mfg.example("models/" + model), folder).exits(0).err())
                .doesNotContain("unique");
    }

    @Test
    void theFlowSaysWhereItTakesNewtonsSteps() {
        assertThat(Mfg.run(Mfg.example("models/kuramoto"), folder, "solver=hrf")
                        .exits(0)
                        .err())
                .contains("takes the steps of newton");
    }
}
