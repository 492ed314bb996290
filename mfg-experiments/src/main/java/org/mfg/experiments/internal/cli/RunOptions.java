package org.mfg.experiments.internal.cli;

import com.google.inject.Injector;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.run.OutputFolder;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.run.Runner;
import org.mfg.experiments.internal.run.SummaryText;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;
import picocli.CommandLine.Option;

/** Where a run goes, and what to do about a folder that holds one. */
final class RunOptions {

    @Option(names = "--out", paramLabel = "DIR", description = "The run folder (default: a new one under runs/).")
    @Nullable
    Path out;

    @Option(names = "--no-report", description = "Write no report.html.")
    boolean noReport;

    @Option(
            names = "--resume",
            description = "Go on from the checkpoint in --out, or else in the case's latest folder under runs/.")
    boolean resume;

    @Option(names = "--overwrite", description = "Replace the run in --out, or else the case's latest one under runs/.")
    boolean overwrite;

    @Option(names = "--json", description = "Print summary.json instead of the summary in words.")
    boolean json;

    /** Runs a case, prints its summary, and returns the exit status. */
    int run(Injector services, Case loaded) {
        if (resume && overwrite) {
            throw Failure.badInput("--resume and --overwrite exclude each other");
        }
        Terminal terminal = services.getInstance(Terminal.class);
        CaseFile file = loaded.file();
        Path path = out != null
                ? out
                : resume || overwrite ? OutputFolder.latest(file.name()) : OutputFolder.fresh(file.name());
        if (overwrite) {
            RunFolder.requireNotTyped(path, loaded);
        } else if (resume && OutputFolder.isEmpty(path)) {
            terminal.note(path + " holds no run to resume, so this one starts afresh");
        }
        RunFolder folder = new RunFolder(
                path,
                loaded,
                resume ? RunFolder.Mode.RESUME : overwrite ? RunFolder.Mode.OVERWRITE : RunFolder.Mode.REFUSE);
        Optional<Settings> earlier = folder.ended();
        earlier.ifPresent(unused -> terminal.note("this run has already ended"));
        Settings summary = earlier.orElseGet(() -> services.getInstance(Runner.class)
                .run(loaded, folder, !noReport, terminal)
                .summary());
        Map<String, String> lines = SummaryText.of(summary);
        lines.put("folder", path.toString());
        terminal.result(json ? Documents.json(summary.values()).strip() : SummaryText.aligned(lines));
        if (json) {
            terminal.note("the run folder is " + path);
        }
        return "converged".equals(summary.text("status")) ? 0 : Failure.NOT_CONVERGED;
    }
}
