package org.mfg.experiments.internal.cases;

import static org.mfg.experiments.internal.yaml.Section.key;
import static org.mfg.experiments.internal.yaml.Section.optional;
import static org.mfg.experiments.internal.yaml.Section.required;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mfg.core.Coupling;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Hamiltonian;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.Kernel;
import org.mfg.experiments.internal.Plugins;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Section;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.experiments.internal.yaml.Shape;
import org.mfg.experiments.internal.yaml.Shapes;

/** Every key of a case file, with its default. */
@Singleton
public final class CaseSchema {
    /** The default of a key whose value mfg finds itself. */
    static final String AUTO = "auto";

    private static final Shape NUMBER_OR_AUTO = Shapes.either(
            node -> node instanceof Node.Scalar scalar && AUTO.equals(scalar.text()), Shapes.word(AUTO), Shapes.NUMBER);

    private static final Shape BOUNDARY = Shapes.word("periodic", "wall", "limit");

    private static final Section GRID = Section.of(
            optional("points", Shapes.listOf(Shapes.INTEGER), "cells on each of one to three axes, named x, y, z"),
            optional(
                    "cell",
                    Shapes.scalarOr(Shapes.NUMBER, Shapes.listOf(Shapes.NUMBER)),
                    "instead of points: a cell's width, on all axes or on each"),
            optional("size", Shapes.listOf(Shapes.NUMBER), "the length of each axis (default 1, or the region's)"),
            optional("origin", Shapes.listOf(Shapes.NUMBER), "the lower end of each axis (default 0, or the region's)"),
            optional(
                    "region",
                    Shapes.scalarOr(
                            Shapes.advising(Shapes.TEXT, "(?i).*\\.(wkt|png|txt)", "a file is given as {file: PATH}"),
                            Section.of(required("file", Shapes.TEXT, "WKT, or a PNG whose dark pixels are solid"))),
                    "a floor plan, as WKT or a file; nodes outside it are solid"),
            key(
                    "boundary",
                    Shapes.scalarOr(BOUNDARY, Shapes.listOf(BOUNDARY)),
                    "periodic",
                    "for all axes, or one an axis; wall if there is a region"),
            key("obstacle", ModelSchema.FIELD, "-1", "nodes where it is positive are solid"));

    private static final Section TIME = Section.of(
            key("horizon", Shapes.NUMBER, "1", "the final time"),
            key("steps", Shapes.INTEGER, "30", "the number of time steps"));

    private static final Section START = Section.of(
            optional("random", Shapes.LONG, "the seed of a random start"),
            optional("from", Shapes.TEXT, "a run folder, on this grid or another"));

    private static final Section WEIGHTS = Section.of(
            key("alpha", Shapes.NUMBER, "1", "of the prior"),
            key("beta", Shapes.NUMBER, "1", "of the density data: 1 / noise variance; that of a known noise if absent"),
            key("gamma", Shapes.NUMBER, "1", "of the cost data, in the same way"));

    private static final Shape DATA = Shapes.either(
            node -> node.child("file") != null
                    || (node.child("sample") == null
                            && node.child("at") == null
                            && (node.child("noise") == null || node.child("kind") != null)),
            Section.of(
                    required("file", Shapes.TEXT, "a table of measurements (or give sample, for synthetic ones)"),
                    key("scale", Shapes.NUMBER, "1", "multiplies every value, and its noise"),
                    optional(
                            "kind",
                            Shapes.word("values", "counts", "positions", TrackLoader.KIND),
                            "what a row is (default values)"),
                    ModelSchema.ARRAY,
                    ModelSchema.SHEET,
                    ModelSchema.COLUMNS,
                    ModelSchema.FRAME_RATE,
                    ModelSchema.UNIT,
                    optional("noise", Shapes.NUMBER, "the standard deviation of the values' noise, if known"),
                    optional("outliers", Shapes.BOOLEAN, "whether some values may be far off (default false)")),
            Section.of(
                    required("sample", Shapes.INTEGER, "how many measurements to draw from the truth"),
                    key("at", Shapes.word("anywhere", "nodes"), "anywhere", "where they may lie"),
                    key("noise", Shapes.NUMBER, "0", "the standard deviation of the noise added")));

    private static final Section UNKNOWN = Section.of(
            required("guess", Shapes.NUMBER, "where the search starts"),
            optional("min", Shapes.NUMBER, "a lower bound"),
            optional("max", Shapes.NUMBER, "an upper bound"),
            optional(
                    "prior",
                    Section.of(
                            required("mean", Shapes.NUMBER, "its likeliest value"),
                            required("std", Shapes.NUMBER, "its standard deviation")),
                    "a Gaussian prior; absent: none, if the data determine it"));

    final PluginChoice<Hamiltonian> hamiltonian;
    final PluginChoice<Coupling> coupling;
    final PluginChoice<ForwardSolver> solver;
    final PluginChoice<InverseOptimizer> optimizer;
    final PluginChoice<Kernel> kernel;

    @Inject
    CaseSchema(Plugins plugins) {
        hamiltonian = new PluginChoice<>(plugins, Hamiltonian.class, "type", "power", List.of());
        coupling = new PluginChoice<>(plugins, Coupling.class, "type", "", List.of());
        solver = new PluginChoice<>(
                plugins,
                ForwardSolver.class,
                "type",
                "hrf",
                List.of(
                        key(
                                "tolerance",
                                NUMBER_OR_AUTO,
                                AUTO,
                                "the residual to reach; auto: 1e-9 of the game's own scales"),
                        key("max-iterations", Shapes.INTEGER, "500", "the most steps")));
        optimizer = new PluginChoice<>(
                plugins,
                InverseOptimizer.class,
                "type",
                "gauss-newton",
                List.of(
                        key(
                                "objective-tolerance",
                                Shapes.NUMBER,
                                "1e-6",
                                "the objective's distance from its minimum; 1e-3 for trajectories"),
                        key("max-iterations", Shapes.INTEGER, "10000", "the most steps")));
        kernel = new PluginChoice<>(
                plugins,
                Kernel.class,
                "kernel",
                AUTO,
                List.of(
                        optional(
                                "length-scale",
                                Shapes.NUMBER,
                                "absent: chosen with automatic weights, and otherwise 0.2"),
                        optional(
                                "aspect",
                                Shapes.listOf(Shapes.NUMBER),
                                "the length scale along each axis, as a multiple of length-scale; absent: chosen along with the length if the domain is long or the game has a control, and otherwise ones"),
                        optional(
                                "mean",
                                Shapes.NUMBER,
                                "of V; absent: with automatic weights that of the cost data or of a steady flow, and otherwise 0"),
                        key(
                                "variance",
                                NUMBER_OR_AUTO,
                                AUTO,
                                "of V; automatic weights start from it; auto is 1 with fixed weights"),
                        key(
                                "nugget",
                                NUMBER_OR_AUTO,
                                AUTO,
                                "added to the covariance's diagonal; auto is 1e-8 of the variance; automatic weights may raise it")));
    }

    Section root() {
        Section model = ModelSchema.model(hamiltonian, coupling);
        return Section.of(
                required("grid", GRID, "the domain, with its points"),
                optional("time", TIME, "absent: a stationary game"),
                optional(
                        "aggregates",
                        ModelSchema.AGGREGATES,
                        "numbers on each slice that the model's formulas may use"),
                key("model", model, "{}", "-u_t - nu Lap u + H = f[m] + V"),
                optional(
                        "populations",
                        ModelSchema.populations(model),
                        "each has model's keys, replaced by its own; parameters are merged"),
                key(
                        "solver",
                        solver,
                        "{}",
                        "the forward solver: hrf, or newton where the agents meet only through aggregates"),
                key(
                        "start",
                        Shapes.scalarOr(
                                Shapes.advising(
                                        Shapes.word("uniform"),
                                        "random|from|.*/.*",
                                        "is uniform, {random: SEED} or {from: RUN_FOLDER}"),
                                START),
                        "uniform",
                        "the first iterate"),
                optional("inverse", inverse(), "recover the cost from data"),
                optional(
                        "ensemble",
                        Section.of(required("file", Shapes.TEXT, "a .npz of draws of V and of parameters")),
                        "as mfg forecast writes it: each draw is solved too, for bands"),
                key("seed", Shapes.LONG, "1", "of sampled measurements"));
    }

    private Section inverse() {
        return Section.of(
                key("optimizer", optimizer, "{}", "the outer iteration"),
                key("prior", kernel, "{}", "the Gaussian prior on V"),
                key("weights", Shapes.scalarOr(Shapes.word("auto"), WEIGHTS), "auto", "of the objective's three terms"),
                required("density-data", DATA, "measurements of m"),
                optional(
                        "hold-out",
                        Shapes.scalarOr(
                                Shapes.FORMULA,
                                Section.of(required(
                                        "share",
                                        Shapes.NUMBER,
                                        "of the rows or the individuals, drawn with the seed"))),
                        "a condition on the place and t: these density data are scored, and not fitted"),
                optional("cost-data", DATA, "measurements of V"),
                optional(
                        "recover-cost",
                        Shapes.BOOLEAN,
                        "false: model.cost is known, and only the unknowns are fitted (default true)"),
                key("unknowns", Shapes.named(UNKNOWN), "{}", "parameters to recover along with the cost"),
                key(
                        "uncertainty",
                        Shapes.BOOLEAN,
                        "false",
                        "whether to compute error bars; true with recover-cost: false"));
    }

    /** The keys that every plugin of a kind has beside its own options. */
    public List<Section.Key> commonKeys(Class<?> kind) {
        return Stream.of(solver, optimizer, kernel)
                .filter(choice -> choice.kind().equals(kind))
                .flatMap(choice -> choice.common().stream())
                .toList();
    }

    /** For editors. */
    public Map<String, Object> jsonSchema() {
        Map<String, Object> schema =
                Settings.map("$schema", "http://json-schema.org/draft-07/schema#", "title", "mfg case file");
        schema.putAll(root().schema());
        return schema;
    }
}
