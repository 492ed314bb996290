package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Npz;

/** Nothing is lost: folders are kept, repeat themselves, and survive an interruption. */
class RunFolderTest {
    private static final Path CASE = Mfg.example("data/counts");

    @TempDir
    Path folder;

    @Test
    void aFolderWithAnythingInItIsLeftAlone() throws IOException {
        Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
        Mfg.call("run", CASE, "--out", folder).isRefused("not empty", "--overwrite");
        Mfg.call("run", CASE, "--out", folder, "--resume").isRefused("no run to resume");
        assertThat(folder.toFile().list()).containsExactly("notes.txt");
        Mfg.run(CASE, folder).exits(0);
        assertThat(notes).hasContent("mine");
    }

    @Test
    void aFolderThatCannotBeWrittenIsFoundBeforeTheSolve() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "");
        assertThat(Mfg.call("run", CASE, "--out", file.resolve("run")).exits(3).err())
                .contains("file")
                .doesNotContain("objective");
    }

    @Test
    void overwritingRemovesTheOldRunsCopiesAndNoOthers() throws IOException {
        Mfg.run(CASE, folder).exits(0);
        Files.writeString(folder.resolve("inputs/mine.csv"), "mine");
        Mfg.forward(Mfg.example("paper/effective-hamiltonian"), folder).exits(0);
        assertThat(folder.resolve("inputs").toFile().list()).containsExactly("mine.csv");
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("inputs", "case.yaml", "fields.npz", "history.csv", "summary.json");
    }

    @Test
    void aRunNamesWhatMadeIt() throws IOException {
        Mfg.call(
                        "run",
                        CASE,
                        "--out",
                        folder.resolve("run"),
                        "--no-report",
                        "--set",
                        "solver.type=dawdler",
                        "--plugins",
                        Dawdler.plugins(folder.resolve("plugins")))
                .exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).text("version"))
                .isEqualTo(
                        Mfg.call("--version").out().substring("mfg ".length()).strip());
        assertThat(Mfg.summary(folder.resolve("run")).section("plugins").values())
                .containsOnlyKeys("dawdler.jar");
        Mfg.call("check", folder.resolve("run/case.yaml")).isRefused("--plugins");
    }

    /** Java 17 prints 2^-24 as 5.9604644775390625E-8, and later ones as 5.960464477539063E-8. */
    @Test
    void aNumberIsTheSameOnEveryJava() throws IOException {
        Mfg.run(CASE, folder, "solver.tolerance=2^-24").exits(0);
        Path stored = folder.resolve("case.yaml");
        assertThat(stored).content().contains("5.960464477539063E-8");
        Files.writeString(stored, Files.readString(stored).replace("5.960464477539063E-8", "5.9604644775390625E-8"));
        Mfg.call("run", CASE, "--out", folder, "--resume", "--set", "solver.tolerance=2^-24")
                .exits(0);
    }

    /** A zip archive may begin anywhere in its file, so a hole before it makes the file large at no cost. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void anArchiveMayLieBeyondTwoGigabytes() throws IOException {
        Path file = folder.resolve("checkpoint.npz");
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            Npz.write(Map.of("m", NdArray.of(1, 2, 3)), Channels.newOutputStream(channel.position(3L << 30)));
        }
        assertThat(Npz.read(file).get("m").values()).containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sweep.json", "run-2/fields.npz", "run-2/summary.json"})
    void aSweepMendsWhatAPowerCutEmptied(String name) throws IOException {
        Function<String, Mfg> sweep = values -> Mfg.call(
                "sweep",
                Mfg.example("paper/effective-hamiltonian"),
                "--forward",
                "--no-report",
                "--out",
                folder,
                "--vary",
                "model.viscosity=" + values);
        sweep.apply("0.1,0.2").exits(0);
        Files.write(folder.resolve(name), new byte[0]);
        sweep.apply("0.1,0.3").isRefused("sweep");
        sweep.apply("0.1,0.2").exits(0);
        assertThat(folder.resolve(name)).isNotEmptyFile();
    }

    @Test
    void aMovedFolderRepeatsItsRun() throws IOException {
        Mfg.run(CASE, folder.resolve("first"), "seed=3").exits(0);
        Path moved = Files.move(folder.resolve("first"), folder.resolve("else where"));
        Mfg.run(moved.resolve("case.yaml"), folder.resolve("again")).exits(0);
        assertThat(Mfg.fields(folder.resolve("again")).get("V").values())
                .isEqualTo(Mfg.fields(moved).get("V").values());
        assertThat(Files.readAllLines(folder.resolve("again/case.yaml")))
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(moved.resolve("case.yaml")));
    }

    @Test
    void aStoredCaseTakesOtherPluginsUnlessThatLosesAnOption() {
        Mfg.run(CASE, folder.resolve("first"), "inverse.optimizer=lbfgs", "solver={type: policy, memory: 9}")
                .exits(0);
        Path stored = folder.resolve("first/case.yaml");
        Mfg.run(stored, folder.resolve("lost"), "solver.type=newton")
                .isRefused("solver.memory: unknown key", "set the whole section");
        Mfg.run(stored, folder.resolve("second"), "solver=hrf", "inverse.optimizer.type=gauss-newton")
                .exits(0);
        Mfg.run(folder.resolve("second/case.yaml"), folder.resolve("third"), "solver.type=newton")
                .exits(0);
    }

    /** Multigrid and waves, each in both precisions, and the solves of error bars side by side. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            paper/evolution-2d | time.steps=12        | V
            paper/evolution-2d | time.steps=20        | V
            hard/crowd-2d      | grid.points=[44, 36] | m
            hard/hill          | time.steps=16        | m
            hard/stream-3d     | model.viscosity=0.01 | m
            hard/serpentine    | time.steps=6         | m
            room/room          | time.steps=8         | V_std
            """)
    void theThreadCountChangesNoDigit(String example, String setting, String field) throws IOException {
        List<double[]> results = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            Mfg.call(
                            "run",
                            Mfg.example(example),
                            "--out",
                            folder,
                            "--overwrite",
                            "--no-report",
                            "--threads",
                            threads,
                            "--set",
                            setting)
                    .exits(0);
            results.add(Mfg.fields(folder).get(field).values());
        }
        assertThat(results.get(0)).isEqualTo(results.get(1));
    }

    @ParameterizedTest
    @CsvSource({
        "TERM, hard/crowd-1d",
        "KILL, hard/crowd-1d",
        "TERM, data/counts",
        "KILL, data/counts",
        "TERM, models/bottleneck"
    })
    @DisabledOnOs(OS.WINDOWS)
    void aSignalledRunResumesToTheSameAnswer(String signal, String name) throws IOException, InterruptedException {

        Path stopped = folder.resolve("stopped");
        List<Object> run = List.of(
                "run",
                Mfg.example(name),
                "--no-report",
                "--quiet",
                "--set",
                "solver.type=dawdler",
                "--plugins",
                Dawdler.plugins(folder.resolve("plugins")));
        ProcessBuilder builder = Mfg.process(List.of(Dawdler.PAUSE), run, "--out", stopped);

        Process process = builder.start();
        while (!Files.exists(stopped.resolve("checkpoint.npz")) && process.isAlive()) {
            Thread.sleep(10);
        }
        new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                .start()
                .waitFor();
        assertThat(process.waitFor()).isNotZero();
        if (!"KILL".equals(signal)) {
            assertThat(Mfg.summary(stopped).text("status")).isEqualTo("interrupted");
            assertThat(Mfg.fields(stopped)).containsKeys("m", "u", "V");
        }
        Mfg.call(run, "--out", stopped, "--resume", "--set", "model.viscosity=0.11")
                .isRefused("changed at model.viscosity");
        Mfg.call(run, "--out", stopped, "--resume").exits(0);
        Mfg.call(run, "--out", folder.resolve("whole")).exits(0);
        assertThat(Mfg.fields(stopped).get("m").values())
                .containsExactly(Mfg.fields(folder.resolve("whole")).get("m").values(), within(1e-7));
        assertThat(stopped.resolve("checkpoint.npz")).doesNotExist();
    }
}
