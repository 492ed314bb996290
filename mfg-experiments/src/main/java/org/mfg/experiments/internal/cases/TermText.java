package org.mfg.experiments.internal.cases;

import java.util.Map;
import java.util.stream.Collectors;
import org.mfg.experiments.internal.yaml.Settings;

/** A Hamiltonian or a coupling in plain text. */
final class TermText {
    private TermText() {}

    static String of(Settings term) {
        // A plugin may have replaced one of these.
        String type = term.text("type");
        boolean replaced =
                ("control".equals(type) && !(term.has("controls") && term.has("velocity") && term.has("running-cost")))
                        || ("kernel".equals(type) && !(term.has("of") && term.has("formula")));
        return switch (replaced ? "" : type) {
            case "power" -> power(term);
            case "control" ->
                maximum(term.section("controls")) + "-(" + term.text("velocity") + " . Du + "
                        + factor(term.text("running-cost")) + ")";
            case "kernel" -> factor(term.text("formula")) + " convolved with " + factor(term.text("of"));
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
                        : "(" + exponent + " " + factor(h.text("congestion")) + ")")
                + h.find("max-speed")
                        .map(cap -> ", at a speed of at most " + cap)
                        .orElse("");
    }

    /** Empty for a mere drift, which has no controls. */
    private static String maximum(Settings controls) {
        return controls.values().isEmpty() ? "" : "max over " + ranges(controls) + " of ";
    }

    private static String ranges(Settings all) {
        return all.values().entrySet().stream()
                .map(control -> {
                    Settings bounds = Settings.of(control.getValue());
                    return bounds.find("min").map(min -> min + " <= ").orElse("")
                            + control.getKey()
                            + bounds.find("max").map(max -> " <= " + max).orElse("");
                })
                .collect(Collectors.joining(", "));
    }

    private static String factor(String formula) {
        return formula.matches("[\\w.]+") ? formula : "(" + formula + ")";
    }

    static String options(Map<String, Object> values) {
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + " = " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
