package org.mfg.experiments.internal.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Scheme;
import org.mfg.experiments.internal.yaml.Settings;

/** Builds the game of the {@code time} and {@code model} keys. */
record GameLoader(CaseSchema schema, Settings root, Inputs inputs) {
    DiscreteMfgSystem system(Grid grid) {
        Map<String, Double> parameters = parameters();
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
        inputs.field(root, "model.cost", grid).ifPresent(game::cost);
        inputs.field(root, "model.initial-density", grid).ifPresent(game::initialDensity);
        inputs.field(root, "model.terminal-value", grid).ifPresent(game::terminalValue);
        return InvalidInputException.under("model", () -> {
            parameters.forEach(game::parameter);
            return game.build();
        });
    }

    /** With real data an unknown has no true value, so its guess stands in. */
    Map<String, Double> parameters() {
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
}
