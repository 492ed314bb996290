package org.mfg.experiments.internal.paper;

import jakarta.inject.Inject;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mfg.core.internal.Parallel;
import org.mfg.experiments.internal.SideBySide;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.WholeFile;
import org.mfg.experiments.internal.report.Drawing;
import org.mfg.experiments.internal.run.Outcome;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.run.Runner;
import org.mfg.experiments.internal.yaml.Documents;

/** Runs experiments into a folder, and writes the comparison with the paper there. */
public final class Suite {
    private static final String INDEX = "index.html";
    private static final String RESULTS = "results.json";

    private final CaseLoader loader;
    private final Runner runner;
    private final StopSignal stop;
    private final Terminal terminal;

    /** A report holds the plot library, so only the first seed's runs get one, unless {@code allReports}. */
    public record Request(List<Experiment> experiments, int seeds, boolean allReports, Path folder) {}

    @Inject
    Suite(CaseLoader loader, Runner runner, StopSignal stop, Terminal terminal) {
        this.loader = loader;
        this.runner = runner;
        this.stop = stop;
        this.terminal = terminal;
    }

    /** Returns whether every run converged. */
    public boolean run(Request request) {
        long started = System.nanoTime();
        List<Supplier<Run>> jobs = new ArrayList<>();
        for (Experiment experiment : request.experiments()) {
            for (Variant variant : experiment.variants()) {
                for (int seed = 1; seed <= variant.seeds(request.seeds()); seed++) {
                    int drawn = seed;
                    jobs.add(() -> run(variant, drawn, request));
                }
            }
        }
        List<Run> runs = runAll(jobs);
        Results results =
                new Results(request.experiments(), request.seeds(), runs, (System.nanoTime() - started) / 1e9);
        WholeFile.write(request.folder().resolve(RESULTS), Documents.json(new ResultsFile(results).values()));
        Path index = request.folder().resolve(INDEX);
        Drawing.orWarn(terminal, () -> new IndexPage(results).write(index));
        terminal.result(new TerminalTable(results).text(index));
        return results.isConverged();
    }

    /** The runs that were started, in the order of their jobs. */
    private List<Run> runAll(List<Supplier<Run>> jobs) {
        int total = jobs.size();
        terminal.note(total + " runs, " + Math.min(total, Parallel.threads()) + " at a time");
        // The paper ends with its largest games, and starting with those keeps every thread busy to the end.
        List<Integer> lastFirst =
                IntStream.range(0, total).mapToObj(i -> total - 1 - i).toList();
        Map<Integer, Run> runs = new ConcurrentSkipListMap<>();
        AtomicInteger ended = new AtomicInteger();
        SideBySide.forEach(lastFirst, stop, i -> {
            Run run = Parallel.alone(jobs.get(i));
            runs.put(i, run);
            terminal.note("[" + ended.incrementAndGet() + "/" + total + "] " + run.folder() + ": "
                    + run.summary().text("status") + " in "
                    + Measure.SECONDS.format(run.summary().number("seconds")) + " s");
        });
        return List.copyOf(runs.values());
    }

    private Run run(Variant variant, int seed, Request request) {
        String name = variant.folder(seed);
        Case loaded = loader.load(variant.caseFile(seed));
        RunFolder folder = new RunFolder(request.folder().resolve(name), loaded, RunFolder.Mode.OVERWRITE);
        // Of several runs at once, only the warnings can be followed.
        StringWriter warnings = new StringWriter();
        Terminal quiet = new Terminal(Writer.nullWriter(), warnings, false);
        quiet.setQuiet(true);
        Outcome outcome = runner.run(loaded, folder, seed == 1 || request.allReports(), quiet);
        // The paper's weights underfit by design; each run's own summary and report say by how much.
        warnings.toString()
                .lines()
                .filter(line -> !line.matches("warning: inverse\\.\\w+-data: .*"))
                .forEach(line -> terminal.warning(line.replaceFirst("^warning", name)));
        Map<String, NdArray> cost = new HashMap<>(outcome.fields());
        cost.keySet().retainAll(Set.of("x", "y", "V", "V_true"));
        boolean hasReport = Files.exists(folder.path().resolve(RunFolder.REPORT));
        return new Run(variant, seed, outcome.summary(), outcome.history(), cost, hasReport);
    }
}
