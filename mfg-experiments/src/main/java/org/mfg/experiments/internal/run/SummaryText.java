package org.mfg.experiments.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.yaml.Settings;

/** A run's summary as a person reads it. */
public final class SummaryText {
    private SummaryText() {}

    /** Labelled lines, in the order to show them. */
    public static Map<String, String> of(Settings summary) {
        Map<String, String> lines = new LinkedHashMap<>();
        lines.put("status", summary.text("status") + ": " + summary.text("reason"));
        String residual = "residual " + Numbers.scientific(summary.number("residual"))
                + (summary.has("relative-residual")
                        ? " (relative " + Numbers.scientific(summary.number("relative-residual")) + ")"
                        : "");
        if (summary.has("inverse")) {
            Settings inverse = summary.section("inverse");
            lines.put(
                    "optimizer",
                    inverse.text("optimizer") + ", " + inverse.text("iterations") + " iterations, objective "
                            + Numbers.digits(inverse.number("objective"), 9));
            lines.put(
                    "solver", summary.text("solver") + ", " + inverse.text("forward-solves") + " solves, " + residual);
            inversion(inverse, !summary.has("exits"), lines);
        } else {
            lines.put(
                    "solver", summary.text("solver") + ", " + summary.text("iterations") + " iterations, " + residual);
        }
        if (summary.has("lambda")) {
            lines.put("lambda", lambda(summary));
        }
        summary.find("aggregates")
                .ifPresent(all -> Settings.of(all)
                        .values()
                        .keySet()
                        .forEach(name -> lines.put(
                                "aggregate " + name, Numbers.digits(summary.number("aggregates." + name), 9))));
        Map<String, Object> exits =
                summary.has("exits") ? summary.section("exits").values() : Map.of();
        exits.forEach((name, exit) ->
                lines.put("exit " + name, Numbers.digits(Settings.of(exit).number("out"), 7) + " out"));
        for (String key : List.of("inside", "half-out", "nearly-out")) {
            if (summary.has(key)) {
                lines.put(key, Numbers.brief(summary.number(key)));
            }
        }
        summary.find("intervals").map(Settings::of).ifPresent(all -> intervals(all, lines));
        exits.forEach((name, exit) -> lines.merge(
                "exit " + name, ", width " + Numbers.brief(Settings.of(exit).number("width")), String::concat));
        lines.put("seconds", Numbers.digits(summary.number("seconds"), 3));
        return lines;
    }

    private static void intervals(Settings all, Map<String, String> lines) {
        BiConsumer<String, Object> append =
                (label, ends) -> lines.merge(label, " (95%: " + Spread.interval((List<?>) ends) + ")", String::concat);
        all.values().forEach((key, value) -> {
            if (value instanceof Map) {
                Settings.of(value)
                        .values()
                        .forEach((name, ends) -> append.accept(key.substring(0, key.length() - 1) + " " + name, ends));
            } else {
                append.accept(key, value);
            }
        });
    }

    /** One number, or one for each population. */
    private static String lambda(Settings summary) {
        return summary.get("lambda") instanceof Map
                ? summary.section("lambda").values().keySet().stream()
                        .map(name -> name + " " + Numbers.digits(summary.number("lambda." + name), 12))
                        .collect(Collectors.joining(", "))
                : Numbers.digits(summary.number("lambda"), 12);
    }

    private static void inversion(Settings inverse, boolean closed, Map<String, String> lines) {
        if (inverse.has("noise")) {
            for (String name : inverse.section("noise").values().keySet()) {
                boolean given = inverse.has("noise-given")
                        && inverse.list("noise-given").contains(name);
                double level = inverse.number("noise." + name);
                lines.merge(
                        given ? "noise given" : "noise found",
                        name + " "
                                + ("overdispersion".equals(name)
                                        ? Numbers.digits(level, 3)
                                        : Numbers.scientific(level)),
                        (a, b) -> a + ", " + b);
            }
        }
        if (inverse.has("noise") && inverse.has("prior")) {
            lines.put("to pin them", "weights: " + yaml(inverse.section("weights")));
            lines.put("", "prior: " + yaml(inverse.section("prior")));
        }
        if (inverse.has("individuals")) {
            lines.put("individuals", Numbers.digits(inverse.number("individuals"), 4));
        }
        inverse.section("parameters").values().keySet().forEach(name -> {
            String bar = "uncertainty.parameters." + name;
            lines.put(
                    "parameter " + name,
                    Numbers.within(inverse.number("parameters." + name), inverse.has(bar) ? inverse.number(bar) : 0)
                            + (inverse.has(bar) ? " +- " + Numbers.digits(inverse.number(bar), 2) : ""));
        });
        if (inverse.has("uncertainty.V-mean")) {
            lines.put(
                    "mean of V",
                    "known to +- " + Numbers.digits(inverse.number("uncertainty.V-mean"), 2)
                            + (closed ? " (only cost data and the prior fix it)" : ""));
        }
        for (String score : List.of("density", "head-count")) {
            inverse.find("validation." + score)
                    .ifPresent(all -> lines.put(
                            "held-out " + score,
                            Settings.of(all).values().keySet().stream()
                                    .map(name -> name + " "
                                            + Numbers.digits(Settings.of(all).number(name), 3))
                                    .collect(Collectors.joining(", "))));
        }
        if (inverse.has("errors")) {
            lines.put("L2 errors", pairs(inverse.section("errors")));
        }
    }

    private static String pairs(Settings numbers) {
        return numbers.values().keySet().stream()
                .map(name -> name + " " + Numbers.scientific(numbers.number(name)))
                .collect(Collectors.joining(", "));
    }

    private static String yaml(Settings keys) {
        return keys.values().entrySet().stream()
                .map(key -> key.getKey() + ": " + brief(key.getValue()))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private static Object brief(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(SummaryText::brief).toList();
        }
        return value instanceof Double number ? Numbers.brief(number) : value;
    }

    /** The lines with their labels in one column. */
    public static String aligned(Map<String, String> lines) {
        int width = lines.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
        return lines.entrySet().stream()
                .map(line -> line.getKey() + " ".repeat(width - line.getKey().length()) + line.getValue())
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
