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
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;

/** Under a control each axis has a unit of its own. A game is written with LX and LY for those, and X, Y and M for the pure numbers. */
class UnlikeAxesTest {
    private static final String CROWD = """
            grid: {points: [24, 10], size: [WIDTH, LY], boundary: wall}
            time: {horizon: 3, steps: 12}
            aggregates: {effort: {integral: a + 2*b, guess: 0.2}}
            model:
              viscosity: [0.01*LX^2, 0.03*LY^2]
              hamiltonian:
                type: control
                controls: {a: {min: -1, max: 1}, b: {}}
                velocity: [LX*a, LY*b]
                running-cost: (1 + M)^0.5*a^2/2 + b^2 + 0.2*effort*a
              coupling: [{type: local, formula: 0.5*M}]
              cost: 1 + 0.3*sin(4*X)*Y
              initial-density: 0.05 + exp(-8*(X - 0.5)^2)
              terminal-value: 4
              exits: [{where: X > 1.999 and Y < 0.42, capacity: 0.5}]
            """;

    private static final String SAVERS = """
            grid: {points: [50, 9], size: [WIDTH, LY], boundary: limit}
            model:
              viscosity: [0, 0.02*LY^2]
              discount: 0.05
              hamiltonian:
                type: control
                controls: {c: {min: 1e-9}}
                velocity: [LX*(0.1 + 0.2*Y + 0.03*X - c), 0.3*LY*(0.5 - Y)]
                running-cost: -ln(c)
              coupling: [{type: local, formula: 0.02*M}]
            """;

    private static final String FLOCK = """
            grid: {points: [20, 16], size: [WIDTH, LY], boundary: [periodic, wall]}
            model:
              viscosity: [0, 0.02*LY^2]
              hamiltonian: {type: control, controls: {b: {}}, velocity: [LX*(Y - 0.4), LY*b], running-cost: b^2/2}
              coupling: [{type: local, formula: 0.5*M}]
              cost: sin(pi*X) + (Y - 0.6)^2
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> games() {
        return Stream.of(CROWD, SAVERS, FLOCK)
                .flatMap(game -> Stream.of(Arguments.of(game, 5e4, 1e-2), Arguments.of(game, 1e-3, 1e4)));
    }

    private Path write(String game, double alongX, double alongY) throws IOException {
        return Files.writeString(
                folder.resolve("game.yaml"),
                game.replaceAll("\\bX\\b", "(x/LX)")
                        .replaceAll("\\bY\\b", "(y/LY)")
                        .replaceAll("\\bM\\b", "(LX*LY*m)")
                        .replace("WIDTH", Double.toString(2 * alongX))
                        .replace("LX", Double.toString(alongX))
                        .replace("LY", Double.toString(alongY)));
    }

    private void assertAlike(String field, double factor, double share) throws IOException {
        double[] plain = Mfg.fields(folder.resolve("plain")).get(field).values();
        assertThat(Vectors.times(
                        factor, Mfg.fields(folder.resolve("other")).get(field).values()))
                .as(field)
                .containsExactly(plain, within(share * Vectors.maxAbs(plain)));
    }

    private void assertAsManySteps(String key) throws IOException {
        assertThat(Mfg.summary(folder.resolve("other")).integer(key))
                .isCloseTo(Mfg.summary(folder.resolve("plain")).integer(key), within(2));
    }

    @ParameterizedTest(name = "{index}: {1} by {2}")
    @MethodSource("games")
    void aGameIsSolvedAlike(String game, double alongX, double alongY) throws IOException {
        Mfg.run(write(game, 1, 1), folder.resolve("plain")).exits(0);
        Mfg.run(write(game, alongX, alongY), folder.resolve("other")).exits(0);

        assertAsManySteps("iterations");
        assertAlike("m", alongX * alongY, 1e-7);
        assertAlike("u", 1, 1e-7);
        assertAlike("velocity_x", 1 / alongX, 1e-6);
        assertAlike("velocity_y", 1 / alongY, 1e-6);
    }

    /** An integrand that is zero at rest has a factor of its own, so it is no speed. */
    @ParameterizedTest
    @ValueSource(strings = {"", ", guess: 0.2"})
    void anIntegralOfAControlKeepsItsOwnSize(String guess) throws IOException {
        String game = """
                grid: {points: [30], size: [LX], boundary: wall}
                time: {horizon: 1, steps: 10}
                aggregates: {drift: {integral: a/LX/LY%s}}
                model:
                  mass: LY
                  viscosity: 0.05*LX^2
                  hamiltonian: {type: control, controls: {a: {}}, velocity: [a], running-cost: (a/LX)^2/2 + drift*a/LX}
                  cost: 0.3*sin(4*X) - X
                  initial-density: exp(-8*(X - 0.3)^2)
                """.formatted(guess);
        Mfg.run(write(game, 1, 1), folder.resolve("plain")).exits(0);
        Mfg.run(write(game, 1e6, 1e6), folder.resolve("other")).exits(0);

        assertAsManySteps("iterations");
        assertAlike("aggregate_drift", 1, 1e-7);
        assertAlike("u", 1, 1e-7);
    }

    /** Saving is zero at rest, and has no bound where wealth is a burden. It is what the mean wealth gains in a step. */
    @ParameterizedTest
    @ValueSource(strings = {"-ln(c)", "c^(-2)/2"})
    void anIntegralOfAControlThatCanRunAwayIsSolvedToo(String cost) throws IOException {
        Mfg.run(write("""
                                grid: {points: [60], size: [30], boundary: limit}
                                time: {horizon: 20, steps: 10}
                                aggregates: {saving: {integral: 2 - c}, wealth: {integral: x}}
                                model:
                                  discount: 0.05
                                  initial-density: x < 1
                                  terminal-value: -x
                                  cost: 0.02*saving*x
                                  hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [2 - c], running-cost: 1}
                                """, 1, 1), folder.resolve("plain"), "model.hamiltonian.running-cost=" + cost)
                .exits(0);
        double[] wealth =
                Mfg.fields(folder.resolve("plain")).get("aggregate_wealth").values();
        assertThat(Mfg.summary(folder.resolve("plain")).number("aggregates.saving"))
                .isCloseTo((wealth[9] - wealth[8]) / 2, within(1e-8));
    }

    @Test
    void itsDerivativesAreThoseOfDifferences() throws IOException {
        Mfg.call("check", write(CROWD, 5e4, 1e-2)).exits(0);
    }

    @Test
    void aFitEndsAlike() throws IOException {
        String fit = "inverse={uncertainty: true, density-data: {sample: 80, at: nodes, noise: %s}}";
        Mfg.run(write(FLOCK, 1, 1), folder.resolve("plain"), fit.formatted(0.02))
                .exits(0);
        Mfg.run(write(FLOCK, 1e6, 0.1), folder.resolve("other"), fit.formatted(2e-7))
                .exits(0);

        assertAsManySteps("inverse.iterations");
        assertAlike("V", 1, 1e-3);
        assertAlike("V_std", 1, 1e-3);
    }
}
