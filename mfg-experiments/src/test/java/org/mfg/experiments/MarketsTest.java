package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Markets from poor guesses, and markets whose agents also feel the crowd. */
class MarketsTest {
    private static final String BONDS = """
            grid: {points: [300], origin: [-0.35], size: [10], boundary: limit}
            aggregates:
              bonds: {integral: x}
              rate: {zero: bonds, guess: 0.028}
            model:
              mass: 0.5
              discount: 0.03
              hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [wage + rate*x - c], running-cost: -ln(c)}
            populations:
              low: {parameters: {wage: 0.7}, switch: {high: 0.1}}
              high: {parameters: {wage: 1}, switch: {low: 0.03}}
            """;

    private static final String FIRMS = """
            grid: {points: [60], size: [8], boundary: wall}
            aggregates:
              output: {integral: x, guess: 10}
              price: {formula: 1/output}
            model:
              viscosity: 0.05
              discount: 0.15
              hamiltonian: {type: control, controls: {i: {min: 0}}, velocity: [i - 0.1*x], running-cost: 0.5*i^2 - price*x + 0.2}
              exits: [{name: out, where: x < 0.001}]
              entrances: [{where: exp(-(x - 1)^2/0.1), rate: 0.05}]
            """;

    @TempDir
    Path folder;

    private Mfg run(String game, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("game.yaml"), game), folder.resolve("run"), settings);
    }

    private double solved(String key, String game, String... settings) throws IOException {
        run(game, settings).exits(0);
        return Mfg.summary(folder.resolve("run")).number(key);
    }

    @ParameterizedTest
    @CsvSource({"false, 140, 139", "true, 140, 138"})
    @Tag("slow")
    void nearlyAllRandomOnesAreSolved(boolean crowded, int count, int least) throws IOException {
        int solved = 0;
        for (int seed = 0; seed < count; seed++) {
            int status = run(new RandomMarket(seed, crowded).yaml()).status();
            assertThat(status).as("seed %d", seed).isBetween(0, 1);
            solved += 1 - status;
        }
        System.out.println("markets" + (crowded ? " with a coupling: " : ": ") + solved + " of " + count);
        assertThat(solved).isGreaterThanOrEqualTo(least);
    }

    /** The last bit of u, as it is rounded into dollars, moves the density's residual by 1e-8 here. */
    @Test
    void aFineGridInDollarsIsSolvedAsItIsInWages() throws IOException {
        String[] fine = {"grid.points=[12000]"};
        String dollars = BONDS.replace("origin: [-0.35], size: [10]", "origin: [-16450], size: [470000]")
                .replace("wage + rate", "47000*wage + rate");
        assertThat(solved("relative-residual", dollars, fine)).isLessThan(1e-9);
        assertThat(Mfg.summary(folder.resolve("run")).number("aggregates.rate"))
                .isCloseTo(solved("aggregates.rate", BONDS, fine), within(1e-9));
    }

    /** At these rates everyone borrows up to the limit, and nobody answers a small change. */
    @ParameterizedTest
    @ValueSource(doubles = {0.015, 0.001, -0.05})
    void aGuessThatNobodyAnswersFindsTheSameRate(double guess) throws IOException {
        assertThat(solved("aggregates.rate", BONDS, "aggregates.rate.guess=" + guess))
                .isCloseTo(solved("aggregates.rate", BONDS), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.3, 300})
    void firmsLeaveAsFastAsTheyEnterFromAnyGuess(double guess) throws IOException {
        double output = solved("aggregates.output", FIRMS);
        assertThat(solved("aggregates.output", FIRMS, "aggregates.output.guess=" + guess))
                .isCloseTo(output, within(1e-6));
        assertThat(Mfg.summary(folder.resolve("run")).number("exits.out.out")).isCloseTo(0.05, within(1e-8));
    }

    /** The cost is the price's, so each buyer takes the supply at the price -2 k a. At the guess, all sell as fast as they can. */
    @Test
    void aPriceInTimeIsFoundFromBeyondTheBounds() throws IOException {
        run("""
                grid: {points: [80], origin: [-2], size: [4], boundary: wall}
                time: {horizon: 1, steps: 12}
                aggregates:
                  bought: {integral: a}
                  price: {zero: bought - 0.1*sin(6*t), guess: 5}
                model:
                  hamiltonian: {type: control, controls: {a: {min: -1, max: 1}}, velocity: [a], running-cost: 0.1*a^2 + price*a}
                  initial-density: abs(x) < 0.3
                """).exits(0);
        double[] prices =
                Mfg.fields(folder.resolve("run")).get("aggregate_price").values();
        for (int k = 0; k < prices.length; k++) {
            assertThat(prices[k]).isCloseTo(-0.02 * Math.sin(0.5 * (k + 1)), within(1e-7));
        }
    }

    /** The mean is zero at first and so has a tiny scale, which must not set the length of the price's steps. */
    @ParameterizedTest
    @ValueSource(doubles = {-10, 10})
    void anAggregateForOutputLeavesTheSearchAlone(double guess) throws IOException {
        String traders = """
        grid: {points: [40], origin: [-3], size: [6], boundary: wall}
        time: {horizon: 2, steps: 8}
        aggregates:
          demand: {integral: a}
          mean: {integral: x}
          price: {zero: demand - 0.3*sin(3*t), guess: 1}
        model:
          viscosity: 0.1
          initial-density: exp(-2*x^2)
          hamiltonian: {type: control, controls: {a: {min: -1, max: 1}}, velocity: [a], running-cost: a^2/2 + price*a + x^2}
        """;
        assertThat(solved("aggregates.price", traders, "aggregates.price.guess=" + guess))
                .isCloseTo(solved("aggregates.price", traders), within(1e-7));
    }

    /** Under a negative fee, staying for ever is a gain, and there is no u. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.5, -5})
    void aGuessWithoutABestResponseIsLeft(double guess) throws IOException {
        assertThat(solved("inside", """
        grid: {points: [50], boundary: wall}
        aggregates:
          people: {integral: 1}
          fee: {zero: people - 0.3, guess: %s}
        model: {viscosity: 0.25, cost: fee, exits: [{where: x > 0.999}], entrances: [{where: 1, rate: 1}]}
        """.formatted(guess))).isCloseTo(0.3, within(1e-8));
    }

    /** Capital moves in proportion to a weak coupling. */
    @ParameterizedTest
    @ValueSource(strings = {"hrf", "newton"})
    void saversWhoMindTheCrowdAreNearThoseWhoDoNot(String solver) throws IOException {
        String game = Files.readString(Mfg.example("models/aiyagari"));
        double[] capital = new double[3];
        for (int i = 0; i < capital.length; i++) {
            capital[i] = solved(
                    "aggregates.capital",
                    game,
                    "solver.type=" + solver,
                    "grid.points=[400]",
                    "model.coupling=[{type: local, formula: " + 1e-4 * i + "*m}]");
        }
        assertThat((capital[2] - capital[0]) / (capital[1] - capital[0])).isCloseTo(2, within(0.05));
    }

    /** The crowd is Gaussian about the well, so the mean is 0.4 / 1.8. Far out, the scheme's density swings about zero. */
    @Test
    void theCenteredSchemeSolvesAMarketWithThinTails() throws IOException {
        assertThat(solved("aggregates.mean", """
                        grid: {points: [150], origin: [-3], size: [6], boundary: wall}
                        aggregates: {mean: {integral: x, guess: -2}}
                        model: {scheme: centered, viscosity: 0.1, cost: 2*(x + 0.8*mean - 0.4)^2}
                        """)).isCloseTo(0.4 / 1.8, within(1e-6));
    }

    @Test
    void aConstantThatDrownsTheUtilityIsNamed() throws IOException {
        assertThat(run(BONDS, "model.hamiltonian.running-cost=1e12 - ln(c)")
                        .exits(1)
                        .out())
                .contains("take the constant out");
    }

    /** A price holds the crowd's centre at half a unit of length. */
    @ParameterizedTest
    @CsvSource({"1e6, 1e-6", "1e-4, 1e5"})
    void aPriceWithoutAGuessNeedsNoUnit(double length, double cost) throws IOException {
        String game = """
                grid: {points: [60], origin: [%s], size: [%s], boundary: wall}
                aggregates: {centre: {integral: x}, price: {zero: centre - L/2}}
                model:
                  parameters: {L: %s, C: %s}
                  viscosity: 0.1*L^2
                  hamiltonian: {coefficient: L^2/C}
                  coupling: [{type: local, formula: 0.5*C*L*m + price*x}]
                  cost: C*(x/L - 1)^2
                """;
        Path plain = folder.resolve("plain");
        Path scaled = folder.resolve("scaled");
        Mfg.run(Files.writeString(folder.resolve("a.yaml"), game.formatted(-3, 6, 1, 1)), plain)
                .exits(0);
        Mfg.run(
                        Files.writeString(
                                folder.resolve("b.yaml"), game.formatted(-3 * length, 6 * length, length, cost)),
                        scaled)
                .exits(0);
        assertThat(Mfg.summary(scaled).number("aggregates.price") * length / cost)
                .isCloseTo(Mfg.summary(plain).number("aggregates.price"), within(1e-8));
        assertThat(Mfg.summary(scaled).integer("iterations"))
                .isCloseTo(Mfg.summary(plain).integer("iterations"), within(1));
    }
}
