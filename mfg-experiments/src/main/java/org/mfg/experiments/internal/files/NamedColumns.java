package org.mfg.experiments.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Vectors;

/** A table whose columns are found by the names in its header, wherever that is and whatever separates its cells. */
final class NamedColumns {
    private static final int HEADER_WITHIN = 500;

    /** So many last lines may be a spreadsheet's sums. */
    private static final int TOTALS = 6;

    private final List<String> lines;
    private final int headerAt;
    private final Delimiter delimiter;
    private final List<String> header;

    /** The numbers of one row, NaN where a cell is empty, its line in the file, and its labels, each empty if it has no column. */
    record Row(int line, double[] values, List<String> labels) {}

    private NamedColumns(List<String> lines, int headerAt, Delimiter delimiter, List<String> header) {
        this.lines = lines;
        this.headerAt = headerAt;
        this.delimiter = delimiter;
        this.header = header;
    }

    /** The table under the last line before the numbers that names all of {@code wanted}; a title may name them too. */
    static Optional<NamedColumns> find(List<String> lines, List<String> wanted) {
        NamedColumns found = null;
        for (int i = 0; i < Math.min(lines.size(), HEADER_WITHIN); i++) {
            if (found != null && !Delimiter.isBlank(lines.get(i)) && found.isData(lines.get(i))) {
                break;
            }
            String line = lines.get(i).replaceFirst("^\\s*+[#%]++ *+", "").toLowerCase(Locale.ROOT);
            for (Delimiter delimiter : Delimiter.values()) {
                List<String> names = delimiter.split(line);
                boolean fits = names.size() > 1 || delimiter == Delimiter.SPACES;
                if (fits
                        && names.containsAll(wanted)
                        && (found == null || !Delimiter.isBlank(lines.get(i)) || found.isComment())) {
                    found = new NamedColumns(lines, i, delimiter, names);
                    break;
                }
            }
        }
        return Optional.ofNullable(found);
    }

    boolean isComment() {
        return Delimiter.isBlank(lines.get(headerAt));
    }

    private boolean isData(String line) {
        return delimiter.split(line).stream().filter(Cells::isNumber).count() * 2 >= header.size();
    }

    List<String> names() {
        return header;
    }

    boolean has(String name) {
        return header.contains(name);
    }

    /** Whether it has this column, with a number in some row. */
    boolean hasNumbers(String name) {
        int column = header.indexOf(name);
        return column >= 0
                && lines.stream()
                        .skip(headerAt + 1L)
                        .map(delimiter::split)
                        // A row may begin with an index that the header gives no cell.
                        .anyMatch(cells -> column < cells.size()
                                && Cells.isNumber(cells.get(column + Math.max(0, cells.size() - header.size()))));
    }

    /** With the text of the columns {@code labels}. */
    List<Row> read(List<String> wanted, String... labels) {
        for (String name : wanted) {
            if (header.indexOf(name) != header.lastIndexOf(name)) {
                throw new InvalidInputException(
                        "", "row " + (headerAt + 1) + ": the header has two columns '" + name + "'");
            }
        }
        int[] columns = wanted.stream().mapToInt(header::indexOf).toArray();
        Cells numbers = new Cells(delimiter);
        List<Row> rows = new ArrayList<>();
        int next = headerAt + 1;
        int counted = 0;
        while (next < lines.size()) {
            int first = next;
            next = endOfRow(first);
            String text = String.join(" ", lines.subList(first, next));
            if (Delimiter.isBlank(text)
                    ? isLabelled(text, columns) && !text.stripLeading().matches("#\\w.*")
                    : next + TOTALS > lines.size() && isTotal(text)) {
                rows.add(new Row(first + 1, Vectors.filled(columns.length, Double.NaN), List.of()));
            } else if (!Delimiter.isBlank(text) || isLabelled(text, columns)) {
                List<String> cells = delimiter.split(text);
                // R and pandas write an index that the header may give no cell.
                boolean indexed = (delimiter == Delimiter.SPACES || text.startsWith("\""))
                        && cells.size() == header.size() + 1
                        && counted == rows.size()
                        && List.of("" + counted, "" + (counted + 1)).contains(cells.get(0));
                counted += indexed ? 1 : 0;
                rows.add(row(
                        first + 1,
                        indexed ? cells.subList(1, cells.size()) : cells,
                        columns,
                        Stream.of(labels).mapToInt(header::indexOf).toArray(),
                        numbers,
                        counted > 0 && !indexed));
            }
        }
        numbers.requireUnambiguous();
        return rows;
    }

    /** A whole row whose first cell, which is not read, begins as a comment does. With a label such as #1 it is data; with "# 1" it may be either, and is skipped aloud. */
    private boolean isLabelled(String line, int[] columns) {
        List<String> cells = delimiter.split(line);
        return cells.size() <= header.size()
                && IntStream.of(columns)
                        .allMatch(column -> column > 0 && column < cells.size() && Cells.isNumber(cells.get(column)));
    }

    /** A quoted note may run over several lines; a stray quote, as in 5", does not start one. */
    private int endOfRow(int first) {
        String line = lines.get(first);

        if (Delimiter.isBlank(line) || !endsWithinQuotes(line)) {
            return first + 1;
        }
        for (int next = first + 1; next < lines.size(); next++) {
            if (lines.get(next).chars().filter(c -> c == '"').count() % 2 == 1) {
                return next + 1;
            }
        }
        throw new InvalidInputException("", "row " + (first + 1) + ": a quote is opened and never closed");
    }

    private boolean isTotal(String line) {
        return delimiter.split(line).stream()
                .limit(1)
                .anyMatch(cell -> !"population".equals(header.get(0))
                        && cell.matches("(?i)((grand )?totals?|sum|average|mean):?"));
    }

    private static boolean endsWithinQuotes(String line) {
        boolean within = false;
        int closed = -2;
        for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
            closed = within ? at : closed;
            // Directly after a closing quote, it is a doubled one.
            within = !within && (at == 0 || at == closed + 1 || ",;\t| ".indexOf(line.charAt(at - 1)) >= 0);
        }
        return within;
    }

    private Row row(int line, List<String> cells, int[] columns, int[] labels, Cells numbers, boolean indexLost) {
        // Spaces do not show which cell is empty, unless every column is wanted and the row is skipped anyway.
        boolean shifted =
                delimiter == Delimiter.SPACES && cells.size() < header.size() && header.size() > columns.length;
        if (cells.size() > header.size() || shifted || indexLost) {
            String hint =
                    delimiter == Delimiter.COMMA ? "; decimal commas need quotes, or semicolons between the cells" : "";
            throw new InvalidInputException(
                    "",
                    "row " + line + " has " + cells.size() + " cells, which do not match the " + header.size()
                            + " names of the header" + hint);
        }
        double[] values = new double[columns.length];
        Arrays.setAll(values, c -> numbers.read(columns[c] < cells.size() ? cells.get(columns[c]) : "", line));
        return new Row(
                line,
                values,
                IntStream.of(labels)
                        .mapToObj(label -> label >= 0 && label < cells.size() ? cells.get(label) : "")
                        .toList());
    }
}
