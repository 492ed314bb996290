package org.mfg.experiments.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mfg.experiments.internal.sweep.Sweeps.NOISE;
import static org.mfg.experiments.internal.sweep.Sweeps.column;
import static org.mfg.experiments.internal.sweep.Sweeps.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.experiments.Mfg;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.yaml.Settings;

class SweepTest {
    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void nameTheFolder() {
        out = folder.resolve("out");
    }

    @Test
    void everyCombinationIsTheRunThatMfgRunGives() throws IOException {
        Mfg mfg = sweep(NOISE, out, "grid.points=[24],[32]", "seed=1..3").exits(0);
        assertThat(mfg.out()).containsPattern("converged +6");
        assertThat(mfg.err()).doesNotContain("warning");
        assertThat(column(out, "grid.points")).containsExactly("[24]", "[24]", "[24]", "[32]", "[32]", "[32]");
        assertThat(column(out, "seed")).containsExactly("1", "2", "3", "1", "2", "3");
        assertThat(column(out, "error-V")).doesNotHaveDuplicates();

        Path single = folder.resolve("single");
        Mfg.run(NOISE, single, "grid.points=[32]", "seed=2").exits(0);
        Settings summary = Mfg.summary(single);
        Map<String, String> row = Sweeps.rows(out).get(4);
        assertThat(row)
                .containsEntry("run", "run-5")
                .containsEntry("status", "converged")
                .containsEntry("iterations", summary.text("inverse.iterations"))
                .containsEntry("lambda", summary.text("lambda"))
                .containsEntry("error-m", summary.text("inverse.errors.m"))
                .containsEntry("error-V", summary.text("inverse.errors.V"));
        assertThat(Double.parseDouble(row.get("seconds"))).isPositive();
        assertThat(out.resolve("run-5/case.yaml")).hasSameBinaryContentAs(single.resolve("case.yaml"));
        assertThat(Mfg.fields(out.resolve("run-5")).get("V").values())
                .isEqualTo(Mfg.fields(single).get("V").values());
    }

    @Test
    void nothingRunsUnlessTheLastCombinationIsValidToo() {
        sweep(NOISE, out, "seed=1..2", "solver.type=hrf,newtn")
                .isRefused("--vary 'solver.type=newtn'", "did you mean 'newton'", "run-2 (seed=1, solver.type=newtn)");
        sweep(NOISE, out, "grid.points=[8],[16]", "inverse.density-data.at=anywhere,nodes")
                .isRefused("24 distinct nodes of 8");
        sweep(NOISE, out, "sed=1,2").isRefused("did you mean 'seed'");
        sweep(NOISE, out, "seed=1..1001", "model.viscosity=1..1000").isRefused("at most 1000000 runs");
        sweep(NOISE, out, "seed=1,2", "--shard", "0/2").isRefused("--shard '0/2'", "from 1 to N");
        sweep(NOISE, out, "seed=1,2", "--shard", "3/2").isRefused("--shard '3/2'");
        assertThat(out).doesNotExist();
    }

    @Test
    void aKeyWithoutEffectGetsAWarning() {
        assertThat(sweep(NOISE, out, "--forward", "seed=1,2", "inverse.prior.variance=1,2")
                        .exits(0)
                        .err())
                .contains("--vary seed changes nothing", "inverse.prior.variance=2) are the same case");
    }

    @Test
    void formulasStayTextAndNegativeNumbersStayNumbers() throws IOException {
        sweep(NOISE, out, "--forward", "model.cost=-sin(2*pi*x),-1.5e-1,+x*0,max(x, 0.5)")
                .exits(0);
        assertThat(column(out, "model.cost")).containsExactly("'-sin(2*pi*x)", "-1.5e-1", "'+x*0", "max(x, 0.5)");
        assertThat(Double.parseDouble(column(out, "lambda").get(0))).isNegative();
    }

    @Test
    void aFolderWithAnythingElseIsLeftAlone() throws IOException {
        Files.writeString(folder.resolve("thesis.tex"), "mine");
        sweep(NOISE, folder, "seed=1,2").isRefused("is not empty, and holds no sweep");
        assertThat(folder.toFile().list()).containsExactly("thesis.tex");
        assertThat(sweep(NOISE, folder.resolve("thesis.tex/out"), "seed=1,2")
                        .exits(3)
                        .err())
                .contains("cannot write");

        sweep(NOISE, out, "seed=1,2").exits(0);
        String table = Files.readString(out.resolve("sweep.csv"));
        sweep(NOISE, out, "seed=2,3").isRefused("holds a different sweep");
        sweep(NOISE, out, "seed=1,2", "--set=model.viscosity=0.2").isRefused("holds a different sweep");
        assertThat(out.resolve("sweep.csv")).hasContent(table);
    }

    @Test
    void aChangedInputFileMakesADifferentSweep() throws IOException {
        Path caseFile = Files.writeString(
                folder.resolve("case.yaml"),
                "{grid: {points: [4]}, model: {coupling: [{type: local, formula: m}], cost: {file: cost.csv}}}");
        Files.writeString(folder.resolve("cost.csv"), "0\n0.1\n0\n0.2\n");
        sweep(caseFile, out, "model.viscosity=1,2").exits(0);
        Files.writeString(folder.resolve("cost.csv"), "0\n0.1\n0\n0.3\n");
        sweep(caseFile, out, "model.viscosity=1,2").isRefused("holds a different sweep");
    }

    @Test
    @Tag("slow")
    void theDefaultFolderIsFoundAgain() throws IOException, InterruptedException {
        ProcessBuilder command = Mfg.process(List.of(), "sweep", NOISE, "--forward", "--vary", "model.viscosity=1,2")
                .directory(folder.toFile());
        assertThat(Mfg.await(command).exits(0).err()).contains("2 of 2 runs to do in runs");
        assertThat(Mfg.await(command).exits(0).err()).contains("0 of 2 runs to do in runs");
    }

    /** Four of these at once do not fit the heap. */
    @Test
    @Tag("slow")
    void largeRunsTakeTurns() throws IOException, InterruptedException {
        List<String> command = Sweeps.command(
                NOISE, out, "--forward", "--threads=4", "--set=grid.points=[256, 256]", "model.viscosity=1..4");
        Mfg.await(Mfg.process(List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError"), command))
                .exits(0);
        assertThat(column(out, "status")).hasSize(4).containsOnly("converged");
    }

    @Test
    void progressTellsTheTimeLeft() {
        Progress progress = new Progress(Terminal.silent(), 400, "done");
        assertThat(progress.line(10, 95)).isEqualTo("10 of 400 runs done in 95 s, about 1 h 2 min left");
        assertThat(progress.line(400, 300)).isEqualTo("400 of 400 runs done in 5 min");
    }
}
