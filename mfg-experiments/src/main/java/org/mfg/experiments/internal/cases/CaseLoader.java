package org.mfg.experiments.internal.cases;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Refusal;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.files.Npz;
import org.mfg.experiments.internal.files.PolygonPlan;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Prior;

/** Checks a case file and builds what it describes. Nothing is solved. */
@Singleton
public final class CaseLoader {
    private final CaseSchema schema;

    @Inject
    CaseLoader(CaseSchema schema) {
        this.schema = schema;
    }

    /** Throws a {@link Failure} that names the place and the cause if the case is not valid. */
    public Case load(CaseFile file) {
        return file.locating(() -> build(file));
    }

    /** The case without its inverse problem, whose keys must still be valid. */
    public CaseFile forward(CaseFile file) {
        return file.locating(() -> schema.root().read(file.root())).containsKey("inverse")
                ? file.with(List.of("inverse=null"))
                : file;
    }

    /** The prior that was in force at the end of a fit, from its summary's {@code inverse}. */
    public Prior prior(Settings fit) {
        Prior prior = InverseLoader.prior(schema, fit.section("prior"));
        double alpha = fit.number("weights.alpha");
        return prior.withVariance(prior.variance() / alpha).withNugget(prior.nugget() / alpha);
    }

    /** Whether it leaves its cost to an inversion. */
    public boolean lacksCost(CaseFile file) {
        return !file.has("model.cost") && Cases.recoversCost(file.locating(() -> settings(file)));
    }

    /** The case's floor plan, if that is a polygon. */
    public Optional<PolygonPlan> polygon(CaseFile file) {
        return file.locating(() -> new GridLoader(settings(file), new Inputs(file), new ArrayList<>()).polygon());
    }

    private Settings settings(CaseFile file) {
        return new Settings(schema.root().read(file.root()));
    }

    private Case build(CaseFile file) {
        Settings root = settings(file);
        Inputs inputs = new Inputs(file);
        List<String> warnings = new ArrayList<>();
        GridLoader grid = new GridLoader(root, inputs, warnings);
        Defaults.complete(root);
        Defaults.chooseTolerance(root, inputs);
        long memory = Memory.require(root);
        GameLoader game = new GameLoader(schema, root, inputs, warnings);
        GridLoader.Domain domain = grid.load(game.parameters());
        TrackLoader tracks = new TrackLoader(root, inputs, domain, warnings);
        DiscreteMfgSystem system = game.system(domain.grid(), tracks::firstFrame);
        Defaults.chooseSolver(root, inputs, system, warnings);
        warnings.addAll(ParameterUse.idle(root));
        Slender.warning(root, system).ifPresent(warnings::add);
        warnings.addAll(Overridden.warnings(file, root));
        ForwardSolver solver = schema.solver.create("solver", root.get("solver"));
        Refusal.of(solver, root.text("solver.type"), system).ifPresent(why -> {
            throw new InvalidInputException("solver.type", why);
        });
        Control control = control(root, "solver", "tolerance");
        Optional<State> start = start(root, inputs, system);
        Optional<InverseCase> inverse = root.find("inverse")
                .map(unused -> new InverseLoader(schema, root, inputs, system, domain.plan(), tracks, warnings).load());
        return new Case(
                file,
                root,
                inputs.kept(),
                system,
                () -> game.likeness(system),
                solver,
                control,
                start,
                inverse,
                Ensemble.load(root, inputs, system),
                memory,
                warnings);
    }

    static Control control(Settings root, String key, String toleranceKey) {
        Settings section = root.section(key);
        return InvalidInputException.under(key, () -> {
            Control control = Control.FORWARD.withMaxIterations(section.integer("max-iterations"));
            return section.get(toleranceKey) instanceof Double given
                    ? control.withTolerance(InvalidInputException.requirePositive(toleranceKey, given))
                    : control;
        });
    }

    private static Optional<State> start(Settings root, Inputs inputs, DiscreteMfgSystem system) {
        Layout layout = system.layout();
        if (root.get("start") instanceof String) {
            return Optional.empty();
        }
        if (root.has("start.random") == root.has("start.from")) {
            throw new InvalidInputException("start", "takes either random or from");
        }
        return Optional.of(
                root.has("start.random")
                        ? system.scales()
                                .fromPure(
                                        State.random(system.dimensionless().layout(), (Long) root.get("start.random")))
                        : inputs.readStart(root, bytes -> EarlierRun.onto(layout, Npz.read(bytes))));
    }
}
