package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/** What a formula is at a control or a place that nobody chooses changes no answer. Each game is written with two texts for its $. */
class ProbedScalesTest {
    private static final String EATERS = """
            grid: {points: [40], size: [4], boundary: wall}
            time: {horizon: 10, steps: 12}
            model:
              discount: 0.05
              viscosity: 0.02
              hamiltonian: {type: control, running-cost: 0.5/c^2 + 0.3*c, $}
              coupling: [{type: local, formula: m}]
              initial-density: exp(-4*(x - 2)^2)
              terminal-value: 30*exp(-x/2)
              exits: [{where: x < 0.001, value: 30}]
            """;

    private static final String STEADY = """
            grid: {points: [40], size: [4], boundary: wall}
            aggregates: {eaten: {integral: c, guess: 1}}
            model:
              discount: 0.05
              viscosity: 0.02
              hamiltonian: {type: control, controls: {c: $}, velocity: [-c], running-cost: -ln(c) + 0.3*eaten*c}
              exits: [{where: x < 0.001, value: 30}]
              entrances: [{where: x > 3, rate: 0.1}]
            """;

    private static final String SELLERS = """
            grid: {points: [30], size: [6], boundary: wall}
            time: {horizon: 4, steps: 12}
            aggregates: {output: {integral: q}}
            model:
              viscosity: 0.01
              hamiltonian: {type: control, controls: {q: {min: $}}, velocity: [-q], running-cost: -q*(1 - q - 0.6*output)}
              initial-density: x^2*exp(-2*x)
              exits: [{where: x < 0.001}]
            """;

    private static final String MONOPOLISTS = """
            grid: {points: [30], size: [6], boundary: wall}
            time: {horizon: 4, steps: 12}
            model:
              viscosity: 0.01
              hamiltonian: {type: control, controls: {a: {}}, $}
              initial-density: x^2*exp(-2*x)
              exits: [{where: x < 0.001}]
            """;

    private static final String DRIFTERS = """
            grid: {points: [40], origin: [-2], size: [4], boundary: wall}
            model:
              viscosity: 0.05
              hamiltonian: {type: control, controls: {a: {}}, velocity: [$], running-cost: a^2/2}
              cost: x^2 + 0.3*x
            """;

    private static final String WALKERS = """
            grid: {points: [80], size: [10], boundary: wall}
            time: {horizon: 1, steps: 16}
            model:
              viscosity: 0.02
              coupling: [{type: local, formula: m}]
              initial-density: exp(-4*(x - 3)^2)
              $
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> pairs() {
        String bounded = "controls: {c: {min: 0.01, max: 50}}, velocity: [-c]";
        String sales = "velocity: [-a], running-cost: -a*(2.3 - a)";
        return Stream.of(
                Arguments.of(EATERS, bounded, "controls: {c: {min: 1e-9}}, velocity: [-c]"),
                Arguments.of(EATERS, bounded, "controls: {c: {min: 1e-12}}, velocity: [1e-9 - c]"),
                Arguments.of(STEADY, "{min: 0.01, max: 50}", "{min: 1e-9}"),
                Arguments.of(SELLERS, "0", "1e-9"),
                Arguments.of(MONOPOLISTS, sales, "velocity: [-(1 - a + 1.3)], running-cost: -a*(1 - a + 1.3)"),
                Arguments.of(MONOPOLISTS, sales, sales + " + 1e-9"),
                Arguments.of(DRIFTERS, "a", "a + (0.3 - 0.1 - 0.2)*x"));
    }

    private Map<String, NdArray> solve(String game, String name) throws IOException {
        Mfg.run(Files.writeString(folder.resolve(name + ".yaml"), game), folder.resolve(name))
                .exits(0);
        return Mfg.fields(folder.resolve(name));
    }

    @ParameterizedTest(name = "{index}: {2}")
    @MethodSource("pairs")
    void bothAreSolvedAlike(String game, String plain, String other) throws IOException {
        Map<String, NdArray> expected = solve(game.replace("$", plain), "plain");
        Map<String, NdArray> found = solve(game.replace("$", other), "other");

        for (String field : new String[] {"m", "u"}) {
            double[] values = expected.get(field).values();
            assertThat(found.get(field).values())
                    .as(field)
                    .containsExactly(values, within(1e-7 * Vectors.maxAbs(values)));
        }
        assertThat(Mfg.summary(folder.resolve("other")).integer("iterations")).isLessThan(12);
        assertThat(Files.readAllLines(folder.resolve("other/history.csv")))
                .filteredOn(row -> row.startsWith("0,"))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e10*(x > 9)", "exp(4*(x - 3))", "(x - 3)^8"})
    void aHugeTerminalValueWhereNobodyGoesHidesNoError(String value) throws IOException {
        double[] expected = solve(WALKERS.replace("$", "terminal-value: min(1e5, " + value + ")"), "plain")
                .get("m")
                .values();

        assertThat(solve(WALKERS.replace("$", "terminal-value: " + value), "other")
                        .get("m")
                        .values())
                .containsExactly(expected, within(1e-6 * Vectors.maxAbs(expected)));
    }

    @Test
    void oneThatRoundingCannotSeePastIsNamed() throws IOException {
        Path game = Files.writeString(folder.resolve("steep.yaml"), """
                grid: {points: [100], size: [40], boundary: wall}
                model: {viscosity: 0.3, discount: 0.1, coupling: [{type: local, formula: m}], cost: exp(x)}
                """);

        assertThat(Mfg.run(game, folder.resolve("steep")).exits(1).out()).contains("far larger costs elsewhere");
    }

    /** The cost is 0, but for rounding, at each quarter of the horizon. */
    @Test
    void aCostThatTheProbesMissStillSetsTheScale() throws IOException {
        String game = WALKERS.replace("coupling: [{type: local, formula: m}]", "");
        double[] expected = solve(game.replace("$", "cost: (x - 5)^2*sin(4*pi*t)*(abs(sin(4*pi*t)) > 0.1)"), "plain")
                .get("m")
                .values();

        assertThat(solve(game.replace("$", "cost: (x - 5)^2*sin(4*pi*t)"), "other")
                        .get("m")
                        .values())
                .containsExactly(expected, within(1e-7 * Vectors.maxAbs(expected)));
    }

    /** The crowd rests where m + 5 x is level, so these integrals are noise. */
    @ParameterizedTest
    @ValueSource(strings = {"v", "x > 0.9"})
    void anIntegralThatIsZeroSetsNoScale(String integrand) throws IOException {
        double[] m = solve("""
                grid: {points: [32], boundary: wall}
                aggregates: {a: {integral: %s}}
                model:
                  viscosity: 0
                  hamiltonian: {type: control, controls: {v: {}}, velocity: [v], running-cost: v^2/2 - 0.3*a*v}
                  coupling: [{type: local, formula: m}]
                  cost: 5*x
                """.formatted(integrand), "plain").get("m").values();

        assertThat(m[0] - m[16]).isCloseTo(2.5, within(1e-8));
        assertThat(Mfg.summary(folder.resolve("plain")).integer("iterations")).isLessThan(30);
    }

    @Test
    void anIntegrandThatIsHugeOnEmptyGroundIsStillItsIntegral() throws IOException {
        Map<String, NdArray> fields = solve("""
                grid: {points: [120], size: [30], boundary: wall}
                aggregates: {wealth: {integral: exp(x), guess: 5}}
                model: {viscosity: 0.1, discount: 0.1, cost: (x - 0.3*ln(wealth) - 1)^2}
                """, "plain");
        double[] x = fields.get("x").values();
        double[] m = fields.get("m").values();

        assertThat(Mfg.summary(folder.resolve("plain")).number("aggregates.wealth"))
                .isCloseTo(
                        IntStream.range(0, x.length)
                                .mapToDouble(i -> Math.exp(x[i]) * m[i] / 4)
                                .sum(),
                        withinPercentage(1e-6));
    }
}
