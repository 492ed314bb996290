package org.mfg.experiments.internal.sweep;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mfg.experiments.internal.yaml.Shapes;

/** The runs of a sweep that have ended, one a row. */
record SweepTable(Sweep sweep, List<Row> rows) {
    static final String NAME = "sweep.csv";

    /** How many runs have each status, and how many are missing, if any are. */
    Map<String, Integer> counts() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        counts.put("runs", sweep.size());
        rows.stream().map(Row::status).sorted().forEach(status -> counts.merge(status, 1, Integer::sum));
        if (rows.size() < sweep.size()) {
            counts.put("missing", sweep.size() - rows.size());
        }
        return counts;
    }

    /** Three that scripts can count on, and then whatever any run has. */
    List<String> numberColumns() {
        Set<String> columns = new LinkedHashSet<>(List.of("iterations", "seconds", "lambda"));
        rows.forEach(row -> columns.addAll(row.numbers().keySet()));
        return List.copyOf(columns);
    }

    void writeCsv(OutputStream out) throws IOException {
        List<String> numbers = numberColumns();
        List<String> header = new ArrayList<>(List.of("run"));
        header.addAll(sweep.keys());
        header.add("status");
        header.addAll(numbers);
        header.addAll(List.of("reason", "warnings"));
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
            csv.writeRecord(inert(header));
            for (Row row : rows) {
                List<String> cells = new ArrayList<>(List.of(sweep.name(row.run())));
                cells.addAll(sweep.values(row.run()));
                cells.add(row.status());
                numbers.forEach(column -> cells.add(cell(row.number(column))));
                cells.addAll(List.of(row.reason(), row.warnings()));
                csv.writeRecord(inert(cells));
            }
        }
    }

    /** Every digit is kept, and a number that is missing or not finite is an empty cell. */
    private static String cell(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
    }

    /** An apostrophe keeps a spreadsheet from running text as a formula. */
    private static List<String> inert(List<String> cells) {
        return cells.stream()
                .map(text -> !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 && !Shapes.isDecimal(text)
                        ? "'" + text
                        : text)
                .toList();
    }
}
