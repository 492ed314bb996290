package org.mfg.experiments.internal.paper;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The comparison in short, for the end of the command. */
record TerminalTable(Results results) {

    String text(Path index) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("run", "steps", "lambda", "printed", "V error", "printed"));
        results.variants().stream()
                .filter(TerminalTable::isShown)
                .map(this::row)
                .forEach(rows::add);
        List<String> lines = new ArrayList<>();
        rows.forEach(row -> lines.add(aligned(row, rows)));
        lines.add("");
        lines.add(results.tally()
                + (results.seeds() > 1 ? "; these are medians over " + results.seeds() + " seeds" : ""));
        lines.add("The whole comparison, and what does not agree: " + index);
        return String.join(System.lineSeparator(), lines);
    }

    /** One optimizer is enough to show the trend of the study. */
    private static boolean isShown(Variant variant) {
        return variant.experiment() != Experiment.OBSERVATIONS || variant.method() == Method.GAUSS_NEWTON;
    }

    private List<String> row(Variant variant) {
        return List.of(
                variant.folder(1),
                cell(results.median(variant, Measure.ITERATIONS), Measure.ITERATIONS),
                cell(results.median(variant, Measure.LAMBDA), Measure.LAMBDA),
                cell(Printed.find(variant, Measure.LAMBDA), Measure.LAMBDA),
                cell(results.median(variant, Measure.ERROR_V), Measure.ERROR_V),
                cell(Printed.find(variant, Measure.ERROR_V), Measure.ERROR_V));
    }

    private static String cell(Optional<Double> value, Measure measure) {
        return value.map(measure::format).orElse("");
    }

    /** Names to the left, numbers to the right. */
    private static String aligned(List<String> row, List<List<String>> rows) {
        return IntStream.range(0, row.size())
                .mapToObj(c -> {
                    int width = rows.stream()
                            .mapToInt(any -> any.get(c).length())
                            .max()
                            .orElseThrow();
                    String gap = " ".repeat(width - row.get(c).length());
                    return c == 0 ? row.get(c) + gap : gap + row.get(c);
                })
                .collect(Collectors.joining("  "))
                .stripTrailing();
    }
}
