package org.mfg.experiments.internal.sweep;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.report.Page;
import org.mfg.experiments.internal.run.RunFolder;

/** The page of a sweep. Its lists have an end, so that it opens quickly however many runs there are. */
final class SweepPage {
    /** The columns that it shows, as patterns, in this order. */
    private static final List<String> SHOWN =
            List.of("error-V", "error-[mu]", "parameter-.*", "lambda", "objective", "iterations", "seconds");

    private static final int MOST_VALUES = 30;
    private static final int MOST_FIGURE_ROWS = 12;
    private static final int MOST_TROUBLES = 20;
    private static final int MOST_TABLE_ROWS = 300;

    private final SweepTable table;
    private final Sweep sweep;
    private final Path folder;
    private final Arrangement arrangement;
    private final Page page;

    SweepPage(SweepTable table, Path folder) {
        this.table = table;
        this.folder = folder;
        sweep = table.sweep();
        arrangement = Arrangement.of(sweep);
        page = new Page("Sweep of " + sweep.base().name());
    }

    void write() {
        overview();
        if (table.rows().stream().anyMatch(Row::converged)) {
            figures();
        }
        troubles();
        if (!table.rows().isEmpty()) {
            numbers();
        }
        page.write(folder.resolve(RunFolder.REPORT));
    }

    private void overview() {
        if (table.rows().size() < sweep.size()) {
            page.notice(Page.Tone.NOTE, "Some runs are missing: other shards have them, or the sweep was interrupted.");
        }
        if (!table.rows().stream().allMatch(Row::converged)) {
            page.notice(Page.Tone.WARNING, "Some runs did not converge. They are listed below, and are in no figure.");
        }
        double seconds = table.rows().stream()
                .filter(Row::isFinal)
                .mapToDouble(row -> row.number("seconds"))
                .sum();
        Map<String, Object> tiles = new LinkedHashMap<>(table.counts());
        tiles.put("time of all runs", Progress.duration(seconds));
        tiles.put("table", new Page.Link(SweepTable.NAME, SweepTable.NAME));
        page.tiles(tiles);
        sweep.variations().forEach(varied -> page.paragraph(varied.key(), "=", listed(varied)));
    }

    private static String listed(Variation varied) {
        List<String> values = varied.values();
        if (Scale.isNumbered(varied)) {
            return IntStream.range(0, values.size())
                    .mapToObj(i -> Scale.label(varied, i) + " " + values.get(i))
                    .collect(Collectors.joining(", "));
        }
        return values.size() <= MOST_VALUES
                ? String.join(", ", values)
                : String.join(", ", values.subList(0, 3)) + ", ... " + values.get(values.size() - 1) + " ("
                        + values.size() + " values)";
    }

    private void figures() {
        page.heading("Results");
        List<Row> converged = table.rows().stream().filter(Row::converged).toList();
        if (arrangement.repeats() > 1) {
            page.paragraph("Medians over " + arrangement.repeats()
                    + " seeds. Bars and small print go from the least to the greatest.");
        } else if (arrangement.across().isSeed()) {
            Map<String, Object> medians = new LinkedHashMap<>();
            columns(converged)
                    .forEach(column -> medians.put("median " + column, cell(Row.spread(converged, column), column)));
            page.tiles(medians);
        }
        Collection<List<Row>> groups = arrangement.groups(converged, arrangement.rest());
        groups.stream().limit(MOST_FIGURE_ROWS).forEach(rows -> {
            if (!arrangement.rest().isEmpty()) {
                page.subheading(sweep.describe(rows.get(0).run(), arrangement.rest()));
            }
            page.figures(columns(rows).stream()
                    .map(column -> new SweepFigure(arrangement, rows, column).figure())
                    .toList());
        });
        more(groups.size(), MOST_FIGURE_ROWS, "combinations");
    }

    private void troubles() {
        List<Row> troubled = table.rows().stream()
                .filter(row -> !row.converged() || !row.warnings().isEmpty())
                .sorted(Comparator.comparing(Row::converged))
                .toList();
        if (troubled.isEmpty()) {
            return;
        }
        page.heading("Failures and warnings");
        troubled.stream()
                .limit(MOST_TROUBLES)
                .forEach(row -> page.paragraph(new Page.Noted(
                        List.of(
                                link(row),
                                row.converged() ? "warns: " + row.warnings() : row.status() + ": " + row.reason()),
                        sweep.describe(row.run(), sweep.variations()))));
        more(troubled.size(), MOST_TROUBLES, "runs");
    }

    private void numbers() {
        List<String> columns = columns(table.rows());
        List<String> header = new ArrayList<>();
        // A long key goes without its section, or the table would not fit the page.
        arrangement.keys().forEach(varied -> header.add(varied.key().replaceFirst("^(model|inverse)\\.", "")));
        header.add(arrangement.repeats() > 1 ? "converged" : "run");
        header.addAll(columns);
        Collection<List<Row>> experiments = arrangement.groups(table.rows(), arrangement.keys());
        page.heading("Numbers")
                .table(
                        header,
                        experiments.stream()
                                .limit(MOST_TABLE_ROWS)
                                .map(rows -> line(rows, columns))
                                .toList());
        more(experiments.size(), MOST_TABLE_ROWS, "rows");
    }

    private List<Object> line(List<Row> repeats, List<String> columns) {
        Row first = repeats.get(0);
        List<Object> cells = new ArrayList<>();
        arrangement.keys().forEach(varied -> cells.add(sweep.value(first.run(), varied)));
        if (arrangement.repeats() > 1) {
            String count = repeats.stream().filter(Row::converged).count() + " of " + arrangement.repeats();
            cells.add(new Page.Noted(count, link(first)));
        } else {
            cells.add(first.converged() ? link(first) : new Page.Noted(link(first), first.status()));
        }
        columns.forEach(column -> cells.add(cell(Row.spread(repeats, column), column)));
        return cells;
    }

    private static Object cell(Spread spread, String column) {
        DoubleFunction<String> format = value -> text(value, column);
        return spread.isEmpty() ? "" : Page.cell(spread, format, format);
    }

    private static String text(double value, String column) {
        return column.matches("error-.*|objective")
                ? String.format(Locale.ROOT, "%.1e", value)
                : Numbers.digits(value, "seconds".equals(column) ? 2 : 6);
    }

    /** Those that a converged run has. Where there are errors against a truth, the objective adds little. */
    private List<String> columns(List<Row> rows) {
        List<String> present = new SweepTable(sweep, rows)
                .numberColumns().stream()
                        .filter(column -> !Row.spread(rows, column).isEmpty())
                        .toList();
        return SHOWN.stream()
                .filter(pattern -> !"objective".equals(pattern) || !present.contains("error-V"))
                .flatMap(pattern -> present.stream().filter(column -> column.matches(pattern)))
                .toList();
    }

    /** To the most telling file that the run has. */
    private Page.Link link(Row row) {
        String name = sweep.name(row.run());
        String path = Stream.of(FailureNote.NAME, RunFolder.REPORT)
                .map(file -> name + "/" + file)
                .filter(file -> Files.exists(folder.resolve(file)))
                .findFirst()
                .orElse(name + "/" + RunFolder.SUMMARY);
        return new Page.Link(name, path);
    }

    private void more(int count, int shown, String things) {
        if (count > shown) {
            page.notice(
                    Page.Tone.NOTE,
                    "These are the first " + shown + " of " + count + " " + things + "; " + SweepTable.NAME
                            + " has all.");
        }
    }
}
