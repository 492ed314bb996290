package org.mfg.experiments.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.InvalidInputException;

/** A CSV file of bare numbers, perhaps under a title or with the row and column labels of pandas. */
final class NumberMatrix {
    private NumberMatrix() {}

    private record Line(int number, List<String> cells) {}

    /** Where commas could separate cells or mark decimals, the reading that has the {@code expected} shape wins. */
    static NdArray read(List<String> lines, int[] expected) {
        List<NdArray> readings = new ArrayList<>();
        List<InvalidInputException> faults = new ArrayList<>();
        for (Delimiter delimiter : Delimiter.values()) {
            try {
                read(lines, delimiter, expected).ifPresent(readings::add);
            } catch (InvalidInputException e) {
                faults.add(e);
            }
        }
        return readings.stream()
                .filter(array -> Arrays.equals(
                        IntStream.of(array.shape()).filter(n -> n != 1).toArray(), expected))
                .findFirst()
                .or(() -> faults.isEmpty() ? readings.stream().findFirst() : Optional.empty())
                .orElseThrow(() ->
                        faults.isEmpty() ? new InvalidInputException("", "has no row of numbers") : faults.get(0));
    }

    private static Optional<NdArray> read(List<String> lines, Delimiter delimiter, int[] expected) {
        List<Line> rows = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            List<String> cells = Delimiter.isBlank(lines.get(i)) ? List.of() : delimiter.split(lines.get(i));
            boolean numeric = cells.stream().allMatch(cell -> Cells.isNumber(cell) || Cells.isMissing(cell));
            if (!cells.isEmpty() && (numeric || !rows.isEmpty())) {
                rows.add(new Line(i + 1, cells));
            }
        }
        int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
        // A single column is read once, under SPACES.
        if (width == 0 || (width == 1 && delimiter != Delimiter.SPACES)) {
            return Optional.empty();
        }
        List<String> top = rows.get(0).cells();
        int columns = expected.length == 1 ? 1 : expected[1];
        boolean labelled =
                rows.size() == expected[0] + 1 && counts(top.subList(top.get(0).isEmpty() ? 1 : 0, top.size()));
        List<Line> body = rows.subList(labelled ? 1 : 0, rows.size());
        int skip = width == columns + 1
                        && counts(body.stream().map(row -> row.cells().get(0)).toList())
                ? 1
                : 0;
        if ((long) width * body.size()
                > 4L * body.stream().mapToInt(row -> row.cells().size()).sum()) {
            throw new InvalidInputException("", "its rows have very different lengths");
        }
        Cells numbers = new Cells(delimiter);
        double[] values = new double[body.size() * (width - skip)];
        for (int i = 0; i < values.length; i++) {
            Line row = body.get(i / (width - skip));
            int column = skip + i % (width - skip);
            values[i] = numbers.read(column < row.cells().size() ? row.cells().get(column) : "", row.number());
        }
        numbers.requireUnambiguous();
        return Optional.of(new NdArray(new int[] {body.size(), width - skip}, values));
    }

    /** Whether the cells are 0, 1, 2 and so on. */
    private static boolean counts(List<String> cells) {
        return IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(i)));
    }
}
