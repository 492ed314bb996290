package org.mfg.experiments.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.report.Page.Noted;
import org.mfg.experiments.internal.report.Page.Tone;
import org.mfg.experiments.internal.yaml.Settings;

/** How a run ended, and its numbers. */
record OutcomeSection(Case loaded, Settings summary) {

    void addTo(Page page) {
        Layout layout = loaded.system().layout();
        List<String> spaces = List.of("one dimension", "two dimensions", "three dimensions");
        page.paragraph((summary.has("inverse") ? "The inverse problem of a " : "A ")
                + (layout.isStationary() ? "stationary" : "time-dependent") + " mean field game in "
                + spaces.get(layout.grid().dimension() - 1) + ", computed in "
                + Numbers.digits(summary.number("seconds"), 2) + " s.");
        String reason = summary.text("reason");
        String lastIterate = ". This page shows the last iterate, which is not a solution.";
        switch (summary.text("status")) {
            case "converged" -> page.notice(Tone.GOOD, "Converged: " + reason + ".");
            case "interrupted" -> page.notice(Tone.WARNING, "Interrupted: " + reason + lastIterate);
            default -> page.notice(Tone.BAD, "Not converged: " + reason + lastIterate);
        }
        summary.list("warnings").forEach(text -> page.notice(Tone.WARNING, "Warning: " + text));
        page.tiles(headline());
        if (summary.has("inverse")) {
            Settings inverse = summary.section("inverse");
            errors(page, inverse);
            inverse.find("validation").ifPresent(scores -> validation(page, Settings.of(scores)));
            parameters(page, inverse);
            weights(page, inverse);
        }
    }

    private Map<String, Object> headline() {
        Map<String, Object> tiles = new LinkedHashMap<>();
        if (summary.find("lambda").orElse("") instanceof Number lambda) {
            tiles.put("λ", Numbers.digits(lambda.doubleValue(), 12));
        }
        summary.find("lambda")
                .filter(Map.class::isInstance)
                .ifPresent(all -> Settings.of(all)
                        .values()
                        .keySet()
                        .forEach(name ->
                                tiles.put("λ of " + name, Numbers.digits(summary.number("lambda." + name), 12))));
        summary.find("aggregates")
                .ifPresent(all -> Settings.of(all)
                        .values()
                        .keySet()
                        .forEach(name -> tiles.put(
                                name + " ",
                                new Noted(
                                        Numbers.brief(summary.number("aggregates." + name)),
                                        loaded.system().layout().isStationary() ? "aggregate" : "at the horizon"))));
        for (String key : List.of("half-out", "nearly-out")) {
            if (summary.has(key)) {
                tiles.put(
                        key,
                        new Noted(
                                Numbers.digits(summary.number(key), 4),
                                summary.find("intervals." + key)
                                        .map(ends -> "95%: " + Spread.interval((List<?>) ends))
                                        .orElse("when " + ("half-out".equals(key) ? 50 : 95) + "% have left")));
            }
        }
        if (summary.has("inverse")) {
            tiles.put("objective", Numbers.brief(summary.number("inverse.objective")));
            tiles.put("iterations", new Noted(summary.text("inverse.iterations"), summary.text("inverse.optimizer")));
            tiles.put("forward solves", new Noted(summary.text("inverse.forward-solves"), summary.text("solver")));
        } else {
            tiles.put("iterations", new Noted(summary.text("iterations"), summary.text("solver")));
        }
        if (summary.has("inverse.individuals")) {
            tiles.put("individuals", Numbers.digits(summary.number("inverse.individuals"), 4));
        }
        tiles.put(
                "residual",
                new Noted(
                        Numbers.scientific(summary.number("residual")),
                        "relative " + Numbers.scientific(summary.number("relative-residual"))));
        tiles.put("mass error", Numbers.scientific(summary.number("mass-error")));
        tiles.put("least density", Numbers.digits(summary.number("min-density"), 3));
        return tiles;
    }

    private static void errors(Page page, Settings inverse) {
        if (!inverse.has("errors")) {
            return;
        }
        Map<String, Object> tiles = new LinkedHashMap<>();
        for (String name : inverse.section("errors").values().keySet()) {
            tiles.put(
                    "lambda".equals(name) ? "error of λ" : "L² error of " + name,
                    Numbers.scientific(inverse.number("errors." + name)));
        }
        page.tiles(tiles);
    }

    private static void validation(Page page, Settings scores) {
        List<String> header = new ArrayList<>(List.of("root mean square error of"));
        header.addAll(scores.section("density").values().keySet());
        page.subheading("On the held-out data")
                .table(
                        header,
                        Stream.of("density", "head-count")
                                .filter(scores::has)
                                .map(score -> Stream.concat(
                                                Stream.of("the " + score.replace('-', ' ')),
                                                header.stream()
                                                        .skip(1)
                                                        .map(name ->
                                                                Numbers.digits(scores.number(score + "." + name), 3)))
                                        .toList())
                                .toList())
                .paragraph("Verdict: " + scores.text("verdict") + ".");
    }

    private void parameters(Page page, Settings inverse) {
        List<List<String>> rows = new ArrayList<>();
        for (String name : inverse.section("parameters").values().keySet()) {
            String bar = "uncertainty.parameters." + name;
            rows.add(List.of(
                    name,
                    Numbers.within(inverse.number("parameters." + name), inverse.has(bar) ? inverse.number(bar) : 0),
                    inverse.has(bar) ? standardError(inverse.number(bar)) : "needs uncertainty: true",
                    inverse.has("errors")
                            ? String.valueOf(loaded.system().parameters().get(name))
                            : "unknown"));
        }
        if (!rows.isEmpty()) {
            page.subheading("Recovered parameters")
                    .table(List.of("parameter", "value", "standard error", "true value"), rows);
        }
    }

    private static String standardError(double deviation) {
        return Double.isFinite(deviation) ? "± " + Numbers.digits(deviation, 2) : "undetermined";
    }

    private void weights(Page page, Settings inverse) {
        boolean chosen = inverse.has("noise");
        Map<String, String> columns = new LinkedHashMap<>();
        if (inverse.has("prior")) {
            columns.put("weights.alpha", "α (prior)");
        }
        columns.put("weights.beta", "β (density)");
        if (loaded.settings().has("inverse.cost-data")) {
            columns.put("weights.gamma", "γ (cost)");
        }
        columns.put("prior.kernel", "kernel");
        columns.put("prior.smoothness", "smoothness");
        columns.put("prior.length-scale", "length scale");
        columns.put("prior.aspect", "aspect");
        columns.put("prior.mean", "mean");
        columns.put("prior.variance", "variance");
        columns.put("prior.nugget", "nugget");
        columns.put("noise.density", "noise of the density");
        columns.put("noise.overdispersion", "overdispersion");
        columns.put("noise.cost", "noise of the cost");
        columns.keySet().removeIf(key -> !inverse.has(key));
        boolean given = loaded.settings().get("inverse.weights") instanceof Map;
        page.subheading(
                        chosen
                                ? "Weights chosen from the data"
                                : given ? "Weights as given" : "Weights as first guessed")
                .table(
                        List.copyOf(columns.values()),
                        List.of(columns.keySet().stream()
                                .map(key -> inverse.get(key) instanceof Number
                                        ? Numbers.digits(inverse.number(key), key.startsWith("noise") ? 3 : 6)
                                        : inverse.text(key))
                                .toList()));
        if (chosen && inverse.has("prior")) {
            page.paragraph(
                    "To pin them, copy the weights to inverse.weights, and the columns from the kernel to the nugget to inverse.prior.");
        }
    }
}
