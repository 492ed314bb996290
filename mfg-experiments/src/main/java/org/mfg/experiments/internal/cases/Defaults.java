package org.mfg.experiments.internal.cases;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mfg.core.InvalidInputException;
import org.mfg.experiments.internal.yaml.Settings;

/** The defaults that depend on other keys. */
final class Defaults {
    private Defaults() {}

    static void complete(Settings root) {
        int axes = root.list("grid.points").size();
        if (axes < 1 || axes > 3) {
            throw new InvalidInputException("grid.points", "needs one to three axes, not " + axes);
        }
        Map<String, Object> grid = root.section("grid").values();
        grid.putIfAbsent("size", Collections.nCopies(axes, 1.0));
        grid.putIfAbsent("origin", Collections.nCopies(axes, 0.0));
        for (String key : List.of("size", "origin", "boundary")) {
            if (grid.get(key) instanceof List<?> list && list.size() != axes) {
                throw new InvalidInputException(
                        "grid." + key, "needs one entry an axis: " + axes + ", not " + list.size());
            }
        }
        Map<String, Object> model = root.section("model").values();
        if (!root.has("inverse")) {
            model.putIfAbsent("cost", 0L);
        }
        if (root.has("time")) {
            model.putIfAbsent("terminal-value", 0L);
        }
        if ("power".equals(root.text("model.hamiltonian.type"))) {
            root.section("model.hamiltonian").values().replace("shift", List.of(), Collections.nCopies(axes, 0L));
        }
    }
}
