package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Case files as people type them: what must work, and what each mistake is told. */
class BadCaseTest {
    private static final String GRID = "grid: {points: [8, 6]}\n";

    @TempDir
    Path folder;

    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake(GRID + "model:\n  viscocity: 1", "case.yaml:3", "model.viscocity", "'viscosity'"),
                mistake(GRID + "solver: {type: newtom}", "case.yaml:2", "solver.type", "'newton'"),
                mistake(GRID + "solver: {type: newton, damping: 0.5}", "solver.damping"),
                mistake(GRID + "seed: 1\nseed: 2", "case.yaml:3", "seed"),
                mistake("model: {viscosity: 1}", "grid", "required"),
                mistake("grid: {points: [8.5]}", "grid.points[0]", "8.5"),
                mistake("grid: {points: [8, 6], size: [1]}", "grid.size"),
                mistake("grid: {points: [8, 6, 4, 4]}", "grid.points", "three"),
                mistake("grid: {points: [8]", "case.yaml:"),
                mistake("", "case.yaml"),
                mistake(GRID + "model:\n  cost: sin(x + )", "case.yaml:3", "model.cost", "column 9"),
                mistake(GRID + "model:\n  cost: sin(z)", "case.yaml:3", "model.cost", "'z'"),
                mistake(GRID + "model:\n  cost: 1/(x - 0.5)", "model.cost", "not finite", "x = 0.5, y = 0"),
                mistake(GRID + "model:\n  cost: {file: absent.npy}", "case.yaml:3", "absent.npy"),
                mistake(GRID + "model: {cost: V.npy}", "model.cost", "{file: PATH}"),
                mistake(GRID + "start: random", "start", "{random: SEED}"),
                mistake(GRID + "model: {viscosity: -1}", "model.viscosity", "negative"),
                mistake(GRID + "model: {initial-density: 1}", "model.initial-density", "stationary"),
                mistake(GRID + "time: {steps: 4}", "model.initial-density", "required"),
                mistake(
                        GRID + "time: {steps: 4}\nmodel:\n  initial-density: x - 0.2",
                        "case.yaml:4",
                        "negative",
                        "x = 0"),
                mistake(
                        GRID + "model:\n  coupling:\n  - {type: local, formula: m}\n  - {type: drift, field: [1]}",
                        "case.yaml:5",
                        "model.coupling[1].field"),
                mistake(
                        "grid: {points: [9, 6], boundary: wall, obstacle: 0.1 - abs(x - 0.5)}",
                        "grid.obstacle",
                        "pieces"),
                mistake(GRID + "inverse: {density-data: {sample: 5}}", "inverse.density-data.sample", "model.cost"),
                mistake(
                        GRID
                                + "model: {cost: x, parameters: {nu: 1}}\ninverse: {density-data: {sample: 5}, unknowns: {mu: {guess: 1}}}",
                        "inverse.unknowns.mu",
                        "'nu'"),
                mistake(GRID + "model: {cost: '" + "(".repeat(300) + "x" + ")".repeat(300) + "'}", "model.cost", "200"),
                mistake(GRID + "seed: " + "[".repeat(5000) + "]".repeat(5000), "case.yaml:2", "50"),
                mistake(GRID + aliasBomb(), "case.yaml:", "alias"));
    }

    private static Arguments mistake(String text, String... words) {
        return arguments(named(String.join(", ", words), text), words);
    }

    private static String aliasBomb() {
        return "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
                + IntStream.range(1, 12)
                        .mapToObj(i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(8) + "1]\n")
                        .collect(Collectors.joining());
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeIsNamedWithItsPlace(String text, String... words) throws IOException {
        Mfg.run(write(text), folder.resolve("run")).isRefused(words);
        assertThat(folder.resolve("run")).doesNotExist();
    }

    @Test
    void yamlIsReadAsPeopleMeanIt() throws IOException {
        String plain =
                "grid: {points: [8, 8], size: [1.0, 0.5]}\nmodel: {viscosity: 0.5, coupling: [{type: local, formula: m}, {type: local, formula: m}], cost: 'y'}";
        String typed =
                "\uFEFFgrid:\r\n  points: [&n 8, *n]\r\n  size: [1., .5]\r\nsolver: {tolerance: 1e-9}\r\nmodel:\r\n  viscosity: 5e-1\r\n  coupling: [&f {type: local, formula: m}, *f]\r\n  cost: y\r\n";
        Mfg.run(write(plain), folder.resolve("plain")).exits(0);
        Mfg.run(write(typed), folder.resolve("typed")).exits(0);
        assertThat(Mfg.fields(folder.resolve("typed")).get("m").values())
                .isEqualTo(Mfg.fields(folder.resolve("plain")).get("m").values());
    }

    @Test
    void flagsAreCheckedToo() throws IOException {
        Path file = write(GRID);
        Mfg.run(file, folder.resolve("run"), "model.viscocity=1").isRefused("--set", "'viscosity'");
        Mfg.run(file, folder.resolve("run"), "seed").isRefused("key.path=value");
        Mfg.call("run", file, "--threads", "0").isRefused("--threads");
        Mfg.call("run", file, "--foward").isRefused("--forward");
        Mfg.call("run", folder.resolve("absent.yaml")).isRefused("absent.yaml");
        Mfg.call("rnu", file).isRefused("'run'");
    }

    @Test
    void aFlagMayStandOnBothSidesOfTheCommand() throws IOException {
        assertThat(Mfg.call("--quiet", "run", write(GRID), "--quiet", "--no-report", "--out", folder.resolve("run"))
                        .exits(0)
                        .err())
                .isEmpty();
        Mfg.call("--plugins", "first", "plugins", "--plugins", "second").isRefused("first");
    }

    @Test
    void theCaseThatIsRunIsNotOverwritten() throws IOException {
        Mfg.call("run", write(GRID), "--out", folder, "--overwrite").isRefused("your own");
        assertThat(folder.resolve("case.yaml")).hasContent(GRID);
    }

    @Test
    void anObstacleBetweenTheNodesIsNoticed() throws IOException {
        assertThat(Mfg.call("check", write("grid: {points: [8, 6], obstacle: 0.01 - abs(x - 0.3)}"))
                        .exits(0)
                        .err())
                .contains("grid.obstacle", "no node");
    }

    @Test
    void aSolverTooLooseForAnInversionEndsItSoon() throws IOException {
        Mfg result =
                Mfg.run(Mfg.example("paper/evolution-1d"), folder, "solver.tolerance=1e-2", "inverse.weights=auto");
        assertThat(result.exits(1).out()).contains("tighten solver.tolerance");
        assertThat(Mfg.summary(folder).integer("inverse.iterations")).isLessThan(200);
    }

    /** For a quadratic Hamiltonian, Lions's condition allows powers of m from 0 to 2. */
    @ParameterizedTest
    @CsvSource({
        "m^0.5, false",
        "m^2, false",
        "(1 + m)^2, false",
        "m^2.2, true",
        "(1 + m)^3, true",
        "exp(-m), true",
        "1/(1 - m/5.4), true",
        "'1/max(0.01, 1 - m/5.4)^2', true",
        "'1/(1 - min(m, 2.7)/5.4)^2', false"
    })
    void checkWarnsOfCongestionThatIsNotMonotone(String congestion, boolean warned) {
        Mfg result =
                Mfg.call("check", Mfg.example("hard/crowd-1d"), "--set", "model.hamiltonian.congestion=" + congestion);
        assertThat(result.exits(0).err().contains("not monotone")).isEqualTo(warned);
    }

    @Test
    void runningOutOfIterationsIsNotConvergence() throws IOException {
        Mfg result = Mfg.forward(Mfg.example("paper/non-potential"), folder, "solver.max-iterations=2")
                .exits(1);
        assertThat(result.out()).contains("not-converged", "solver.max-iterations");
        assertThat(Mfg.summary(folder).text("status")).isEqualTo("not-converged");
        assertThat(Mfg.fields(folder)).containsKey("m");
    }

    @Test
    void aSmallHeapIsRefusedBeforeTheWork() throws IOException, InterruptedException {
        for (String points : List.of("[90000, 90000]", "[2000, 2000]")) {
            Mfg.await(Mfg.process(List.of("-Xmx512m"), "run", write("grid: {points: " + points + "}")))
                    .isRefused("grid.points", "JAVA_OPTS=-Xmx");
        }
        Path deep = write(GRID + "model: {cost: " + "(".repeat(20_000) + "x" + ")".repeat(20_000) + "}");
        Mfg.await(Mfg.process(List.of("-Xmx512m"), "run", deep)).isRefused("model.cost");
    }

    @Test
    void checkWarnsOfACouplingThatIsNotMonotone() {
        Path file = Mfg.example("paper/non-potential");
        assertThat(Mfg.call("check", file).exits(0).err()).isEmpty();
        assertThat(Mfg.call("check", file, "--set", "model.coupling=[{type: local, formula: -m}]")
                        .exits(0)
                        .err())
                .contains("not monotone");
    }

    /** Whatever is done to a case, checking it ends with a verdict. {@code -Dmfg.fuzz=N} tries longer. */
    @Test
    void aDamagedCaseNeverCrashes() throws IOException {
        String clean = Files.readString(Mfg.example("paper/evolution-1d"))
                .replace("40", "8")
                .replace("96", "9")
                .replace("10,", "5,");
        Random random = new Random(5);
        for (int trial = 0; trial < Damage.trials(100); trial++) {
            Path file =
                    Files.write(folder.resolve("case.yaml"), Damage.to(clean.getBytes(StandardCharsets.UTF_8), random));
            Mfg result = Mfg.call("check", file);
            assertThat(result.err())
                    .as(new String(Files.readAllBytes(file), StandardCharsets.UTF_8))
                    .doesNotContain("Exception", "itself failed");
        }
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("case.yaml"), text);
    }
}
