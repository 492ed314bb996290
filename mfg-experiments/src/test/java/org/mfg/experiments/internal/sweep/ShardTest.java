package org.mfg.experiments.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mfg.experiments.internal.sweep.Sweeps.NOISE;
import static org.mfg.experiments.internal.sweep.Sweeps.column;
import static org.mfg.experiments.internal.sweep.Sweeps.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.experiments.Mfg;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.Wiring;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;

/** Several processes and one folder: at the same time, or one after another's end. */
@Timeout(300)
class ShardTest {
    @TempDir
    Path folder;

    private static Process start(List<String> command) throws IOException {
        return Mfg.process(List.of(), command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    @Test
    void shardsAtTheSameTimeGiveTheNumbersOfOneProcess() throws IOException, InterruptedException {
        Path shared = folder.resolve("shared");
        List<Process> shards = new ArrayList<>();
        for (int i = 1; i <= 3; i++) {
            shards.add(start(Sweeps.command(NOISE, shared, "seed=1..7", "--threads=1", "--shard", i + "/3")));
        }
        sweep(NOISE, folder.resolve("local"), "seed=1..7", "--threads=4").exits(0);
        for (Process shard : shards) {
            assertThat(shard.waitFor()).isZero();
        }
        assertThat(Sweeps.timeless(shared)).hasSize(7).isEqualTo(Sweeps.timeless(folder.resolve("local")));
    }

    @Test
    void theTableGrowsWithEachShard() throws IOException {
        assertThat(sweep(NOISE, folder, "seed=1..5", "--shard", "2/3").exits(0).out())
                .containsPattern("missing +3");
        assertThat(column(folder, "seed")).containsExactly("2", "5");
        sweep(NOISE, folder, "seed=1..5", "--shard", "9/9").exits(0);
        assertThat(sweep(NOISE, folder, "seed=1..5").exits(0).err()).contains("3 of 5 runs to do");
        assertThat(column(folder, "seed")).containsExactly("1", "2", "3", "4", "5");
    }

    @Test
    void aShardThatIsOvertakenWhileItWritesWritesAgain() {
        sweep(NOISE, folder, "seed=1..2", "--shard", "1/2").exits(0);
        Terminal terminal = Terminal.silent();
        StopSignal stop = new StopSignal();
        CaseLoader loader = Wiring.injector(terminal, stop, List.of()).getInstance(CaseLoader.class);
        Sweep sweep = new Sweep(CaseFile.read(NOISE), Variation.parse(List.of("seed=1..2"), List.of()), false);
        List<Integer> written = new ArrayList<>();
        new SweepFolder(folder, Plan.check(sweep, loader, terminal, stop).orElseThrow()).publish(table -> {
            sweep(NOISE, folder, "seed=1..2", "--shard", "2/2").exits(0);
            written.add(table.rows().size());
        });
        assertThat(written).containsExactly(1, 2);
    }

    @Test
    @Tag("slow")
    void afterSigtermAndSigkillTheSameCommandFinishes() throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        List<String> command = Sweeps.command(NOISE, out, "seed=1..100", "--threads=2");
        Process asked = start(command);
        awaitFile(asked, out.resolve("run-005/summary.json"));
        asked.destroy();
        assertThat(asked.waitFor()).isEqualTo(1);
        int ended = column(out, "run").size();
        assertThat(ended).isBetween(1, 80);

        Process killed = start(command);
        awaitFile(killed, out.resolve("run-%03d/summary.json".formatted(ended + 10)));
        assertThat(killed.destroyForcibly().waitFor()).isEqualTo(137);

        Mfg.call(command).exits(0);
        sweep(NOISE, folder.resolve("whole"), "seed=1..100").exits(0);
        assertThat(Sweeps.timeless(out)).hasSize(100).isEqualTo(Sweeps.timeless(folder.resolve("whole")));
    }

    private static void awaitFile(Process writer, Path file) throws InterruptedException {
        while (!Files.exists(file)) {
            assertThat(writer.isAlive()).as("the sweep goes on").isTrue();
            Thread.sleep(5);
        }
    }

    @Test
    @Tag("slow")
    void theSlurmScriptCoversItsSweep() throws IOException, InterruptedException {
        String java = Mfg.process(List.of()).command().stream()
                .map(word -> "'" + word + "'")
                .collect(Collectors.joining(" "));
        Path mfg = Files.writeString(folder.resolve("mfg"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
        assertThat(mfg.toFile().setExecutable(true)).isTrue();
        Path out = folder.resolve("out");
        for (int task = 1; task <= 8; task++) {
            ProcessBuilder script = new ProcessBuilder("sh", "examples/sweep/slurm.sh").directory(Mfg.ROOT.toFile());
            script.environment()
                    .putAll(Map.of(
                            "MFG",
                            mfg.toString(),
                            "OUT",
                            out.toString(),
                            "SLURM_ARRAY_TASK_ID",
                            Integer.toString(task)));
            Mfg.await(script).exits(0);
        }
        assertThat(column(out, "status")).hasSize(300).containsOnly("converged");
    }
}
