package org.mfg.experiments.internal.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.mfg.experiments.internal.report.Page;
import org.mfg.experiments.internal.report.Page.Link;

/** An experiment's table in the paper with our values beside it, and a table of its runs. */
record IndexTables(Results results, Experiment experiment) {
    private static final String NONE = "–";

    void addTo(Page page) {
        List<Printed> printed = Printed.of(experiment);
        List<Measure> compared =
                printed.stream().map(Printed::measure).distinct().toList();
        if (!printed.isEmpty()) {
            page.subheading("Table " + printed.get(0).table() + " of the paper");
            comparison(page, compared);
            if (compared.contains(Measure.LAMBDA)) {
                page.paragraph("The paper's errors of λ are taken from its own reference.");
            }
            page.subheading("The inversions");
        }
        inversions(
                page,
                Stream.concat(Measure.FIELD_ERRORS.stream(), Stream.of(Measure.ITERATIONS, Measure.SECONDS))
                        .filter(measure -> !compared.contains(measure))
                        .toList());
    }

    private void comparison(Page page, List<Measure> measures) {
        List<String> header = new ArrayList<>(List.of("run"));
        measures.forEach(measure -> header.addAll(List.of(measure.label + ": paper", "ours")));
        List<List<Object>> rows = new ArrayList<>();
        for (Variant variant : experiment.variants()) {
            List<Object> row = new ArrayList<>(List.of(name(variant)));
            for (Measure measure : measures) {
                row.add(Printed.find(variant, measure).map(measure::format).orElse(NONE));
                row.add(ours(variant, measure));
            }
            rows.add(row);
        }
        page.table(header, rows);
    }

    private void inversions(Page page, List<Measure> measures) {
        List<String> header = new ArrayList<>(List.of("run"));
        measures.forEach(measure -> header.add(measure.label));
        if (results.seeds() > 1) {
            header.add("each seed");
        }
        List<List<Object>> rows = new ArrayList<>();
        for (Variant variant : experiment.variants()) {
            if (variant.method() != Method.REFERENCE) {
                List<Object> row = new ArrayList<>(List.of(name(variant)));
                measures.forEach(measure -> row.add(ours(variant, measure)));
                if (results.seeds() > 1) {
                    row.add(results.of(variant).stream()
                            .map(run -> new Link(Integer.toString(run.seed()), run.page()))
                            .toList());
                }
                rows.add(row);
            }
        }
        page.table(header, rows);
    }

    private Object name(Variant variant) {
        List<Run> runs = results.of(variant);
        return runs.isEmpty()
                ? variant.label()
                : new Link(variant.label(), runs.get(0).page());
    }

    private Object ours(Variant variant, Measure measure) {
        return results.spread(variant, measure)
                .map(spread -> Page.cell(spread, measure::format, measure::brief))
                .orElse(NONE);
    }
}
