package org.mfg.experiments.internal.cases;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mfg.experiments.internal.yaml.Settings;

/** The defaults that depend on other keys. */
final class Defaults {
    private Defaults() {}

    static void complete(Settings root) {
        int axes = root.list("grid.points").size();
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
