package org.mfg.experiments.internal.cli;

import com.google.inject.Injector;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.refine.Refinement;
import org.mfg.experiments.internal.run.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "refine", description = "Solves on ever finer grids, and gives each headline number's limit and error.")
final class RefineCommand implements Cli.Action {
    private static final int MOST_LEVELS = 16;

    @Mixin
    CaseArguments arguments = new CaseArguments();

    @Option(
            names = "--levels",
            paramLabel = "N",
            description = "The grids to solve on, the case's own first (default: 3).")
    int levels = 3;

    @Option(names = "--out", paramLabel = "DIR", description = "An empty folder (default: a new one under runs/).")
    @Nullable
    Path out;

    @Option(names = "--json", description = "Print refine.json instead of the summary in words.")
    boolean json;

    @Override
    public int run(Injector services) {
        if (levels < 3 || levels > MOST_LEVELS) {
            throw Failure.badInput("--levels must be from 3, which an order needs, to " + MOST_LEVELS);
        }
        Refinement refinement = services.getInstance(Refinement.class);
        List<CaseFile> cases = refinement.levels(arguments.read(), levels);
        Path folder = out == null ? OutputFolder.fresh(cases.get(0).name() + "-refine") : out;
        OutputFolder.requireEmpty(folder, "");
        return services.getInstance(Terminal.class).withoutRepeats(() -> refinement.run(cases, folder, json));
    }
}
