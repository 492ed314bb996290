package org.mfg.experiments.internal.cases;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Grid;
import org.mfg.core.Hamiltonian;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.discretization.Aggregate;
import org.mfg.discretization.Exit;
import org.mfg.discretization.Field;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Scheme;
import org.mfg.experiments.internal.files.DoorLine;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Settings;

/** Builds the game of the {@code time}, {@code model}, {@code populations} and {@code aggregates} keys. */
final class GameLoader {
    private static final String MODEL = "model";
    private static final String POPULATIONS = "populations";
    private static final int LARGE = 5000;
    private static final int FEW_STEPS = 3;

    private final CaseSchema schema;
    private final Settings root;
    private final Inputs inputs;
    private final List<String> warnings;
    private final Map<String, Optional<Field>> fields = new HashMap<>();
    private final Map<String, Field> crowds = new HashMap<>();

    GameLoader(CaseSchema schema, Settings root, Inputs inputs, List<String> warnings) {
        this.schema = schema;
        this.root = root;
        this.inputs = inputs;
        this.warnings = warnings;
    }

    /** {@code firstFrame} reads the trajectories at a key. */
    DiscreteMfgSystem system(Grid grid, Function<String, Field> firstFrame) {
        for (String section : Stream.concat(
                        Stream.of(MODEL), Cases.populations(root).stream().map(name -> POPULATIONS + "." + name))
                .toList()) {
            String key = section + ".initial-density";
            if (TrackLoader.isTracks(root, key)) {
                crowds.put(key, firstFrame.apply(key));
                if (!root.has(key(section, "mass"))) {
                    root.section(section).values().put("mass", ModelSchema.AS_GIVEN);
                }
            } else {
                TrackLoader.requireNoTrackKeys(root, key);
            }
        }
        Layout layout = root.has("time")
                ? InvalidInputException.under(
                        "time", () -> Layout.inTime(grid, root.number("time.horizon"), root.integer("time.steps")))
                : Layout.stationary(grid);
        DiscreteMfgSystem system = build(layout);
        new Masses(root, system, this::initialDensity).warnings().forEach(warnings::add);
        new Timetable(root, system).warnings().forEach(warnings::add);
        return system;
    }

    /** For checks of the model's form, which many time steps would only slow. */
    DiscreteMfgSystem likeness(DiscreteMfgSystem system) {
        Layout layout = system.layout();
        try {
            return layout.size() < LARGE || layout.slices() <= FEW_STEPS
                    ? system
                    : build(Layout.inTime(layout.grid(), layout.horizon(), FEW_STEPS));
        } catch (InvalidInputException e) {
            // A door may be open only between those steps.
            return system;
        }
    }

    private DiscreteMfgSystem build(Layout layout) {
        Grid grid = layout.grid();
        try {
            Game game = Game.on(layout).scheme(scheme(MODEL));
            parameters().forEach(game::parameter);
            field("model.cost", MODEL, grid)
                    .ifPresent(Cases.recoversCost(root) || !root.has("inverse") ? game::cost : game::knownCost);
            if (!root.has(POPULATIONS)) {
                configure(game, MODEL, grid);
            }
            for (String name : Cases.populations(root)) {
                addPopulation(game, name, grid);
            }
            root.find("aggregates")
                    .ifPresent(all -> Settings.of(all)
                            .values()
                            .forEach((name, keys) -> game.aggregate(InvalidInputException.under(
                                    "aggregates." + name, () -> aggregate(name, Settings.of(keys))))));
            return game.build();
        } catch (InvalidInputException e) {
            throw located(e);
        }
    }

    private void addPopulation(Game game, String name, Grid grid) {
        String section = POPULATIONS + "." + name;
        if (name.matches("(.*_)?(true|std)|.*\\..*")) {
            throw new InvalidInputException(
                    section,
                    "a population's name is letters, digits and _, and does not end in true or std, as other arrays of a run do");
        }
        game.population(name, own -> {
            root.find(section + ".parameters")
                    .ifPresent(all -> Settings.of(all)
                            .values()
                            .forEach((parameter, value) -> own.parameter(parameter, (Double) value)));
            field(section + ".cost", section, grid).ifPresent(own::cost);
            own.scheme(scheme(section));
            configure(own, section, grid);
        });
    }

    /**
     * The game names a fault by its own keys. Those of a population may have been written under model, and this loader's
     * own errors already have their whole key.
     */
    private InvalidInputException located(InvalidInputException fault) {
        String key = fault.key().replaceFirst("^populations\\.\\w+\\.(?=(model|populations)\\.)", "");
        List<String> path = Node.path(key);
        String problem = fault.problem();
        if (path.size() > 2
                && POPULATIONS.equals(path.get(0))
                && !root.has(String.join(".", path.subList(0, 3)))
                && root.has(MODEL + "." + path.get(2))) {
            key = MODEL + key.substring((POPULATIONS + "." + path.get(1)).length());
            problem = "for the population " + path.get(1) + ", " + problem;
        } else if (!Set.of(MODEL, POPULATIONS, "aggregates").contains(path.isEmpty() ? "" : path.get(0))) {
            key = MODEL + "." + key;
        }
        InvalidInputException placed = new InvalidInputException(key, problem);
        placed.initCause(fault);
        return placed;
    }

    private String key(String section, String name) {
        return Cases.key(root, section, name);
    }

    /** A population's initial density, before it is scaled. */
    private Optional<Field> initialDensity(String section, Grid grid) {
        return field(key(section, "initial-density"), section, grid);
    }

    private Scheme scheme(String section) {
        return Scheme.valueOf(root.text(key(section, "scheme")).toUpperCase(Locale.ROOT));
    }

    private Optional<Field> field(String key, String section, Grid grid) {
        return crowds.containsKey(key)
                ? Optional.of(crowds.get(key))
                : fields.computeIfAbsent(
                        section + " " + key,
                        unused -> inputs.field(
                                root,
                                key,
                                MODEL.equals(section) ? "" : section.substring(POPULATIONS.length() + 1),
                                grid));
    }

    private static Formula formula(Object text) {
        return Formula.parse(text.toString());
    }

    private void configure(Game game, String section, Grid grid) {
        Object viscosity = root.get(key(section, "viscosity"));
        if (viscosity instanceof List<?> each && each.size() != grid.dimension()) {
            throw new InvalidInputException(
                    key(section, "viscosity"), "needs one entry an axis: " + grid.dimension() + ", not " + each.size());
        }
        game.viscosityByAxis(
                viscosity instanceof List<?> each
                        ? each.stream().map(GameLoader::formula).toList()
                        : List.of(formula(viscosity)));
        root.find(key(section, "discount")).map(GameLoader::formula).ifPresent(game::discount);
        root.find(key(section, "mass")).ifPresent(mass -> {
            if (ModelSchema.AS_GIVEN.equals(mass)) {
                game.massAsGiven();
            } else {
                game.mass(formula(mass));
            }
        });
        Object hamiltonian =
                schema.hamiltonian.createAny(key(section, "hamiltonian"), root.get(key(section, "hamiltonian")));
        if (hamiltonian instanceof GeneralHamiltonian general) {
            game.generalHamiltonian(general);
        } else {
            game.hamiltonian((Hamiltonian) hamiltonian);
        }
        forEach(key(section, "coupling"), (key, term) -> game.coupling(schema.coupling.create(key, term.values())));
        forEach(
                key(section, "terminal-coupling"),
                (key, term) -> game.terminalCoupling(schema.coupling.create(key, term.values())));
        forEach(
                key(section, "exits"),
                (key, exit) -> game.exit(InvalidInputException.under(key, () -> exit(key, exit, grid))));
        forEach(
                key(section, "entrances"),
                (key, entrance) -> game.entrance(formula(entrance.get("where")), formula(entrance.get("rate"))));
        root.find(key(section, "switch"))
                .ifPresent(
                        all -> Settings.of(all).values().forEach((other, rate) -> game.switchTo(other, formula(rate))));
        initialDensity(section, grid).ifPresent(game::initialDensity);
        field(key(section, "terminal-value"), section, grid).ifPresent(game::terminalValue);
    }

    private void forEach(String key, BiConsumer<String, Settings> item) {
        Cases.items(root, key).forEach(item);
    }

    private static Exit exit(String key, Settings keys, Grid grid) {
        String name = Cases.exitName(key, keys);
        if (!name.matches("[^./\\\\\\p{Cntrl}]{1,100}")) {
            throw new InvalidInputException(
                    "name", "becomes part of an array's name, so it has 1 to 100 characters and no . / or \\");
        }
        String where = keys.text("where");
        if (DoorLine.isWkt(where) && grid.dimension() != 2) {
            throw new InvalidInputException("where", "is a line, which needs two axes, not " + grid.dimension());
        }
        Exit exit = (DoorLine.isWkt(where)
                        ? Exit.across(name, InvalidInputException.under("where", () -> DoorLine.read(where)))
                        : Exit.where(name, formula(where)))
                .withValue(formula(keys.get("value")));
        return keys.has("capacity") ? exit.withCapacity(formula(keys.get("capacity"))) : exit;
    }

    private static Aggregate aggregate(String name, Settings keys) {
        List<String> kinds =
                Stream.of("integral", "formula", "zero").filter(keys::has).toList();
        if (kinds.size() != 1) {
            throw new InvalidInputException("", "takes exactly one of integral, formula and zero");
        }
        Formula formula = formula(keys.get(kinds.get(0)));
        Aggregate aggregate = switch (kinds.get(0)) {
            case "integral" -> Aggregate.integral(name, formula);
            case "formula" -> Aggregate.formula(name, formula);
            default -> Aggregate.zero(name, formula);
        };
        return keys.has("guess") ? aggregate.withGuess(keys.number("guess")) : aggregate;
    }

    /** With real data an unknown has no true value, so its guess stands in. */
    Map<String, Double> parameters() {
        Map<String, Double> parameters = new LinkedHashMap<>();
        root.section("model.parameters").values().forEach((name, value) -> parameters.put(name, (Double) value));
        if (root.has("inverse") && !Cases.hasTruth(root)) {
            root.section("inverse.unknowns").values().forEach((name, unknown) -> {
                if (Cases.owners(root, name).entrySet().stream()
                        .noneMatch(
                                own -> root.has(POPULATIONS + "." + own.getKey() + ".parameters." + own.getValue()))) {
                    parameters.putIfAbsent(name, Settings.of(unknown).number("guess"));
                }
            });
        }
        return parameters;
    }
}
