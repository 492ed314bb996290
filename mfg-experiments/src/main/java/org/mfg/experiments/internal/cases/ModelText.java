package org.mfg.experiments.internal.cases;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.yaml.Settings;

/** The equations of a case as they are solved, in plain text. */
public final class ModelText {
    private final Settings root;
    private final DiscreteMfgSystem system;
    private final Layout layout;

    private ModelText(Case loaded) {
        root = loaded.settings();
        system = loaded.system();
        layout = system.layout();
    }

    /** Labelled lines, in the order to show them. */
    public static Map<String, String> of(Case loaded) {
        return new ModelText(loaded).lines();
    }

    /** A fit never reads the value that the case gives an unknown. */
    private String parameters(Settings given) {
        Map<String, Object> shown = new LinkedHashMap<>(given.values());
        shown.replaceAll((name, value) -> root.has("inverse.unknowns." + name) ? "unknown" : value);
        return TermText.options(shown);
    }

    private Map<String, String> lines() {
        Map<String, String> lines = populations();
        root.find("aggregates")
                .ifPresent(all -> Settings.of(all)
                        .values()
                        .forEach((name, keys) -> lines.put("aggregate " + name, aggregate(Settings.of(keys)))));
        for (Observables.Door door :
                system.capability(Observables.class).orElseThrow().doors()) {
            int faces = door.faces().length;
            lines.put(
                    "door " + door.name(),
                    Numbers.brief(door.width()) + " wide on this grid (" + faces + (faces == 1 ? " face)" : " faces)"));
        }
        if (!root.section("model.parameters").values().isEmpty()) {
            lines.put("parameters", parameters(root.section("model.parameters")));
        }
        lines.put("domain", domain(layout.grid()));
        String points =
                IntStream.of(layout.grid().shape()).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
        lines.put(
                "size",
                points + " nodes" + (layout.isStationary() ? "" : ", " + layout.slices() + " time steps") + ", "
                        + root.text("model.scheme") + " scheme: " + String.format(Locale.ROOT, "%,d", layout.unknowns())
                        + " unknowns");
        return lines;
    }

    /** What all populations share is said once. */
    private Map<String, String> populations() {
        Map<String, Settings> models = Cases.models(root);
        Map<String, Map<String, String>> each = new LinkedHashMap<>();
        layout.populations()
                .forEach(kind -> each.put(kind.name(), population(kind, requireNonNull(models.get(kind.name())))));
        Map<String, String> lines = new LinkedHashMap<>();
        Map<String, String> apart = new LinkedHashMap<>();
        each.forEach((name, own) -> own.forEach((label, text) -> {
            if (each.values().stream().allMatch(other -> text.equals(other.get(label)))) {
                lines.put(label, text);
            } else {
                apart.put(name + ": " + label, text);
            }
        }));
        lines.putAll(apart);
        return lines;
    }

    private Map<String, String> population(Layout.Population kind, Settings keys) {
        boolean stationary = layout.isStationary();
        boolean lambda = layout.scalars().stream()
                .anyMatch(scalar -> scalar.kind() == Layout.Scalar.Kind.LAMBDA && scalar.group() == kind.group());
        boolean switches = Cases.models(root).values().stream().anyMatch(any -> any.has("switch"));
        Map<String, String> lines = new LinkedHashMap<>();
        lines.put(
                "HJB",
                (stationary ? "-" : "-u_t - ") + "nu Lap u" + (keys.has("discount") ? " + discount u" : "")
                        + " + H = f[m] + V" + (lambda ? " + lambda" : "")
                        + (switches ? " + switch (u_other - u)" : ""));
        String arrivals = (keys.has("entrances") ? "entrances" : "")
                + (keys.has("entrances") && switches ? " + " : "")
                + (switches ? "switches in - switches out" : "");
        lines.put(
                "Fokker-Planck",
                (stationary ? "" : "m_t ")
                        + (keys.text("viscosity").matches(".*\\b[xyz]\\b.*") ? "- Lap(nu m)" : "- nu Lap m")
                        + " - div(m H_p) = " + (arrivals.isEmpty() ? "0" : arrivals));
        lines.put("nu", keys.text("viscosity"));
        keys.find("discount").ifPresent(rate -> lines.put("discount", rate.toString()));
        lines.put("H", TermText.of(keys.section("hamiltonian")));
        lines.put("f[m]", keys.list("coupling").isEmpty() ? "0" : terms(keys.list("coupling")));
        String cost = keys.has("cost") ? field(keys, "cost") : "";
        lines.put(
                "V",
                Cases.recoversCost(root) && !root.has("populations." + kind.name() + ".cost")
                        ? "unknown" + (cost.isEmpty() ? "" : "; the truth is " + cost)
                        : cost);
        if (!stationary) {
            ends(keys, lines);
        } else if (kind.group() != Layout.OPEN && keys.has("mass")) {
            lines.put("mass", keys.text("mass"));
        }
        passages(keys, lines);
        root.find("populations." + kind.name() + ".parameters")
                .ifPresent(own -> lines.put(
                        "own parameters", TermText.options(Settings.of(own).values())));
        return lines;
    }

    private void ends(Settings keys, Map<String, String> lines) {
        Object mass = keys.find("mass").orElse(1);
        lines.put(
                "m at t = 0",
                !keys.has("initial-density")
                        ? "0"
                        : field(keys, "initial-density")
                                + (ModelSchema.AS_GIVEN.equals(mass) ? "" : ", scaled to mass " + mass));
        List<?> terminal = keys.has("terminal-coupling") ? keys.list("terminal-coupling") : List.of();
        lines.put(
                "u at t = " + Numbers.brief(layout.horizon()),
                field(keys, "terminal-value") + (terminal.isEmpty() ? "" : " + " + terms(terminal)));
    }

    private static void passages(Settings keys, Map<String, String> lines) {
        Map<String, Function<Settings, String>> kinds = new LinkedHashMap<>();
        kinds.put(
                "exits",
                exit -> exit.find("name").map(name -> name + " ").orElse("") + "where " + exit.text("where")
                        + ", at a cost of " + exit.text("value")
                        + exit.find("capacity")
                                .map(most -> ", passing at most " + most)
                                .orElse(""));
        kinds.put(
                "entrances",
                entrance ->
                        entrance.text("rate") + " a unit of time, in proportion to (" + entrance.text("where") + ")");
        kinds.forEach((key, text) -> {
            if (keys.has(key) && !keys.list(key).isEmpty()) {
                lines.put(
                        key, keys.list(key).stream().map(Settings::of).map(text).collect(Collectors.joining("; ")));
            }
        });
        keys.find("switch")
                .ifPresent(all -> lines.put(
                        "switch",
                        Settings.of(all).values().entrySet().stream()
                                .map(to -> "to " + to.getKey() + " at the rate " + to.getValue())
                                .collect(Collectors.joining("; "))));
    }

    private static String terms(List<?> terms) {
        return terms.stream().map(term -> TermText.of(Settings.of(term))).collect(Collectors.joining(" + "));
    }

    private static String aggregate(Settings keys) {
        return keys.find("integral")
                        .map(formula -> "the integral of (" + formula + ") m")
                        .or(() -> keys.find("zero").map(formula -> "such that " + formula + " = 0"))
                        .orElseGet(() -> keys.text("formula"))
                + keys.find("guess").map(guess -> ", from a guess of " + guess).orElse("");
    }

    private String domain(Grid grid) {
        StringJoiner text = new StringJoiner("; ");
        for (int a = 0; a < grid.dimension(); a++) {
            Axis axis = grid.axis(a);
            text.add(grid.axisNames().get(a) + " from " + Numbers.brief(axis.origin()) + " to "
                    + Numbers.brief(axis.origin() + axis.size())
                    + (axis.isPeriodic()
                            ? ", periodic"
                            : axis.coordinate(0) == axis.origin() ? ", with a node on each limit" : ", walled"));
        }
        if (root.has("grid.region")) {
            text.add("within "
                    + (root.has("grid.region.file") ? field(root, "grid.region") : "the polygon of grid.region")
                    + ", which leaves " + grid.size() + " free nodes");
        }
        if (grid.size() < grid.boxSize() && !(root.get("grid.obstacle") instanceof Number)) {
            String obstacle = field(root, "grid.obstacle");
            text.add("solid where " + obstacle + (obstacle.matches(".*[<>].*") ? "" : " > 0"));
        }
        return text.toString();
    }

    private static String field(Settings keys, String key) {
        return keys.has(key + ".file") ? "the file " + keys.text(key + ".file") : keys.text(key);
    }
}
