package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mfg.core.Control;
import org.mfg.core.ForwardResult;
import org.mfg.core.Observer;
import org.mfg.core.State;
import org.mfg.core.internal.Stage;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cli.Cli;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** However and whenever a run is stopped, its folder holds the old results or whole new ones, and --resume finishes it. */
@EnabledOnOs(OS.LINUX)
class StopTest {
    private static final List<Object> RUN =
            List.of("run", Mfg.example("paper/evolution-1d"), "--set", "grid.points=[24]", "--set", "time.steps=10");

    /** The moments: as soon as one of these files is there, or after so many milliseconds. */
    private static final List<String> MOMENTS =
            List.of("400", "900", "case.yaml", ".next/fields.npz", ".next/report.html", ".ready");

    @TempDir
    static Path whole;

    @TempDir
    Path folder;

    enum Start {
        FRESH,
        RESUMED,
        OVERWRITING
    }

    @BeforeAll
    static void runUndisturbed() {
        Mfg.call(RUN, "--out", whole).exits(0);
    }

    static Stream<Arguments> everyWay() {
        return Stream.of(Start.values())
                .flatMap(start -> Stream.concat(
                        Stream.of("INT", "TERM", "KILL")
                                .flatMap(signal -> MOMENTS.stream().map(moment -> Arguments.of(start, signal, moment))),
                        Stream.of("1", "4", "16", "200").map(blocks -> Arguments.of(start, "FULL", blocks))));
    }

    @ParameterizedTest
    @MethodSource("everyWay")
    @Tag("slow")
    void atAnyMoment(Start start, String way, String moment) throws IOException, InterruptedException {
        atSomeMoments(start, way, moment);
    }

    @ParameterizedTest
    @CsvSource({
        "FRESH, FULL, 16",
        "OVERWRITING, FULL, 16",
        "OVERWRITING, KILL, .next/fields.npz",
        "OVERWRITING, INT, case.yaml",
        "RESUMED, KILL, .next/report.html"
    })
    void atSomeMoments(Start start, String way, String moment) throws IOException, InterruptedException {
        if (start == Start.RESUMED) {
            Mfg.stoppedAt("gauss-newton 1:", RUN, "--out", folder).exits(1);
        } else if (start == Start.OVERWRITING) {
            Mfg.run(Mfg.example("data/counts"), folder).exits(0);
        }
        Map<String, String> before = results();
        List<Object> command = List.of(
                RUN,
                "--out",
                folder,
                start == Start.FRESH ? List.of() : start == Start.RESUMED ? "--resume" : "--overwrite");
        if ("FULL".equals(way)) {
            Mfg full = Mfg.await(Mfg.limited(Integer.parseInt(moment), command, "--quiet"));
            assertThat(full.exits("200".equals(moment) ? 0 : 3).err()).doesNotContain("Exception");
        } else {
            signal(way, start == Start.OVERWRITING && "case.yaml".equals(moment) ? ".next/case.yaml" : moment, command);
        }

        // Killed among the last renames, it has no summary until the next command finishes them.
        boolean moving = Files.exists(folder.resolve(".ready")) || Files.exists(folder.resolve(".next/summary.json"));
        if (!results().equals(before)
                && (Files.exists(folder.resolve("summary.json")) || (start != Start.FRESH && !moving))) {
            assertNewAndWhole();
        }

        boolean unnoticed = start == Start.OVERWRITING
                && results().equals(before)
                && !Files.exists(folder.resolve(".next/case.yaml"));
        Mfg.call(RUN, "--out", folder, unnoticed ? "--overwrite" : "--resume").exits(0);
        assertNewAndWhole();
        assertThat(Mfg.fields(folder).get("V").values())
                .containsExactly(Mfg.fields(whole).get("V").values(), within(1e-3));
    }

    @Test
    void aKillJustAfterTheOldSummaryWentLeavesNoOldInputs() throws IOException {
        Mfg.run(Mfg.example("data/counts"), folder).exits(0);
        Mfg.call(RUN, "--out", folder.resolve(".next")).exits(0);
        Files.delete(folder.resolve("summary.json"));
        Mfg.call(RUN, "--out", folder, "--resume").exits(0);
        assertNewAndWhole();
    }

    private void signal(String signal, String moment, List<Object> command) throws IOException, InterruptedException {
        ProcessBuilder builder = Mfg.process(List.of("-XX:TieredStopAtLevel=1"), command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        // A build that runs in the background hands down a SIGINT that is ignored.
        builder.command().addAll(0, List.of("env", "--default-signal=INT"));
        Process process = builder.start();
        boolean timed = moment.matches("\\d+");
        process.waitFor(timed ? Integer.parseInt(moment) : 0, TimeUnit.MILLISECONDS);
        while (!timed && !Files.exists(folder.resolve(moment)) && process.isAlive()) {
            LockSupport.parkNanos(50_000);
        }
        if ("KILL".equals(signal)) {
            process.destroyForcibly();
        } else {
            new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                    .start()
                    .waitFor();
        }
        process.waitFor();
    }

    private Map<String, String> results() throws IOException {
        Map<String, String> files = new TreeMap<>();
        for (String name : List.of(
                "case.yaml",
                "summary.json",
                "fields.npz",
                "history.csv",
                "density-fit.csv",
                "cost-fit.csv",
                "inputs/density-data.csv")) {
            if (Files.exists(folder.resolve(name))) {
                files.put(name, Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1));
            }
        }
        return files;
    }

    private void assertNewAndWhole() throws IOException {
        Settings summary = Mfg.summary(folder);
        Map<String, NdArray> fields = Mfg.fields(folder);
        assertThat(folder.resolve("case.yaml")).hasSameTextualContentAs(whole.resolve("case.yaml"));
        assertThat(folder.resolve("inputs")).doesNotExist();
        assertThat(results()).containsKeys("density-fit.csv", "cost-fit.csv");
        assertThat(Files.readAllLines(folder.resolve("history.csv")))
                .hasSize(summary.integer("inverse.iterations") + 2);
        assertThat(Vectors.rms(Vectors.plus(
                        fields.get("V").values(), -1, fields.get("V_true").values())))
                .isPositive()
                .isCloseTo(summary.number("inverse.errors.V"), within(1e-12));
    }

    @Test
    void aStopJustAfterResumingChangesNothing() throws IOException {
        Mfg.stoppedAt("gauss-newton 1:", RUN, "--out", folder).exits(1);
        Map<String, String> before = results();
        Mfg.stoppedAt("resuming", RUN, "--out", folder, "--resume").exits(1);
        assertThat(results()).isEqualTo(before);
        assertNewAndWhole();
    }

    /** This game's steps stall, and it is stopped on the interior path. */
    @Test
    void aResumedRunKeepsItsStage() throws IOException {
        List<Object> run = List.of(
                "run",
                Files.writeString(folder.resolve("game.yaml"), new RandomGame(129, RandomGame.Kind.PLAIN).yaml()),
                "--no-report",
                "--set",
                "solver.type=newton",
                "--out");
        Mfg.call(run, folder.resolve("whole")).exits(0);
        Mfg.stoppedAt("newton 16:", run, folder.resolve("cut")).exits(1);
        Mfg.call(run, folder.resolve("cut"), "--resume").exits(0);
        assertThat(Mfg.summary(folder.resolve("cut")).integer("iterations"))
                .isBetween(17, Mfg.summary(folder.resolve("whole")).integer("iterations") + 3);
    }

    /** This one is under more viscosity by then. The stage at step 90 fails, and the last one solved is lost with the stop. At step 135 it is back on the game itself, and begins those steps anew. */
    @ParameterizedTest
    @CsvSource({"90, 100", "135, 100", "152, 5", "182, 5"})
    void aSolveGoesOnFromItsStageOfViscosity(int steps, int lost) throws IOException {
        Path file = Files.writeString(
                folder.resolve("game.yaml"), new RandomGame(225, RandomGame.Kind.PLAIN).yaml() + "solver: newton");
        Case game = Mfg.load(file);
        Memo memo = new Memo();
        ForwardResult cut = game.solver()
                .solve(
                        game.system(),
                        game.system().start(),
                        Control.FORWARD.withObserver(memo).withMaxIterations(steps));
        ForwardResult rest = game.solver().solve(game.system(), cut.state(), Control.FORWARD.withObserver(memo));
        assertThat(rest.isConverged()).isTrue();
        assertThat(cut.iterations() + rest.iterations())
                .isCloseTo(game.solver().solve(Mfg.load(file).system()).iterations(), within(lost));
    }

    private static final class Memo implements Observer, Stage.Keeper {
        private Optional<Stage> last = Optional.empty();

        @Override
        public void keep(Stage stage, State start) {
            last.ifPresent(earlier -> stage.resume(earlier.numbers(), start));
            last = Optional.of(stage);
        }
    }

    /** The stop has cut its start on coarser grids short. */
    @Test
    void aRunStoppedBeforeItsFirstStepStartsAfresh() throws IOException {
        List<Object> run = List.of("run", Mfg.example("hard/narrow-crowd"), "--no-report", "--out");
        Mfg.call(run, folder.resolve("whole")).exits(0);
        StopSignal stop = new StopSignal();
        stop.raise();
        Cli.run(
                new String[] {
                    "run",
                    Mfg.example("hard/narrow-crowd").toString(),
                    "--no-report",
                    "--out",
                    folder.resolve("cut").toString()
                },
                Terminal.silent(),
                stop);
        Mfg.call(run, folder.resolve("cut"), "--resume").exits(0);
        assertThat(Mfg.summary(folder.resolve("cut")).integer("iterations"))
                .isEqualTo(Mfg.summary(folder.resolve("whole")).integer("iterations"));
    }

    @Test
    void aStopAmongTheDrawsIsNotConverged() throws IOException {
        Mfg.stoppedAt("draws ", "run", Walkers.CASE, "--out", folder, "--no-report", "--set", "time.steps=10")
                .exits(1);
        assertThat(Mfg.summary(folder).text("status")).isEqualTo("interrupted");
    }
}
