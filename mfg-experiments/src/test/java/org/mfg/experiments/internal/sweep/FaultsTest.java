package org.mfg.experiments.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mfg.experiments.internal.sweep.Sweeps.NOISE;
import static org.mfg.experiments.internal.sweep.Sweeps.column;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.experiments.Mfg;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cli.Cli;

/** A sweep of three runs, whose solver does what each test tells it. */
class FaultsTest {
    private final Queue<Integer> solved = new ConcurrentLinkedQueue<>();

    @TempDir
    Path folder;

    private Path out;
    private String plugins;

    @BeforeEach
    void install() throws IOException {
        out = folder.resolve("out");
        plugins = "--plugins=" + ScriptedSolver.install(folder.resolve("plugins"));
    }

    private List<String> command(int threads, ScriptedSolver.Script script) {
        solved.clear();
        ScriptedSolver.script = cue -> {
            solved.add(cue);
            script.play(cue);
        };
        return Sweeps.command(
                NOISE,
                out,
                "--forward",
                plugins,
                "--threads=" + threads,
                "--set=solver.type=scripted",
                "solver.cue=1..3");
    }

    private Mfg sweep(ScriptedSolver.Script script) {
        return Mfg.call(command(1, script));
    }

    @Test
    void runsGoOnSideBySide() {
        CyclicBarrier all = new CyclicBarrier(3);
        Mfg.call(command(3, cue -> all.await(20, TimeUnit.SECONDS))).exits(0);
    }

    @Test
    void aSlowSweepShowsItsProgress() {
        Mfg mfg = sweep(cue -> Thread.sleep(cue == 1 ? 1100 : 0));
        assertThat(mfg.exits(0).err()).containsPattern("1 of 3 runs done in \\d+ s, about \\d+ s left");
    }

    @Test
    void aFailedRunIsARowAndIsTriedAgain() throws IOException {
        Mfg first = sweep(cue -> {
            if (cue == 2) {
                throw new IOException("no licence");
            }
        });
        assertThat(first.exits(1).err())
                .contains("run-2 (solver.cue=2) failed", "no licence")
                .doesNotContain("\tat ");
        assertThat(column(out, "status")).containsExactly("converged", "failed", "converged");
        assertThat(column(out, "reason").get(1)).contains("no licence");
        assertThat(column(out, "lambda").get(1)).isEmpty();

        sweep(cue -> {}).exits(0);
        assertThat(solved).containsExactly(2);
        assertThat(column(out, "status")).containsExactly("converged", "converged", "converged");
        assertThat(out.resolve("run-2/failure.txt")).doesNotExist();
    }

    @Test
    void aRunThatDidNotConvergeIsAResult() throws IOException {
        String[] words = {"--forward", "solver.max-iterations=1,100"};
        Sweeps.sweep(NOISE, out, words).exits(1);
        assertThat(column(out, "status")).containsExactly("not-converged", "converged");
        assertThat(column(out, "reason").get(0)).contains("raise solver.max-iterations");
        assertThat(Sweeps.sweep(NOISE, out, words).exits(1).err()).contains("0 of 2 runs to do");
    }

    @Test
    void aRunOutOfMemoryGetsOneMoreTry() throws IOException {
        sweep(cue -> {
                    if (cue == 3 || solved.size() == 1) {
                        throw new OutOfMemoryError();
                    }
                })
                .exits(1);
        assertThat(solved).containsExactly(1, 1, 2, 3, 3);
        assertThat(column(out, "status")).containsExactly("converged", "converged", "failed");
        assertThat(column(out, "reason").get(2)).contains("out of memory", "JAVA_OPTS");
    }

    @Test
    void aStopLeavesATableAndTheSameCommandGoesOn() throws IOException {
        StopSignal stop = new StopSignal();
        List<String> command = command(1, cue -> {
            if (cue == 2) {
                stop.raise();
            }
        });
        assertThat(Cli.run(command.toArray(String[]::new), Terminal.silent(), stop))
                .isEqualTo(1);
        assertThat(column(out, "run")).containsExactly("run-1");
        assertThat(Mfg.summary(out.resolve("run-2")).text("status")).isEqualTo("interrupted");

        sweep(cue -> {}).exits(0);
        assertThat(solved).containsExactly(2, 3);
        assertThat(column(out, "lambda"))
                .hasSize(3)
                .containsOnly(column(out, "lambda").get(0));
    }

    @Test
    void aDamagedSummaryIsMadeAgainAndAForeignRunIsKept() throws IOException {
        sweep(cue -> {}).exits(0);
        Files.writeString(out.resolve("run-1/summary.json"), "");
        Files.delete(out.resolve("run-2/summary.json"));
        Files.writeString(out.resolve("run-2/case.yaml"), "grid: {points: [5]}");

        sweep(cue -> {}).exits(1);
        assertThat(solved).containsExactly(1);
        assertThat(column(out, "status")).containsExactly("converged", "failed", "converged");
        assertThat(column(out, "reason").get(1)).contains("remove the folder");
        assertThat(out.resolve("run-2/case.yaml")).hasContent("grid: {points: [5]}");
    }

    @Test
    void aFolderThatCannotBeWrittenEndsTheSweep() {
        Mfg mfg = sweep(cue -> Files.writeString(out.resolve("run-2"), "in the way"));
        assertThat(mfg.exits(3).err()).contains("cannot write", "run-2");
        assertThat(solved).containsExactly(1);
    }
}
