package org.mfg.experiments.internal.forecast;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.cases.Cases;
import org.mfg.experiments.internal.cases.Ensemble;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Npz;
import org.mfg.experiments.internal.files.PolygonPlan;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Uncertainty;

/** A fitted run's game with its recovered cost and parameters, and with some changes, as a forward case. */
public final class Forecast {
    private static final String COST = "forecast-cost.npz";
    private static final String DRAWS = "forecast-draws.npz";

    /** A floor plan of more than so many times the fit's cells is more likely in another unit. */
    private static final double MOST_GROWTH = 100;

    private final Path run;
    private final CaseLoader loader;
    private final Consumer<String> notes;
    private final List<String> warnings = new ArrayList<>();
    private final Settings summary;
    private final Map<String, NdArray> fields;

    public Forecast(Path run, CaseLoader loader, Consumer<String> notes) {
        this.run = run;
        this.loader = loader;
        this.notes = notes;
        summary = RunFolder.finished(run)
                .filter(found -> found.has("inverse"))
                .orElseThrow(() -> Failure.badInput(
                        run + " is not the folder of a finished fit; run a case with an inverse section first"));
        fields = RunFolder.fields(run);
    }

    /** {@code changes} are settings, as of {@code --set}. What they set is no longer the fit's, and no longer uncertain. */
    public Case load(List<String> changes) {
        CaseFile stored = CaseFile.read(run.resolve("case.yaml"));
        String name = run.toAbsolutePath().normalize().getFileName() + "-forecast";
        CaseFile own = new CaseFile(name, run, new Node.Mapping(Map.of(), Node.SET)).with(changes);
        if (own.has("inverse")) {
            throw Failure.badInput(
                    "--set: a forecast takes the fit as it is, so it cannot change inverse; fit again with that setting");
        }
        Predicate<String> kept = key -> !own.has(key);
        CaseFile changed = new CaseFile(name, run, stored.root())
                .with(List.of("inverse=null", "start=null"))
                .with(changes);
        // After the changes, so that replacing a whole section does not lose what was fitted in it.
        List<String> settings = new ArrayList<>();
        Settings parameters = summary.section("inverse.parameters");
        parameters.values().forEach((parameter, value) -> {
            String key = key(stored, parameter);
            if (kept.test(key) && changed.has(key.replaceFirst("\\.parameters\\..*", ""))) {
                settings.add(key + "=" + value);
            }
        });
        boolean recovered = summary.has("inverse.prior") && kept.test("model.cost");
        if (recovered) {
            settings.add("model.cost=0");
        }
        if (!kept.test("grid.cell") && kept.test("grid.points")) {
            settings.add("grid.points=null");
        }
        CaseFile file = withSameStep(withSameCells(changed.with(settings), kept), kept);
        Grid grid = loader.load(file).system().layout().grid();
        Map<String, NdArray> draws = new LinkedHashMap<>();
        parameters.values().keySet().stream()
                .filter(parameter -> kept.test(key(stored, parameter)))
                .map(parameter -> Ensemble.PARAMETER + parameter)
                .filter(fields::containsKey)
                .forEach(array -> draws.put(array, first(Ensemble.size(grid), field(array))));
        if (recovered) {
            file = withCost(file, grid, draws);
        }
        if (!draws.isEmpty()) {
            addPaths(draws);
            file = file.with(List.of("ensemble={file: " + DRAWS + "}")).holding(DRAWS, archive(draws));
        }
        doubt();
        Case loaded = loader.load(file);
        if (recovered
                && !summary.has("exits")
                && Cases.models(loaded.settings()).values().stream().anyMatch(keys -> keys.has("exits"))
                && !stored.has("inverse.cost-data")
                && !stored.has("inverse.prior.mean")) {
            warnings.add(
                    "that fit had no exit, so its data could not show the constant in V, and it took 0. With exits, that constant decides how fast people leave, and the intervals leave it out. Fit again with inverse.prior.mean or cost data");
        }
        loaded.warnings().addAll(warnings);
        return loaded;
    }

    private static NdArray first(int most, NdArray series) {
        return NdArray.of(Arrays.copyOf(series.values(), Math.min(most, series.values().length)));
    }

    private NdArray field(String name) {
        return Optional.ofNullable(fields.get(name))
                .orElseThrow(() -> Failure.badInput(run.resolve("fields.npz") + " has no " + name));
    }

    /** A population's own parameter is known to the fit as PARAMETER_POPULATION. */
    private static String key(CaseFile stored, String parameter) {
        return IntStream.range(0, parameter.length())
                .filter(i -> parameter.charAt(i) == '_')
                .mapToObj(i -> "populations." + parameter.substring(i + 1) + ".parameters." + parameter.substring(0, i))
                .filter(stored::has)
                .findFirst()
                .orElse("model.parameters." + parameter);
    }

    /** A stored case has its box fixed, so a larger floor plan gets more cells of the same size around it. */
    private CaseFile withSameCells(CaseFile file, Predicate<String> kept) {
        Optional<PolygonPlan> plan = kept.test("grid.region")
                        || !Stream.of("grid.size", "grid.origin", "grid.points").allMatch(kept)
                ? Optional.empty()
                : loader.polygon(file);
        if (plan.isEmpty()) {
            return file;
        }
        List<Double> origin = new ArrayList<>();
        List<Double> size = new ArrayList<>();
        List<Long> points = new ArrayList<>();
        for (int a = 0; a < 2; a++) {
            double[] nodes = field(a == 0 ? "x" : "y").values();
            double cell = (nodes[nodes.length - 1] - nodes[0]) / (nodes.length - 1);
            double from = (plan.get().origin().get(a) - nodes[0]) / cell;
            long first = Math.min(0, (long) Math.ceil(from));
            points.add(Math.max(nodes.length, (long)
                            Math.ceil(from + plan.get().size().get(a) / cell))
                    - first);
            origin.add(nodes[0] + (first - 0.5) * cell);
            size.add(points.get(a) * cell);
        }
        int[] fitted = {field("x").values().length, field("y").values().length};
        if (points.equals(List.of((long) fitted[0], (long) fitted[1]))) {
            return file;
        }
        if ((double) points.get(0) * points.get(1) > MOST_GROWTH * fitted[0] * fitted[1] && kept.test("grid.cell")) {
            throw Failure.badInput(
                    "--set: with the new floor plan the grid would grow from " + Arrays.toString(fitted) + " to "
                            + points
                            + " cells. Convert the plan if it has another unit or origin than the fit's; otherwise set grid.cell too");
        }
        notes.accept("the grid grows to " + points + " cells of the fit's size, to hold the new floor plan");
        return file.with(List.of(
                "grid.origin=" + origin,
                "grid.size=" + size,
                "grid.points=" + (file.has("grid.cell") ? null : points)));
    }

    /** The fit holds for its own time step, so another horizon gets as many steps as that takes. */
    private CaseFile withSameStep(CaseFile file, Predicate<String> kept) {
        if (kept.test("time.horizon") || !kept.test("time.steps") || !fields.containsKey("t")) {
            return file;
        }
        long steps = Math.max(
                1,
                Math.round(loader.load(file).system().layout().horizon()
                        / field("t").values()[1]));
        notes.accept("time.steps is " + steps + ", which keeps the fit's time step");
        return file.with(List.of("time.steps=" + steps));
    }

    private CaseFile withCost(CaseFile file, Grid grid, Map<String, NdArray> draws) {
        if (field("V").shape().length != grid.dimension()) {
            throw Failure.badInput("--set: the recovered cost has " + field("V").shape().length
                    + " axes, and this grid has " + grid.dimension());
        }
        NewGround ground = new NewGround(
                grid.axisNames().stream().map(axis -> field(axis).values()).toList(),
                field("V").values(),
                loader.prior(summary.section("inverse")),
                grid);
        if (ground.count() > 0) {
            warnings.add("the fit never saw the cost at " + ground.count()
                    + " of these nodes; there it is the prior's guess");
        }
        if (fields.containsKey(Ensemble.COST)) {
            draws.putAll(Ensemble.arrays(
                    ground.draws(field(Ensemble.COST).values(), Ensemble.size(grid)).stream()
                            .map(cost -> new Uncertainty.Draw(cost, Map.of(), Optional.empty()))
                            .toList(),
                    grid,
                    true));
        }
        return file.with(List.of("model.cost={file: " + COST + ", array: V}"))
                .holding(
                        COST,
                        archive(Map.of(
                                "V",
                                new NdArray(
                                        grid.shape(),
                                        grid.toBox(ground.estimate(field("V").values()), Double.NaN)))));
    }

    /** The people inside, as fitted and as seen, for the forecast's report. */
    private void addPaths(Map<String, NdArray> draws) {
        if (fields.containsKey("inside")) {
            draws.put("fit_t", field("t"));
            draws.put("fit_inside", field("inside"));
            Optional.ofNullable(fields.get("inside_seen")).ifPresent(seen -> draws.put("fit_seen", seen));
        }
    }

    private void doubt() {
        if (!"converged".equals(summary.text("status"))) {
            warnings.add("that fit did not converge, so this forecast is from its last iterate");
        }
        if (fields.keySet().stream().noneMatch(array -> array.startsWith("draws_"))) {
            notes.accept(
                    "that fit holds no draws, so this forecast has no bands; run it with inverse.uncertainty: true");
        }
    }

    private static byte[] archive(Map<String, NdArray> arrays) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            Npz.write(arrays, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
