package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.system.UnitSystem;
import org.mfg.experiments.internal.cases.Case;

/** Hard random games with default options. One that fails must be of a kind that docs/limits.md explains. A few of those end either way, as rounding has it. */
class RandomGamesTest {
    /** An exponent under 2, and a low cap on the speed. */
    private static final Pattern EXPLAINED = Pattern.compile("exponent: 1\\.5|max: 0\\.5");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"PLAIN, 500, 492", "ROOM, 100, 100", "POPULATIONS, 100, 99", "CONTROL, 100, 97"})
    @Tag("slow")
    void nearlyAllAreSolved(RandomGame.Kind kind, int count, int least) throws IOException {
        int solved = 0;
        for (int seed = 0; seed < count; seed++) {
            String game = new RandomGame(seed, kind).yaml();
            Mfg run = run(kind, seed);
            assertThat(run.status())
                    .as("seed %d%n%s%s", seed, game, run.out())
                    .isBetween(0, EXPLAINED.matcher(game).find() ? 1 : 0);
            solved += 1 - run.status();
        }
        System.out.println(kind + ": " + solved + " of " + count);
        assertThat(solved).isGreaterThanOrEqualTo(least);
    }

    @ParameterizedTest
    @CsvSource({"hard/hill, time.steps=16", "hard/narrow-crowd, time.steps=100", "hard/narrow-crowd, grid.points=[601]"
    })
    void sharpFrontsTakeFewSteps(String example, String setting) throws IOException {
        Mfg.run(Mfg.example(example), folder, setting).exits(0);
        assertThat(Mfg.summary(folder).integer("iterations")).isLessThanOrEqualTo(25);
    }

    /** If a step could only thin a vacuum tenfold, the residual's last digits would take a step each. */
    @ParameterizedTest
    @CsvSource({"hard/narrow-crowd, hrf", "hard/crowd-1d, hrf", "hard/crowd-1d, newton", "models/planning, hrf"})
    void aVacuumDoesNotSlowTheLastSteps(String example, String solver) throws IOException {
        Mfg.run(Mfg.example(example), folder, "solver.type=" + solver).exits(0);
        assertThat(Files.readAllLines(folder.resolve("history.csv")).stream()
                        .skip(1)
                        .filter(row -> Double.parseDouble(row.split(",", -1)[1]) < 1e-5))
                .hasSizeBetween(1, 3);
    }

    /** A crowd must reach a given density, under a stiff price. */
    @ParameterizedTest
    @CsvSource({
        "'[200]', 60, 400, 11.28, (x - 0.2)^2, (x - 0.75)^2",
        "'[32, 32]', 24, 100, 31.83, (x - 0.2)^2 + (y - 0.3)^2, (x - 0.75)^2 + (y - 0.7)^2"
    })
    void congestedPlanningTakesFewSteps(String points, int steps, int sharpness, double height, String from, String to)
            throws IOException {
        Path game = Files.writeString(
                folder.resolve("game.yaml"), """
                grid: {points: %s, boundary: wall}
                time: {horizon: 1, steps: %d}
                model:
                  viscosity: 1e-3
                  hamiltonian: {congestion: (0.1 + m)^0.5}
                  initial-density: exp(-%3$d*(%5$s))
                  terminal-coupling: [{type: local, formula: 20*(m - %4$s*exp(-%3$d*(%6$s)))}]
                """.formatted(points, steps, sharpness, height, from, to));
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(25);
    }

    /** Exact steps dig single nodes far under their neighbours, where the flow's metric would take up all that is left of the residual. */
    @Test
    void aHoleInAVacuumDoesNotStallTheFlow() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [200], boundary: wall}
                time: {horizon: 1, steps: 100}
                model:
                  viscosity: 0.005
                  coupling: [{type: local, formula: 0.1*m}]
                  initial-density: x > 0.1 and x < 0.3
                  terminal-coupling: [{type: local, formula: 1000*(m - 5*(x > 0.7 and x < 0.9))}]
                """);
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(25);
    }

    /** The crowd fills a small part of the domain. A false well of u in the rest holds the residual level for as long as steps only thin it. */
    @ParameterizedTest
    @CsvSource({
        "'[300]', 0.05, 1, 0*m, x^2/2",
        "'[300]', 0.01, 1, m, x^2/2",
        "'[200]', 0.1, 1 + m, m, x^2/2",
        "'[100]', 0.05, 1, m, (x - 0.3)^2/4 + cos(3*x)",
        "'[40, 32]', 0.05, 1, m^2, sqrt(x^2 + 2*y^2)"
    })
    void aWideStationaryVacuumTakesFewSteps(
            String points, double viscosity, String congestion, String coupling, String cost) throws IOException {
        boolean plane = points.contains(",");
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: %s, size: %s, origin: %s, boundary: wall}
                model:
                  viscosity: %s
                  hamiltonian: {congestion: %s}
                  coupling: [{type: local, formula: %s}]
                  cost: %s
                """.formatted(
                        points,
                        plane ? "[20, 16]" : "[20]",
                        plane ? "[-10, -7]" : "[-10]",
                        viscosity,
                        congestion,
                        coupling,
                        cost));
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(20);
    }

    /** The first steps leave false wells of u that are hundreds of nodes wide. */
    @ParameterizedTest
    @CsvSource({"250, 'type: smoothing, weight: 0.3, order: 2'", "2000, 'type: kernel, formula: exp(-r^2/0.02)'"})
    void aNarrowCrowdOnALongLineTakesFewSteps(int points, String coupling) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [%d], boundary: wall}
                model: {viscosity: 0.001, hamiltonian: {congestion: 1 + m}, coupling: [{%s}], cost: 5*cos(2*pi*x + 2.7)}
                """.formatted(points, coupling));
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(20);
    }

    /** Waves alone take thousands of iterations here, and an LU is dear. */
    @Test
    void aStationaryFlowInACubeTakesFewKrylovIterations() {
        Case cube = Mfg.load(Mfg.example("hard/stream-3d"));
        assertThat(cube.solver().solve(cube.system()).isConverged()).isTrue();
        assertThat(((UnitSystem) cube.system()).linearSolver().iterations()).isLessThan(100);
    }

    /** Its coarse cells reach through the barriers, and its crowd walks every way. */
    @Test
    void soDoesACrowdBetweenThinWalls() {
        Case winding = Mfg.load(Mfg.example("hard/serpentine"));
        assertThat(winding.solver().solve(winding.system()).isConverged()).isTrue();
        assertThat(((UnitSystem) winding.system()).linearSolver().iterations()).isLessThan(280);
    }

    /** Gueant's crowd, which likes company, is Gaussian. */
    @Test
    void aStationaryGameWithAVacuumStartsOnCoarserGrids() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [4000], origin: [-5], size: [10], boundary: wall}
                model: {viscosity: 0.5, coupling: [{type: local, formula: -ln(m)}], cost: 0.5*x^2}
                """);
        Mfg.run(game, folder.resolve("run")).exits(0);
        double precision = 2 * (1 + Math.sqrt(2));
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThan(15);
        assertThat(Vectors.maxAbs(Mfg.fields(folder.resolve("run")).get("m").values()))
                .isCloseTo(Math.sqrt(precision / (2 * Math.PI)), within(5e-3));
    }

    /** Without viscosity the crowd rests, so {@code m^3 + V + lambda} is zero wherever there is any. Newton's stages stall just short of that. */
    @ParameterizedTest
    @ValueSource(ints = {28, 36})
    void aStageThatFailsNearTheSolutionIsLeft(int points) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [%1$d, %1$d], size: [1, 10], boundary: wall}
                model:
                  coupling: [{type: local, formula: m^3}]
                  cost: 0.37*sin(4*pi*x + 0.9) + 0.98*sin(2*pi*y/10 + 2.6) + 0.5*cos(2*pi*(x + y/10))
                solver: {type: newton}
                """.formatted(points));
        Mfg.run(game, folder.resolve("run")).exits(0);
        double lambda = Mfg.summary(folder.resolve("run")).number("lambda");
        double[] resting = Arrays.stream(
                        Mfg.fields(folder.resolve("run")).get("V").values())
                .map(cost -> Math.cbrt(Math.max(0, -cost - lambda)))
                .toArray();
        assertThat(Mfg.fields(folder.resolve("run")).get("m").values()).containsExactly(resting, within(1e-4));
    }

    /** Only the sparse LU follows transport without viscosity, so this fails if that is priced too high. */
    @Test
    void transportOnAFineGridTakesFewSteps() throws IOException {
        Mfg.run(Mfg.example("models/transport"), folder, "grid.points=[600]", "time.steps=200")
                .exits(0);
        assertThat(Mfg.summary(folder).integer("iterations")).isLessThanOrEqualTo(8);
    }

    /** The congestion nearly vanishes with the density. On a ring, the terminal value also jumps. */
    @ParameterizedTest
    @CsvSource({
        "periodic, 0.001, 0.1 + m, m, 5*(x - 0.8)^2",
        "periodic, 0.001, (0.01 + m)^0.5, 0.1*ln(0.001 + m), 5*(x - 0.8)^2",
        "wall, 0.02, (0.02 + m)^0.7, 0*m, 1 - exp(-100*(x - 0.55)^2)"
    })
    void strongCongestionTakesFewSteps(
            String boundary, double viscosity, String congestion, String coupling, String goal) throws IOException {
        Path game = Files.writeString(
                folder.resolve("game.yaml"), """
                grid: {points: [256], boundary: %s}
                time: {horizon: 1, steps: 60}
                model:
                  viscosity: %s
                  hamiltonian: {congestion: %s}
                  coupling: [{type: local, formula: %s}]
                  cost: sin(4*pi*x)
                  initial-density: exp(-400*(x - 0.15)^2)
                  terminal-value: %s
                """.formatted(boundary, viscosity, congestion, coupling, goal));
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(20);
    }

    /** Among a million random densities a few are tiny, which is no vacuum and calls for no long first step. */
    @Test
    @Tag("slow")
    void aRandomStartOnALargeGridFitsAGigabyte() throws IOException, InterruptedException {
        Mfg.await(Mfg.process(
                        List.of("-Xmx1g", "-XX:+UseParallelGC"),
                        "run",
                        Mfg.example("paper/evolution-2d"),
                        "--forward",
                        "--no-report",
                        "--out",
                        folder,
                        "--set=grid.points=[128, 128]",
                        "--set=time.steps=64",
                        "--set=start={random: 1}"))
                .exits(0);
    }

    /** Under a weak logarithm, its vacuum has twenty digits to sink. */
    @Test
    void aDeepVacuumOnALargerGridTakesFewSteps() throws IOException {
        run(RandomGame.Kind.PLAIN, 39, "grid.points=[48, 40]", "time.steps=24").exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(30);
    }

    /** Under m^3 a vacuum costs nothing, and coarse corrections that go there stall every linear solve. */
    @Test
    void multigridKeepsOutOfAFreeVacuum() throws IOException {
        run(RandomGame.Kind.PLAIN, 125, "grid.points=[32, 26]", "time.steps=16").exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(15);
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 40, 43, 62, 83})
    void steeredCrowdsDoNotStartFromAHerd(int seed) throws IOException {
        run(RandomGame.Kind.CONTROL, seed).exits(0);
    }

    @ParameterizedTest
    @CsvSource({"PLAIN, 61", "PLAIN, 67", "PLAIN, 253", "PLAIN, 481", "ROOM, 37", "POPULATIONS, 90", "CONTROL, 74"})
    void aDeepVacuumIsReachedInStages(RandomGame.Kind kind, int seed) throws IOException {
        run(kind, seed).exits(0);
    }

    /** Along their tangents, these speeds are thrown to and fro until the steps give up. */
    @ParameterizedTest
    @CsvSource({"PLAIN, 219", "CONTROL, 53", "CONTROL, 71"})
    void aSpeedThatLevelsOffIsSteppedAlongItsChord(RandomGame.Kind kind, int seed) throws IOException {
        run(kind, seed).exits(0);
    }

    /** Nobody moves, so the density is Gibbs's, and most of it lies under the least floating-point number. */
    @ParameterizedTest
    @ValueSource(strings = {"hrf", "newton"})
    void aWeakLogarithmGivesItsClosedForm(String solver) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [80]}
                model:
                  viscosity: 0
                  cost: 7*(1 + sin(2*pi*x + 2.3))
                  coupling: [{type: local, formula: 0.01*ln(m)}]
                """);
        Mfg.run(game, folder.resolve("run"), "solver.type=" + solver).exits(0);
        double[] gibbs = new double[80];
        Arrays.setAll(gibbs, i -> Math.exp(-700 * (1 + Math.sin(2 * Math.PI * i / 80 + 2.3))));
        double mean = Arrays.stream(gibbs).average().orElseThrow();
        Arrays.setAll(gibbs, i -> gibbs[i] / mean);
        assertThat(Mfg.fields(folder.resolve("run")).get("m").values()).containsExactly(gibbs, within(1e-5));
        assertThat(Mfg.summary(folder.resolve("run")).number("lambda")).isCloseTo(0.01 * Math.log(mean), within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(ints = {66, 211, 251})
    void aSpeedThatMagnifiesRoundingIsNamedWithATolerance(int seed) throws IOException {
        Matcher advice = Pattern.compile("rounding errors bar a residual under about (\\S+)")
                .matcher(run(RandomGame.Kind.PLAIN, seed).exits(1).out());
        assertThat(advice.find()).isTrue();
        double floor = Double.parseDouble(advice.group(1));
        assertThat(Mfg.summary(folder.resolve("run")).number("residual")).isLessThan(1.01 * floor);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThan(100);
        run(RandomGame.Kind.PLAIN, seed, "solver.tolerance=" + 3 * floor).exits(0);
    }

    private Mfg run(RandomGame.Kind kind, int seed, String... settings) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), new RandomGame(seed, kind).yaml());
        return Mfg.run(game, folder.resolve("run"), settings);
    }
}
