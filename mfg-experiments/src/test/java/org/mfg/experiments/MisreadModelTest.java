package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases that are solved rightly, and yet as another game than their author meant. */
class MisreadModelTest {
    /** Its door is full whenever it is open. */
    private static final String PLATFORM = """
            grid: {points: [10, 4], size: [20, 8], boundary: wall}
            time: {horizon: 300, steps: 30}
            model:
              mass: 200
              viscosity: 0.1
              cost: 1
              coupling: [{type: local, formula: 0.2*m}]
              initial-density: 1
              terminal-value: 400
              exits: [{where: y <= 0 and abs(x - 10) < 2 and (%s), capacity: 2}]
            """;

    /** A tenth are poor. */
    private static final String ECONOMY = """
            grid: {points: [60], size: [3], boundary: limit}
            aggregates: {labour: {integral: skill}}
            model:
              mass: 0.5
              discount: 0.05
              hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [0.04*skill + 0.03*x - c], running-cost: -ln(c)}
            populations:
              low: {parameters: {skill: 1}, switch: {high: 0.45}}
              high: {parameters: {skill: 2}, switch: {low: 0.05}}
            """;

    @TempDir
    Path folder;

    private Mfg run(String game, String out, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("game.yaml"), game), folder.resolve(out), settings);
    }

    @ParameterizedTest
    @CsvSource({"60 < t < 90, 20", "60 <= t <= 90, 40", "61 < t < 69 or 180 < t <= 210, 30"})
    void aDoorThatTheStepsOpenForAnotherTimeIsNamed(String when, int open) throws IOException {
        assertThat(run(PLATFORM.formatted(when), "run").exits(0).err())
                .contains("model.exits[0].where is open for a time of " + open + " on");
        assertThat(Mfg.summary(folder.resolve("run")).number("exits.exit1.out")).isCloseTo(2.0 * open, within(1e-6));
    }

    @Test
    void oneThatOpensWithTheStepsIsNot() throws IOException {
        assertThat(run(PLATFORM.formatted("60 < t <= 90"), "run").exits(0).err())
                .doesNotContain("is open for");
        run(PLATFORM.formatted("61 < t < 69"), "never").isRefused("opens only between the time steps");
    }

    @Test
    void aBurstBetweenTheStepsAndAMassWithoutACrowdAreNamed() throws IOException {
        String err = run(
                        PLATFORM.formatted("1"),
                        "run",
                        "model.initial-density=null",
                        "model.entrances=[{where: x < 2, rate: 0.1 + 5*(61 < t < 69)}]")
                .exits(0)
                .err();
        assertThat(err).contains("model.mass has no effect").containsPattern("lets in 30 people.*integral is (69|70)");
    }

    private String transition(String out, String... more) throws IOException {
        return run(
                        ECONOMY,
                        out,
                        Stream.concat(
                                        Stream.of(
                                                "time={horizon: 4, steps: 4}",
                                                "model.initial-density={file: " + folder.resolve("still/fields.npz")
                                                        + "}",
                                                "model.terminal-value={file: " + folder.resolve("still/fields.npz")
                                                        + "}"),
                                        Stream.of(more))
                                .toArray(String[]::new))
                .exits(0)
                .err();
    }

    @Test
    void aTransitionThatLosesItsSharesIsToldHowToKeepThem() throws IOException {
        run(ECONOMY, "still").exits(0);
        assertThat(transition("scaled")).contains("the shares 0.1, 0.9", "makes them 0.5, 0.5", "as-given");
        assertThat(transition("stated", "populations.low.mass=3", "populations.high.mass=27"))
                .isEmpty();
        assertThat(transition("kept", "model.mass=as-given")).isEmpty();
        assertThat(Mfg.summary(folder.resolve("kept")).number("aggregates.labour"))
                .isCloseTo(1.9, within(1e-9));
    }
}
