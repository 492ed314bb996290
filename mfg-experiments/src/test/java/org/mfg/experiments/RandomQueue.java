package org.mfg.experiments;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.mfg.core.internal.Seeds;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

/** A bottleneck from a seed, in metres and seconds: the wait can be tens of times the walk, mostly without viscosity. */
final class RandomQueue {
    private static final double SPEED = 1.3;

    private final Random random;
    private final boolean plane;
    private final double length;
    private final double horizon;
    private final Map<String, Object> root;

    final double mass;

    /** Of the exit named {@code door}. */
    final double capacity;

    RandomQueue(int seed) {
        random = Seeds.random(seed);
        plane = pick(false, false, false, true);
        length = pick(10, 20, 50);
        mass = pick(30, 100, 300);
        capacity = pick(0.8, 1.3, 3.0);
        horizon = Math.rint(mass / capacity * pick(0.8, 1.3, 1.6, 3.0) + length / SPEED);
        root = Settings.map(
                "grid",
                Settings.map(
                        "points",
                        plane ? List.of(pick(12, 20), pick(8, 10)) : List.of(pick(20, 40, 80, 160)),
                        "size",
                        plane ? List.of(length, length / 2) : List.of(length),
                        "boundary",
                        "wall"),
                "time",
                Settings.map("horizon", horizon, "steps", plane ? pick(20, 30) : pick(30, 60, 120)),
                "model",
                model());
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private Map<String, Object> model() {
        Map<String, Object> model = Settings.map(
                "parameters",
                Settings.map("L", length, "due", 0.6 * horizon, "usual", mass / length / (plane ? length / 2 : 1)),
                "mass",
                mass,
                "cost",
                pick(0.5, SPEED * SPEED / 2),
                "viscosity",
                pick(0.0, 0.0, 0.0, 0.001, 0.02, 0.1),
                "initial-density",
                pick("0.2*L < x < 0.8*L", "x < 0.3*L", "1", "exp(-50*(x/L - 0.5)^2)"),
                "terminal-value",
                pick(horizon, 2 * horizon, 30.0),
                "exits",
                exits());
        switch (random.nextInt(6)) {
            case 0 ->
                model.put(
                        "coupling",
                        List.of(Settings.map("type", "local", "formula", pick(0.002, 0.02, 0.2) + "*m/usual")));
            case 1 -> model.put("hamiltonian", Map.of("congestion", "(1 + m/usual)^0.5"));
            case 2 -> model.put("hamiltonian", Map.of("max-speed", 1.4));
            default -> {}
        }
        return model;
    }

    private List<Map<String, Object>> exits() {
        List<Map<String, Object>> exits = new ArrayList<>();
        exits.add(Settings.map(
                "name",
                "door",
                "where",
                "x > L - 0.01" + (plane ? " and y < L/" + pick(4, 8) : ""),
                "capacity",
                capacity,
                "value",
                pick("0", "0", "0", "0.3*max(due - t, 0) + 2*max(t - due, 0)")));
        if (pick(true, false, false)) {
            Map<String, Object> back = Settings.map("name", "back", "where", "x < 0.01", "value", pick(5, 20));
            if (random.nextBoolean()) {
                back.put("capacity", capacity / 2);
            }
            exits.add(back);
        }
        return exits;
    }

    String yaml() {
        return Documents.yaml(root);
    }
}
