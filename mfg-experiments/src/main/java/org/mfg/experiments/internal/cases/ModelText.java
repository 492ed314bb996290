package org.mfg.experiments.internal.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.yaml.Settings;

/** The equations of a case as they are solved, in plain text. */
public final class ModelText {
    private ModelText() {}

    /** Labelled lines, in the order to show them. */
    public static Map<String, String> of(Case loaded) {
        Settings root = loaded.settings();
        Layout layout = loaded.system().layout();
        boolean stationary = layout.isStationary();
        Map<String, String> lines = new LinkedHashMap<>();
        lines.put("HJB", stationary ? "-nu Lap u + H = f[m] + V + lambda" : "-u_t - nu Lap u + H = f[m] + V");
        lines.put("Fokker-Planck", (stationary ? "" : "m_t ") + "- nu Lap m - div(m H_p) = 0");
        lines.put("nu", root.text("model.viscosity"));
        lines.put("H", term(root.section("model.hamiltonian")));
        List<String> terms = root.list("model.coupling").stream()
                .map(term -> term(Settings.of(term)))
                .toList();
        lines.put("f[m]", terms.isEmpty() ? "0" : String.join("  +  ", terms));
        String cost = root.has("model.cost") ? field(root, "model.cost") : "";
        lines.put("V", root.has("inverse") ? "unknown" + (cost.isEmpty() ? "" : "; the truth is " + cost) : cost);
        if (!stationary) {
            lines.put("m at t = 0", field(root, "model.initial-density") + ", scaled to mass 1");
            lines.put("u at t = " + Numbers.brief(layout.horizon()), field(root, "model.terminal-value"));
        }
        if (!root.section("model.parameters").values().isEmpty()) {
            lines.put("parameters", options(root.section("model.parameters").values()));
        }
        lines.put("domain", domain(root, layout.grid()));
        String points =
                IntStream.of(layout.grid().shape()).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
        lines.put(
                "size",
                points + " nodes" + (stationary ? "" : ", " + layout.slices() + " time steps") + ", "
                        + root.text("model.scheme") + " scheme: " + String.format(Locale.ROOT, "%,d", layout.unknowns())
                        + " unknowns");
        return lines;
    }

    private static String domain(Settings root, Grid grid) {
        StringJoiner text = new StringJoiner("; ");
        for (int a = 0; a < grid.dimension(); a++) {
            Axis axis = grid.axis(a);
            text.add(grid.axisNames().get(a) + " from " + Numbers.brief(axis.origin()) + " to "
                    + Numbers.brief(axis.origin() + axis.size()) + (axis.isPeriodic() ? ", periodic" : ", walled"));
        }
        if (root.has("grid.region")) {
            text.add("within "
                    + (root.has("grid.region.file") ? field(root, "grid.region") : "the polygon of grid.region")
                    + ", which leaves " + grid.size() + " free nodes");
        }
        if (grid.size() < grid.boxSize() && !(root.get("grid.obstacle") instanceof Number)) {
            text.add("solid where " + field(root, "grid.obstacle") + " > 0");
        }
        return text.toString();
    }

    private static String field(Settings root, String key) {
        return root.has(key + ".file") ? "the file " + root.text(key + ".file") : root.text(key);
    }

    private static String term(Settings term) {
        return switch (term.text("type")) {
            case "power" -> power(term);
            case "local" -> term.text("formula");
            case "smoothing" ->
                factor(term.text("weight"))
                        + ("1".equals(term.text("length"))
                                ? " (1 - Lap)^-"
                                : " (1 - " + factor(term.text("length")) + "^2 Lap)^-")
                        + term.text("order") + " m";
            case "drift" -> term.text("field") + " . grad m";
            default -> options(term.values());
        };
    }

    private static String power(Settings h) {
        String exponent = factor(h.text("exponent"));
        boolean shifted = h.list("shift").stream().anyMatch(part -> !"0".equals(part.toString()));
        return ("1".equals(h.text("coefficient")) ? "" : factor(h.text("coefficient")) + " ")
                + (shifted ? "|" + h.text("shift") + " + Du|^" : "|Du|^") + exponent + " / "
                + ("1".equals(h.text("congestion"))
                        ? exponent
                        : "(" + exponent + " " + factor(h.text("congestion")) + ")");
    }

    private static String factor(String formula) {
        return formula.matches("[\\w.]+") ? formula : "(" + formula + ")";
    }

    private static String options(Map<String, Object> values) {
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + " = " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
