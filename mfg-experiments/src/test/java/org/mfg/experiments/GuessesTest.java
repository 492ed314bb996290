package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.internal.yaml.Documents;

/** A price has the same digits in any unit P, and from any guess. K is a constant in the costs. */
class GuessesTest {
    /** Nobody invests at a price of 0. */
    private static final String FIRMS = """
            grid: {points: [50], size: [4], boundary: wall}
            aggregates:
              supply: {integral: x}
              price: {zero: supply - (3 - price/P)}
            model:
              parameters: {P: 1, K: 0}
              discount: 0.1
              viscosity: 0.02
              hamiltonian:
                type: control
                controls: {i: {min: 0}}
                velocity: [i - 0.2*x]
                running-cost: i^2/2 + 0.3*i - price/P*sqrt(x) + K
            """;

    /** The price is in the velocity alone, and not in its own market. */
    private static final String BONDS = """
            grid: {points: [120], origin: [-0.15], size: [5.15], boundary: limit}
            aggregates: {bonds: {integral: x}, price: {zero: bonds}}
            model:
              parameters: {P: 1, K: 0}
              mass: 0.5
              discount: 0.05
              hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [income + price/P*x - c], running-cost: 1/c + K}
            populations:
              low: {parameters: {income: 0.1}, switch: {high: 1.2}}
              high: {parameters: {income: 0.2}, switch: {low: 1.2}}
            """;

    /** It acts at the horizon alone, through a formula, and beside a crowd. */
    private static final String FEE = """
            grid: {points: [30], size: [2], boundary: wall}
            time: {horizon: 1, steps: 8}
            aggregates:
              centre: {integral: x}
              price: {zero: price/P + (price/P)^3 - centre}
              fee: {formula: 0.7*price/P}
            model:
              parameters: {P: 1, K: 0}
              viscosity: 0.03
              coupling: [{type: local, formula: 0.3*m}]
              cost: (x - 0.8)^2 + K
              terminal-value: fee*x
              initial-density: exp(-20*(x - 0.7)^2)
            """;

    /** At a low price demand is steep and the costs are tiny, so one scale is too loose and another too strict. */
    private static final String COURNOT = """
            grid: {points: [30], size: [6], boundary: wall}
            time: {horizon: 4, steps: 12}
            aggregates: {output: {integral: q}, price: {zero: output - 0.3*price^(-1.5), guess: 1}}
            model:
              viscosity: 0.01
              discount: 0.2
              hamiltonian: {type: control, controls: {q: {min: 0}}, velocity: [-q], running-cost: -q*(price - q)}
              initial-density: x^2*exp(-2*x)
              exits: [{where: x < 0.001}]
            """;

    @TempDir
    Path folder;

    static Stream<String> games() {
        return Stream.of(FIRMS, BONDS, FEE);
    }

    static Stream<Arguments> units() {
        return games().flatMap(game -> Stream.of(Arguments.of(game, 1e6), Arguments.of(game, 1e-6)));
    }

    static Stream<Arguments> guesses() {
        return Stream.of(
                Arguments.of(FIRMS, 1e-9),
                Arguments.of(FIRMS, 1e6),
                Arguments.of(BONDS, 1e-9),
                Arguments.of(FEE, -1e-9),
                Arguments.of(FEE, 300),
                Arguments.of(COURNOT, 1e-3));
    }

    private Path write(String game) throws IOException {
        return Files.writeString(folder.resolve("game.yaml"), game);
    }

    private void assertSamePrice(double unit) throws IOException {
        assertThat(Mfg.summary(folder.resolve("other")).number("aggregates.price") / unit)
                .isCloseTo(Mfg.summary(folder.resolve("plain")).number("aggregates.price"), within(2e-9));
    }

    @ParameterizedTest(name = "{index}: {1}")
    @MethodSource("units")
    void aPriceWithoutAGuessIsFoundAlike(String game, double unit) throws IOException {
        Mfg.run(write(game), folder.resolve("plain")).exits(0);
        assertThat(Mfg.run(write(game), folder.resolve("other"), "model.parameters.P=" + unit)
                        .exits(0)
                        .err())
                .contains("uniqueness is not assured");

        assertSamePrice(unit);
        assertThat(Mfg.summary(folder.resolve("other")).integer("iterations"))
                .isEqualTo(Mfg.summary(folder.resolve("plain")).integer("iterations"));
    }

    @ParameterizedTest(name = "{index}: {1}")
    @MethodSource("guesses")
    void aGuessOfTheWrongOrderCostsNoDigit(String game, double guess) throws IOException {
        Mfg.run(write(game), folder.resolve("plain")).exits(0);
        Mfg.run(write(game), folder.resolve("other"), "aggregates.price.guess=" + guess)
                .exits(0);

        assertSamePrice(1);
        List<String> history = Files.readAllLines(folder.resolve("other/history.csv"));
        assertThat(history.stream().skip(1).map(row -> Integer.valueOf(row.substring(0, row.indexOf(',')))))
                .containsExactlyElementsOf(IntStream.rangeClosed(
                                0, Mfg.summary(folder.resolve("other")).integer("iterations"))
                        .boxed()
                        .toList());
    }

    @Test
    void theErrorOfTheGridIsFoundForATinyPrice() throws IOException {
        Mfg.call("refine", write(BONDS), "--out", folder.resolve("plain")).exits(0);
        Mfg.call("refine", write(BONDS), "--out", folder.resolve("other"), "--set", "model.parameters.P=1e-9")
                .exits(0);

        for (String key : List.of("price.limit", "price.error")) {
            assertThat(1e9
                            * Documents.readJson(folder.resolve("other/refine.json"))
                                    .number(key))
                    .isCloseTo(
                            Documents.readJson(folder.resolve("plain/refine.json"))
                                    .number(key),
                            within(1e-7));
        }
    }

    /** Below the threshold of synchrony the costs vanish with the order, and must not set the scale. */
    @Test
    void anAggregateThatEndsAtZeroIsNotChasedThere() throws IOException {
        Mfg.run(write("""
                        grid: {points: [64], size: [6.283185307179586]}
                        aggregates: {order: {integral: cos(x), guess: 0.8}}
                        model: {viscosity: 0.5, discount: 0.5, cost: 0.5*(1 - order*cos(x))}
                        """), folder.resolve("plain")).exits(0);

        assertThat(Mfg.summary(folder.resolve("plain")).number("aggregates.order"))
                .isCloseTo(0, within(1e-9));
        assertThat(Mfg.summary(folder.resolve("plain")).integer("iterations")).isLessThan(6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"K=1e6", "P=1e-6"})
    void theDerivativesCheckOut(String setting) throws IOException {
        for (String game : games().toList()) {
            Mfg.call("check", write(game), "--set", "model.parameters." + setting)
                    .exits(0);
        }
    }
}
