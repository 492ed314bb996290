package org.mfg.experiments.internal.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.discretization.Field;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Scheme;
import org.mfg.experiments.internal.files.FieldFile;
import org.mfg.experiments.internal.yaml.Settings;

/** Builds the game of the {@code grid}, {@code time} and {@code model} keys. */
record GameLoader(CaseSchema schema, Settings root, Inputs inputs, List<String> warnings) {

    DiscreteMfgSystem system() {
        Map<String, Double> parameters = parameters();
        Grid grid = grid(parameters);
        Layout layout = root.has("time")
                ? InvalidInputException.under(
                        "time", () -> Layout.inTime(grid, root.number("time.horizon"), root.integer("time.steps")))
                : Layout.stationary(grid);
        Game game = Game.on(layout)
                .viscosity(Formula.parse(root.text("model.viscosity")))
                .scheme(Scheme.valueOf(root.text("model.scheme").toUpperCase(Locale.ROOT)))
                .hamiltonian(schema.hamiltonian.create("model.hamiltonian", root.get("model.hamiltonian")));
        List<?> terms = root.list("model.coupling");
        for (int i = 0; i < terms.size(); i++) {
            game.coupling(schema.coupling.create("model.coupling[" + i + "]", terms.get(i)));
        }
        field("model.cost", grid).ifPresent(game::cost);
        field("model.initial-density", grid).ifPresent(game::initialDensity);
        field("model.terminal-value", grid).ifPresent(game::terminalValue);
        return InvalidInputException.under("model", () -> {
            parameters.forEach(game::parameter);
            return game.build();
        });
    }

    /** With real data an unknown has no true value, so its guess stands in. */
    private Map<String, Double> parameters() {
        Map<String, Double> parameters = new LinkedHashMap<>();
        root.section("model.parameters").values().forEach((name, value) -> parameters.put(name, (Double) value));
        if (root.has("inverse") && !root.has("model.cost")) {
            root.section("inverse.unknowns")
                    .values()
                    .forEach((name, unknown) ->
                            parameters.putIfAbsent(name, Settings.of(unknown).number("guess")));
        }
        return parameters;
    }

    private Grid grid(Map<String, Double> parameters) {
        Grid box = InvalidInputException.under(
                "grid",
                () -> Grid.of(IntStream.range(0, root.list("grid.points").size())
                        .mapToObj(this::axis)
                        .toArray(Axis[]::new)));
        Field obstacle = field("grid.obstacle", box).orElseThrow();
        double[] level = InvalidInputException.under("grid.obstacle", () -> obstacle.on(box, parameters));
        if (DoubleStream.of(level).anyMatch(value -> value > 0)) {
            return InvalidInputException.under("grid", () -> box.withObstacle(level));
        }
        if (!(root.get("grid.obstacle") instanceof Number)) {
            warnings.add("grid.obstacle is positive at no node, so nothing is solid; a thin one needs a finer grid");
        }
        return box;
    }

    private Axis axis(int a) {
        int points = ((Long) root.list("grid.points").get(a)).intValue();
        Object boundary = root.get("grid.boundary") instanceof List<?> each ? each.get(a) : root.get("grid.boundary");
        return ("wall".equals(boundary) ? Axis.walled(points) : Axis.periodic(points))
                .over((Double) root.list("grid.origin").get(a), (Double)
                        root.list("grid.size").get(a));
    }

    private Optional<Field> field(String key, Grid grid) {
        return root.find(key)
                .map(value -> value instanceof Map
                        ? Field.of(inputs.<double[]>read(root, key, bytes -> FieldFile.read(bytes, grid)))
                        : Field.of(Formula.parse(value.toString())));
    }
}
