package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.State;
import org.mfg.experiments.internal.yaml.Settings;

/** Named constants, and unknowns whose guess says little about their scale. */
class ParametersTest {
    @TempDir
    Path folder;

    /** A crowd in a street of 120 m, drawn to a place in it. */
    private Path street(int origin) throws IOException {
        return Files.writeString(folder.resolve("street.yaml"), """
                grid: {points: [40], origin: [%1$d], size: [120], boundary: wall}
                time: {horizon: 600, steps: 20}
                model:
                  parameters: {home: %2$d, goal: %3$d, people: 300}
                  mass: people
                  viscosity: 0.8
                  cost: -0.01*exp(-(x - goal)^2/225)
                  initial-density: 0.05 + exp(-(x - home)^2/400)
                inverse:
                  recover-cost: false
                  density-data: {sample: 200, noise: 0.05}
                """.formatted(origin, origin + 30, origin + 80));
    }

    @ParameterizedTest
    @CsvSource({"0, gauss-newton", "1000, gauss-newton", "4510000, gauss-newton", "-583000, lbfgs"})
    void aPlaceIsFoundWhereverTheOriginIs(int origin, String optimizer) throws IOException {
        Mfg run = Mfg.run(
                street(origin),
                folder.resolve("run"),
                "inverse.optimizer.type=" + optimizer,
                "inverse.unknowns={home: {guess: " + (origin + 38) + "}, goal: {guess: " + (origin + 65) + "}}");

        assertThat(run.exits(0).err()).isEmpty();
        Settings found = Mfg.summary(folder.resolve("run")).section("inverse.parameters");
        assertThat(found.number("home") - origin).isCloseTo(30, within(0.3));
        assertThat(found.number("goal") - origin).isCloseTo(80, within(0.3));
    }

    /** A step of 1e-5 of these origins leaps over the well, and meets only its faint tails. */
    @ParameterizedTest
    @ValueSource(ints = {0, 30_000, 4_000_000, 5_334_000, 6_200_000, 9_000_000})
    void theSlopeInAPlaceIsRightWhereverTheOriginIs(int origin) throws IOException {
        DiscreteMfgSystem game = Mfg.load(Files.writeString(
                        street(origin),
                        "  unknowns: {goal: {guess: " + (origin + 80) + "}}\n",
                        StandardOpenOption.APPEND))
                .system();
        State state = game.start();
        double[] slope = game.linearize(state).parameterDerivative("goal");
        double[] exact = new double[40];
        Arrays.setAll(exact, i -> {
            double offset = 3 * (i + 0.5) - 80;
            return -0.02 * offset / 225 * Math.exp(-offset * offset / 225);
        });
        assertThat(Arrays.copyOf(slope, exact.length)).containsExactly(exact, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.001})
    void aMassGuessedFarTooLowTakesFewSteps(double guess) throws IOException {
        Mfg.run(
                        street(0),
                        folder.resolve("run"),
                        "inverse.recover-cost=true",
                        "inverse.unknowns={people: {guess: " + guess + ", min: 0}}")
                .exits(0);

        Settings found = Mfg.summary(folder.resolve("run")).section("inverse");
        assertThat(found.number("parameters.people")).isCloseTo(300, within(3.0));
        assertThat(found.integer("iterations")).isLessThan(20);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void theStatedValueOfAnUnknownMassChangesNothing(int guess) throws IOException {

        Files.writeString(
                folder.resolve("seen.csv"),
                "t,x,value\n0,31,6.1\n0,50,2.6\n300,80,5\n300,60,2.2\n600,82,7\n600,20,0.6\n");
        List<Settings> fits = new ArrayList<>();
        for (int stated : new int[] {1, 7}) {
            Path out = folder.resolve("run" + stated);
            Mfg.run(
                            street(0),
                            out,
                            "model.parameters.people=" + stated,
                            "model.coupling=[{type: local, formula: 1e-4*m}]",
                            "inverse.recover-cost=true",
                            "inverse.density-data={file: seen.csv, noise: 0.3}",
                            "inverse.unknowns={people: {guess: " + guess + ", min: 0}}")
                    .exits(0);
            fits.add(Mfg.summary(out).section("inverse"));
        }

        assertThat(fits.get(0).integer("forward-solves")).isEqualTo(fits.get(1).integer("forward-solves"));
        assertThat(fits.get(0).number("parameters.people"))
                .isCloseTo(fits.get(1).number("parameters.people"), within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"0.01*(x > goal), true", "0.01*(x > goal)*(x - goal), false", "'max(x, goal)/1e4', false"})
    void anUnknownWithoutASlopeIsNamed(String cost, boolean named) throws IOException {
        Mfg check = Mfg.call(
                "check", street(0), "--set", "model.cost=" + cost, "--set", "inverse.unknowns={goal: {guess: 70}}");

        assertThat(check.exits(0).err().contains("inverse.unknowns.goal: it stands only in conditions"))
                .isEqualTo(named);
    }

    @Test
    void checkShowsAMapsDigitsAndNoValueForAnUnknown() throws IOException {
        Mfg check = Mfg.call("check", street(4_510_007), "--set", "inverse.unknowns={goal: {guess: 4510070}}");

        assertThat(check.exits(0).out()).contains("x from 4510007 to 4510127", "goal = unknown");
    }

    @Test
    void aMistypedParameterIsNamed() throws IOException {
        assertThat(Mfg.forward(street(0), folder.resolve("run"), "model.parameters.Goal=70")
                        .exits(0)
                        .err())
                .containsOnlyOnce("warning")
                .contains("model.parameters.Goal is used by no formula");
    }

    @Test
    void soIsOneOfAPopulation() throws IOException {
        assertThat(Mfg.forward(
                                Mfg.example("models/huggett"),
                                folder.resolve("run"),
                                "populations.low.parameters.incme=0.15")
                        .exits(0)
                        .err())
                .containsOnlyOnce("used by no formula")
                .contains("populations.low.parameters.incme is used by no formula");
    }

    @ParameterizedTest
    @CsvSource({
        "model.parameters.income=0.3, populations.low.parameters.income",
        "model.switch={}, populations.low.switch"
    })
    void aSettingThatEveryPopulationReplacesIsNamed(String setting, String remedy) throws IOException {
        assertThat(Mfg.call("check", Mfg.example("models/huggett"), "--set", setting)
                        .exits(0)
                        .err())
                .contains("changes nothing", remedy);
    }
}
