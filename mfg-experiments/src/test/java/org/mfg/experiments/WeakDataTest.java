package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;

/** Data that leave a valley in the objective, or a false minimum, along which a fit could end far from the truth with narrow bars. */
class WeakDataTest {
    private static final String PLANE = """
            grid: {points: [16, 12], boundary: wall}
            model:
              parameters: {nu: 0.08, c: 0.7}
              viscosity: nu
              coupling: [{type: local, formula: c*ln(m)}]
              cost: sin(4*x + 0.4)*cos(3*y) + exp(-((x - 0.6)^2 + (y - 0.3)^2)/0.05)
            """;

    /** Its cost has the mean 0.408. */
    private static final String CORRIDOR = """
            grid: {points: [40], size: [400], boundary: wall}
            time: {horizon: 600, steps: 12}
            model:
              parameters: {people: 2000, q: 3}
              mass: people
              viscosity: 8
              coupling: [{type: local, formula: 0.05*m}]
              cost: 0.5 + 0.2*sin(x/45) - x/1500
              initial-density: exp(-(x - 80)^2/5000)
              exits: [{where: x > 399, capacity: q}]
              terminal-value: 300
            inverse: {density-data: {sample: 400, at: nodes, noise: 0.5}, uncertainty: true}
            """;

    private static final String STEADY = """
            grid: {points: [20, 8], size: [60, 20], boundary: wall}
            model:
              parameters: {nu: 1.5, q: 12}
              viscosity: nu
              coupling: [{type: local, formula: 0.3*m}]
              cost: 0.6 + 0.4*exp(-((x - 40)^2 + (y - 5)^2)/80)
              exits: [{where: x > 59.9 and abs(y - 10) < 5}]
              entrances: [{where: x < 3, rate: q}]
            inverse: {density-data: {sample: 160, at: nodes, noise: 0.01}}
            """;

    @TempDir
    Path folder;

    private Mfg run(String game, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("case.yaml"), game), folder.resolve("run"), settings)
                .exits(0);
    }

    private double number(String key) throws IOException {
        return Mfg.summary(folder.resolve("run")).number("inverse." + key);
    }

    private double[] field(String name) throws IOException {
        return Mfg.fields(folder.resolve("run")).get(name).values();
    }

    /** Shallow wells explain these clusters as well as the true deep ones do. */
    @Test
    void emptyGroundIsNamed() throws IOException {
        String clusters = """
                grid: {points: [60], size: [10], boundary: wall}
                model:
                  viscosity: 0.02
                  coupling: [{type: local, formula: 0.1*m}]
                  cost: -exp(-(x - 2)^2/0.3) - 0.97*exp(-(x - 7)^2/0.5)
                inverse: {density-data: {sample: 60, at: nodes, noise: 0.01}, uncertainty: true}
                """;

        assertThat(run(clusters).err()).contains("bound V only from below");
        Files.writeString(folder.resolve("crowd.csv"), "x,value\n2,-1\n7,-0.97\n");
        Files.writeString(folder.resolve("ground.csv"), "x,value\n2,-1\n4.5,0\n");
        assertThat(run(clusters, "inverse.cost-data={file: crowd.csv, noise: 0.01}")
                        .err())
                .contains("bound V only from below");
        assertThat(run(clusters, "inverse.cost-data={file: ground.csv, noise: 0.01}")
                        .err())
                .doesNotContain("from below");
        assertThat(run(clusters, "model.viscosity=1").err()).doesNotContain("from below");
    }

    @ParameterizedTest
    @CsvSource({"1, 40, false", "5, 40, true", "5, 25, true"})
    void aHistogramCoarserThanTheGridIsNamed(int cells, int end, boolean named) throws IOException {
        Files.write(
                folder.resolve("bins.csv"),
                Stream.concat(
                                Stream.of("x,count,volume"),
                                IntStream.range(0, end / cells)
                                        .mapToObj(i -> (i + 0.5) * cells + "," + (20 + i * cells) + "," + cells))
                        .toList());

        Mfg fit = run("""
                grid: {points: [40], size: [40], boundary: wall}
                model: {viscosity: 1, coupling: [{type: local, formula: ln(m)}]}
                inverse: {density-data: {file: bins.csv, kind: counts}}
                """);

        assertThat(fit.err().contains("look like bins of about " + cells + " cells"))
                .isEqualTo(named);
    }

    @Test
    void aHugeConstantInTheCostDataChangesNoNoise() throws IOException {
        String game = PLANE + "inverse: {density-data: {sample: 80, noise: 0.02}, cost-data: {file: v.csv}}\n";
        double[] found = new double[2];
        for (int i = 0; i < 2; i++) {
            Random noise = new Random(3);
            double constant = i * 1e7;
            Files.write(
                    folder.resolve("v.csv"),
                    Stream.concat(Stream.of("x,y,value"), IntStream.range(0, 30).mapToObj(row -> {
                                double x = noise.nextDouble();
                                double y = noise.nextDouble();
                                double cost = Math.sin(4 * x + 0.4) * Math.cos(3 * y)
                                        + Math.exp(-(Math.pow(x - 0.6, 2) + Math.pow(y - 0.3, 2)) / 0.05);
                                return x + "," + y + "," + (constant + cost + 0.03 * noise.nextGaussian());
                            }))
                            .toList());
            run(game);
            found[i] = number("noise.cost");
        }

        assertThat(found[0]).isBetween(0.015, 0.05);
        assertThat(found[1]).isCloseTo(found[0], within(0.002));
    }

    /** A cost and a coupling of any size explain one density, so only the few values of the cost keep both from shrinking. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    @Tag("slow")
    void unknownsDoNotShrinkWithTheCost(int seed) throws IOException {
        run(PLANE + """
                inverse:
                  density-data: {sample: 190, at: nodes, noise: 0.2}
                  cost-data: {sample: 8, at: nodes, noise: 0.05}
                  unknowns: {nu: {guess: 0.2, min: 0}, c: {guess: 0.3, min: 0}}
                  uncertainty: true
                """, "seed=" + seed);
        assertThat(number("parameters.c"))
                .isCloseTo(0.7, within(2.5 * number("uncertainty.parameters.c")))
                .isBetween(0.35, 1.4);
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0, true", "0, 0.1, false"})
    void noiseThatGrowsWithTheValueIsNamed(double share, double even, boolean named) throws IOException {
        run(PLANE, "model.parameters={nu: 0.02, c: 0.5}");
        double[] density = field("m");
        double[] x = field("x");
        double[] y = field("y");
        Random random = Seeds.random(1);
        List<String> rows = new ArrayList<>(List.of("x,y,value"));
        for (int i = 0; i < density.length; i++) {
            rows.add(x[i / y.length] + "," + y[i % y.length] + ","
                    + (density[i] + (even + share * density[i]) * random.nextGaussian()));
        }
        Files.write(folder.resolve("m.csv"), rows);
        String warnings = run(PLANE + "inverse: {density-data: {file: m.csv}}", "model.parameters={nu: 0.02, c: 0.5}")
                .err();
        assertThat(warnings).matches(named ? "(?s).*from node to node.*sigma column.*" : "");
    }

    /** While a door is full, its toll takes up any constant in the cost. */
    @ParameterizedTest
    @CsvSource({"', capacity: 4', true", "'', false"})
    @Tag("slow")
    void theBarsHoldTheConstantBehindADoor(String capacity, boolean loose) throws IOException {
        String warnings = run("""
                grid: {points: [20, 10], size: [20, 10], boundary: wall}
                time: {horizon: 60, steps: 15}
                model:
                  mass: 300
                  viscosity: 0.3
                  coupling: [{type: local, formula: 0.1*m}]
                  cost: 0.6 + 0.5*exp(-((x - 10)^2 + (y - 8.5)^2)/8)
                  initial-density: x < 7
                  terminal-value: 200
                  exits: [{where: x > 19.9 and abs(y - 5) < 1%s}]
                inverse: {density-data: {sample: 300, at: nodes, noise: 0.05}, uncertainty: true}
                """.formatted(capacity)).err();
        assertThat(warnings.contains("hardly fix the constant in V")).isEqualTo(loose);
        assertThat(number("uncertainty.V-mean") > 0.1).isEqualTo(loose);
        assertThat(Vectors.mean(field("V"))).isCloseTo(0.648, within(3 * number("uncertainty.V-mean")));
    }

    /** With fewer people and a lower cost the door is just not full at one time, which seems to fix the constant. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theBarsLookPastTheKinkOfAToll(int seed) throws IOException {
        assertThat(run(CORRIDOR, "inverse.unknowns.people={guess: 2000, min: 0}", "seed=" + seed)
                        .err())
                .contains("hardly fix the constant in V");
        assertThat(Vectors.mean(field("V"))).isCloseTo(0.408, within(2 * number("uncertainty.V-mean")));
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 10})
    void aCapacityIsFoundFromWhereTheDoorIsNeverFull(double guess) throws IOException {
        run(CORRIDOR, "inverse.unknowns.q={guess: " + guess + ", min: 0}");
        assertThat(number("parameters.q")).isCloseTo(3, within(0.1));
    }

    @Test
    void aCapacityFarAboveAnyFlowIsNamed() throws IOException {
        assertThat(run(CORRIDOR, "inverse.unknowns.q={guess: 100, min: 0}").err())
                .contains("parameter q", "try a guess at which it acts");
    }

    /** The entrance fixes the flow, so only a cost with spikes would make up for another viscosity. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 4})
    void aSteadyFlowShowsItsViscosity(double guess) throws IOException {
        assertThat(run(STEADY, "inverse.unknowns.nu={guess: " + guess + ", min: 0}")
                        .err())
                .isEmpty();
        assertThat(number("parameters.nu")).isCloseTo(1.5, within(0.1));
    }

    /** A faster flow under a higher constant in V has nearly the same density. */
    @ParameterizedTest
    @ValueSource(doubles = {7, 9, 17})
    void theConstantInTheCostFollowsAnUnknownRate(double guess) throws IOException {
        run(STEADY, "inverse.uncertainty=true", "inverse.unknowns.q={guess: " + guess + ", min: 0}");
        assertThat(number("parameters.q")).isCloseTo(12, within(Math.min(1.2, 2 * number("uncertainty.parameters.q"))));
        assertThat(number("prior.mean")).isCloseTo(Vectors.mean(field("V_true")), within(0.15));
    }

    @Test
    void aResumedFitKeepsTheConstantThatItFound() throws IOException {
        run(STEADY, "inverse.unknowns.q={guess: 17, min: 0}");
        List<Object> run =
                List.of("run", folder.resolve("run/case.yaml"), "--no-report", "--out", folder.resolve("cut"));
        int stop = (int) number("iterations") - 2;
        Mfg.stoppedAt("gauss-newton " + stop + ":", run).exits(1);
        assertThat(Mfg.summary(folder.resolve("cut")).integer("inverse.iterations"))
                .isEqualTo(stop);
        Mfg.call(run, "--resume").exits(0);
        assertThat(Mfg.summary(folder.resolve("cut")).integer("inverse.iterations"))
                .isLessThan(stop + 6);
        assertThat(Mfg.summary(folder.resolve("cut")).number("inverse.prior.mean"))
                .isCloseTo(number("prior.mean"), within(0.02));
    }

    /** Both would shrink together with the cost. */
    @Test
    void aSteadyFlowDoesNotShowItsRateToo() throws IOException {
        assertThat(run(STEADY, "inverse.unknowns={nu: {guess: 1, min: 0}, q: {guess: 9, min: 0}}")
                        .err())
                .contains("parameter nu", "parameter q", "left at its guess");
    }

    @Test
    void sentinelsThatAreSetAsideSuggestNoOtherScale() throws IOException {
        List<String> rows = new ArrayList<>(List.of("x,value"));
        Random random = Seeds.random(1);
        for (int i = 0; i < 120; i++) {
            rows.add(i / 120.0 + "," + (i % 9 == 4 ? -9999 : 1 + 0.02 * random.nextGaussian()));
        }
        Files.write(folder.resolve("m.csv"), rows);
        assertThat(run("""
                grid: {points: [30]}
                model: {viscosity: 0.1, coupling: [{type: local, formula: m}]}
                inverse: {density-data: {file: m.csv, outliers: true}}
                """).err()).contains("set aside").doesNotContain("total mass");
    }

    /** From these guesses the steps alone find a wide hollow on the other side. */
    @ParameterizedTest
    @ValueSource(doubles = {100, 400})
    void aHillIsFoundFromTheWrongPlace(double guess) throws IOException {
        run("""
                grid: {points: [40], size: [1000], boundary: wall}
                time: {horizon: 1, steps: 12}
                model:
                  parameters: {x0: 700, A: 3, w: 60}
                  viscosity: 5e4
                  hamiltonian: {type: power, coefficient: 1e6}
                  coupling: [{type: local, formula: 500*m}]
                  cost: A*exp(-(x - x0)^2/w^2)
                  initial-density: 0.2 + exp(-(x - 300)^2/3e4)
                inverse:
                  recover-cost: false
                  density-data: {sample: 100, at: nodes, noise: 1e-4}
                  unknowns: {x0: {guess: %s, min: 0, max: 1000}, A: {guess: 1}, w: {guess: 100, min: 0}}
                """.formatted(guess));
        assertThat(number("parameters.x0")).isCloseTo(700, within(20.0));
    }

    @Test
    void aFalseMinimumIsSuggested() throws IOException {
        assertThat(run("""
                grid: {points: [60]}
                model:
                  parameters: {k: 7}
                  viscosity: 0.02
                  coupling: [{type: local, formula: ln(m)}]
                  cost: sin(2*pi*x) + 0.3*sin(2*pi*k*x^2)
                inverse:
                  recover-cost: false
                  density-data: {sample: 60, at: nodes, noise: 0.01}
                  unknowns: {k: {guess: -0.2}}
                """).err()).contains("false minimum");
    }

    /** The door's flow peaks at 0.79, so the data show only that its capacity of 1.5 is not far under that. */
    @ParameterizedTest
    @CsvSource({"0.3, bound", "1, determine"})
    void aDoorThatIsNeverFullGetsNoTightCapacity(double guess, String verb) throws IOException {
        String hall = """
        grid: {points: [20], size: [30], boundary: wall}
        time: {horizon: 60, steps: 12}
        model:
          parameters: {cap: 1.5}
          mass: 22
          viscosity: 0.5
          cost: 0.8
          coupling: [{type: local, formula: 0.3*m}]
          initial-density: x < 10
          terminal-value: 60
          exits: [{name: east, where: x > 29.9, capacity: cap}]
        inverse:
          recover-cost: false
          density-data: {sample: 200, at: nodes, noise: 0.02}
          unknowns: {cap: {guess: 0.8, min: 0}}
        """;
        assertThat(run(hall, "inverse.unknowns.cap.guess=" + guess).err()).contains(verb + " the parameter cap");
        assertThat(number("parameters.cap")).isCloseTo(1.5, within(2 * number("uncertainty.parameters.cap")));
    }

    @Test
    void aDoorAddedToAClosedFitNeedsTheConstant() throws IOException {
        for (boolean given : new boolean[] {false, true}) {
            run(
                    CORRIDOR,
                    "model.exits=[]",
                    "inverse.uncertainty=false",
                    "inverse.prior.mean=" + (given ? "0.4" : "null"));
            Mfg forecast = Mfg.call(
                            "forecast",
                            folder.resolve("run"),
                            "--out",
                            folder.resolve("door-" + given),
                            "--no-report",
                            "--set",
                            "model.exits=[{where: x > 399}]")
                    .exits(0);
            assertThat(forecast.err().contains("that fit had no exit")).isEqualTo(!given);
        }
    }

    /** With V = 0 nobody hurries, and nobody would pay for the near exit. */
    @ParameterizedTest
    @CsvSource({"nu, 0.025, 0.25", "toll, 3.5, 3.5"})
    void aSteadyFlowWithoutACouplingFindsItsConstant(String name, double guess, double truth) throws IOException {
        run("""
        grid: {points: [16, 8], size: [8, 4], boundary: wall}
        model:
          parameters: {nu: 0.25, toll: 3.5}
          viscosity: nu
          cost: 0.8 + 0.4*exp(-((x - 5)^2 + (y - 1)^2)/2)
          entrances: [{where: x < 0.5, rate: 2}]
          exits: [{where: x > 7.99 and y > 2}, {where: y < 0.01 and abs(x - 4) < 1, value: toll}]
        inverse: {density-data: {sample: 90, at: nodes, noise: 0.005}, uncertainty: true}
        """, "inverse.unknowns={" + name + ": {guess: " + guess + ", min: 0}}");
        assertThat(number("parameters." + name))
                .isCloseTo(truth, within(Math.min(0.3 * truth, 3 * number("uncertainty.parameters." + name))));
        assertThat(Vectors.mean(field("V"))).isCloseTo(Vectors.mean(field("V_true")), within(0.1));
    }

    /** A cost of this grain looks the same as one that makes up for a wrong parameter. */
    @ParameterizedTest
    @CsvSource({"0.3*sin(x^2), true", "0.3*sin(x/45), false"})
    void anUnknownBesideAGrainyCostIsDoubted(String cost, boolean doubted) throws IOException {
        String warnings = run("""
        grid: {points: [30], size: [300], boundary: wall}
        time: {horizon: 100, steps: 8}
        model:
          parameters: {nu: 40}
          viscosity: nu
          coupling: [{type: local, formula: 100*m}]
          cost: %s
          initial-density: exp(-(x - 80)^2/9000)
        inverse: {density-data: {sample: 200, at: nodes, noise: 1e-5}, unknowns: {nu: {guess: 30, min: 0}}}
        """.formatted(cost)).err();
        assertThat(warnings.contains("nu may be stuck at a false minimum")).isEqualTo(doubted);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 500})
    void aTopSpeedThatNobodyReachesIsFoundInAnyUnitOfPeople(double mass) throws IOException {
        run("""
                grid: {points: [30], size: [2], boundary: wall}
                time: {horizon: 1, steps: 10}
                model:
                  parameters: {top: 0.8, M: 1}
                  mass: M
                  viscosity: 0.05
                  hamiltonian: {type: power, max-speed: top}
                  coupling: [{type: local, formula: 0.2*m/M}]
                  cost: 0.3*sin(3*x)
                  initial-density: exp(-(x - 0.4)^2/0.05)
                  terminal-value: 2*(x - 1.6)^2
                inverse: {unknowns: {top: {guess: 8, min: 0}}, density-data: {sample: 150, at: anywhere}}
                """, "model.parameters.M=" + mass, "inverse.density-data.noise=" + 0.03 * mass);
        assertThat(number("parameters.top")).isCloseTo(0.8, within(0.02));
    }
}
