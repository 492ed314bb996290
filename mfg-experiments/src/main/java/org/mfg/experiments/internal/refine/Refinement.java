package org.mfg.experiments.internal.refine;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.Status;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Traits;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.files.WholeFile;
import org.mfg.experiments.internal.report.Drawing;
import org.mfg.experiments.internal.run.Outcome;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.run.Runner;
import org.mfg.experiments.internal.run.SummaryText;
import org.mfg.experiments.internal.yaml.Documents;

/** Solves a game with its cells and time steps halved again and again, and says where each headline number is heading. */
public final class Refinement {
    public static final String FILE = "refine.json";

    private final CaseLoader loader;
    private final Runner runner;
    private final Terminal terminal;

    @Inject
    Refinement(CaseLoader loader, Runner runner, Terminal terminal) {
        this.loader = loader;
        this.runner = runner;
        this.terminal = terminal;
    }

    /** The forward case of each level, coarsest first. All are checked before any is solved. */
    public List<CaseFile> levels(CaseFile given, int count) {
        CaseFile file = loader.forward(given);
        Case first = loader.load(file);
        if (loader.lacksCost(given)) {
            throw Failure.badInput("mfg refine solves the game alone, which needs model.cost");
        }
        first.inputs().keySet().stream()
                .filter(input -> !input.matches("inputs/(region.*|start/.*|.*\\.txt)"))
                .findFirst()
                .ifPresent(input -> {
                    throw Failure.badInput(
                            "mfg refine needs formulas, since a file holds one grid's values; this case reads "
                                    + input.replaceAll("^inputs/|\\.\\w+$", "") + " from one");
                });
        if (given.has("inverse.unknowns")) {
            terminal.warning(
                    "mfg refine solves the game alone, so the unknowns have their values in model.parameters, not fitted ones");
        }
        Layout layout = first.system().layout();
        List<CaseFile> levels = new ArrayList<>(List.of(file));
        for (int level = 1; level < count; level++) {
            long factor = 1L << level;
            Object boundary = first.settings().get("grid.boundary");
            List<String> settings = new ArrayList<>(List.of(
                    "grid.cell=null",
                    "grid.size=" + first.settings().list("grid.size"),
                    "grid.origin=" + first.settings().list("grid.origin"),
                    "grid.points="
                            + IntStream.range(0, layout.grid().dimension())
                                    .mapToObj(a -> {
                                        int ends = "limit"
                                                        .equals(
                                                                boundary instanceof List<?> each
                                                                        ? each.get(a)
                                                                        : boundary)
                                                ? 1
                                                : 0;
                                        return factor * (layout.grid().axis(a).points() - ends) + ends;
                                    })
                                    .toList()));
            if (!layout.isStationary()) {
                settings.add("time.steps=" + factor * layout.slices());
            }
            levels.add(file.with(settings));
            try {
                loader.load(levels.get(level));
            } catch (Failure e) {
                throw Failure.badInput("at level " + (level + 1) + ": " + e.getMessage(), e);
            }
        }
        return levels;
    }

    /** Returns the exit status. If a level fails, those before it still count. */
    public int run(List<CaseFile> files, Path folder, boolean json) {
        List<Level> levels = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (CaseFile file : files) {
            Case loaded = loader.load(file);
            Layout layout = loaded.system().layout();
            terminal.note("level " + (levels.size() + 1) + ": " + Level.shape(layout));
            Outcome outcome = solve(loaded, folder.resolve("level-" + (levels.size() + 1)));
            if (outcome.status() != Status.CONVERGED) {
                warnings.add("on " + Level.shape(layout) + " the game was not solved: "
                        + outcome.summary().text("reason"));
                terminal.error(warnings.get(0));
                break;
            }
            levels.add(Level.of(file, loaded.system(), outcome));
        }
        if (levels.size() >= 3) {
            publish(judged(levels, folder, warnings), folder, json);
        }
        return levels.size() == files.size() ? 0 : Failure.NOT_CONVERGED;
    }

    /** Finds the limits, and warns of what may mislead all grids alike. */
    private RefinePage judged(List<Level> levels, Path folder, List<String> warnings) {
        CaseFile first = levels.get(0).file();
        Level finest = levels.get(levels.size() - 1);
        Case coarsest = loader.load(first);
        new Pitfalls(levels, Edges.of(coarsest, loader.polygon(first)))
                .warnings()
                .forEach(text -> warn(warnings, text));
        Map<String, Limit> limits = limits(
                levels.stream().map(Level::numbers).toList(),
                levels.stream().anyMatch(Level::freeEdge),
                order(coarsest));
        if (coarsest.system().capability(Traits.class).filter(Traits::viscous).isEmpty()) {
            // The scheme smears the crowd's tail by the root of a cell, which the other errors can hide.
            limits.computeIfPresent("nearly-out", (name, limit) -> limit.wary(1));
        }
        ShiftedGrids shifted = new ShiftedGrids(
                loader, finest.file(), levels.get(levels.size() - 2).huddles(), finest.huddles());
        if (!shifted.widen(limits, (name, loaded) -> {
            terminal.note(name + ": the crowd gathers on single nodes, so they are moved against it");
            return solve(loaded, folder.resolve(name));
        })) {
            warn(
                    warnings,
                    "the crowd gathers on single nodes that these grids may share, and the game was not solved on shifted ones. The errors can be too small");
        }
        // The runs have printed theirs.
        warnings.addAll(finest.warnings());
        return new RefinePage(first.name(), levels.stream().map(Level::grid).toList(), limits, warnings);
    }

    /** Steps in time are of order 1 under either scheme. */
    private static int order(Case loaded) {
        return loaded.system().layout().isStationary()
                        && "centered".equals(loaded.settings().text("model.scheme"))
                ? 2
                : 1;
    }

    private void warn(List<String> warnings, String text) {
        warnings.add(text);
        terminal.warning(text);
    }

    private Outcome solve(Case loaded, Path folder) {
        return runner.run(loaded, new RunFolder(folder, loaded, RunFolder.Mode.OVERWRITE), false, terminal);
    }

    private static Map<String, Limit> limits(List<Map<String, Headlines.Sized>> levels, boolean freeEdge, int order) {
        Map<String, Limit> limits = new LinkedHashMap<>();
        levels.get(0).forEach((name, first) -> {
            if (levels.stream().allMatch(level -> level.containsKey(name))) {
                limits.put(
                        name,
                        Limit.of(
                                levels.stream()
                                        .mapToDouble(level ->
                                                requireNonNull(level.get(name)).value())
                                        .toArray(),
                                first.scale(),
                                order));
            }
        });
        if (freeEdge || limits.values().stream().anyMatch(Limit::isSlow)) {
            limits.replaceAll((name, limit) -> limit.wary(freeEdge ? 1 : 0));
        }
        return limits;
    }

    private void publish(RefinePage page, Path folder, boolean json) {
        Map<String, Object> summary = new LinkedHashMap<>();
        Map<String, String> lines = new LinkedHashMap<>(Map.of("grids", String.join(", ", page.grids())));
        page.limits().forEach((name, limit) -> {
            summary.put(name, limit.summary());
            lines.put(
                    name + " ",
                    limit.text() + " ("
                            + (limit.note().isEmpty() ? "order " + Numbers.digits(limit.order(), 3) : limit.note())
                            + "; finest grid " + Numbers.brief(limit.values()[limit.values().length - 1]) + ")");
        });
        List<String> doubtful = page.limits().entrySet().stream()
                .filter(entry -> entry.getValue().isDoubtful())
                .map(Map.Entry::getKey)
                .toList();
        if (!doubtful.isEmpty()) {
            warn(
                    page.warnings(),
                    "the grids are too coarse to show an order for " + String.join(", ", doubtful)
                            + "; start from a finer grid, or try --levels "
                            + (page.grids().size() + 1));
        }
        WholeFile.write(folder.resolve(FILE), Documents.json(summary));
        Drawing.orWarn(terminal, () -> page.write(folder.resolve(RunFolder.REPORT)));
        lines.put("folder", folder.toString());
        terminal.result(json ? Documents.json(summary).strip() : SummaryText.aligned(lines));
    }
}
