package org.mfg.experiments.internal.files;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Copies;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.Spelling;
import org.mfg.inverse.Measurements;

/**
 * A table of measurements: the columns x, y, z and t as far as needed, and what its {@link Kind} adds.
 *
 * @param name the file's, for warnings that name a row
 * @param scale multiplies the values and their noise
 */
public record MeasurementFile(
        String name, Layout layout, Optional<FloorPlan> plan, Kind kind, double scale, Consumer<String> warn) {
    /** What a row is. */
    public enum Kind {
        VALUES,
        COUNTS,
        POSITIONS
    }

    /** The names of a point's coordinates, and then "value". */
    public static List<String> columns(Layout layout) {
        List<String> names = new ArrayList<>(layout.grid().axisNames());
        names.addAll(layout.isStationary() ? List.of("value") : List.of("t", "value"));
        return names;
    }

    /** The columns that it needs. */
    public List<String> order() {
        return columns(layout).stream()
                .filter(column -> kind != Kind.POSITIONS || !"value".equals(column))
                .toList();
    }

    /** {@code room} is told how many measurements there will be, before they are made. */
    public Survey read(byte[] bytes, LongConsumer room) {
        List<String> lines = Text.decode(bytes).lines().toList();
        List<String> names = new ArrayList<>(columns(layout));
        int axes = names.size() - 1;
        if (kind == Kind.POSITIONS) {
            names.remove(axes);
        } else if (kind == Kind.COUNTS
                && NamedColumns.find(lines, names).isEmpty()
                && NamedColumns.find(lines, List.of("count")).isPresent()) {
            names.set(axes, "count");
        }
        NamedColumns table = NamedColumns.find(lines, names).orElseThrow(() -> noHeader(lines, names));
        String extra = kind == Kind.VALUES ? "sigma" : "volume";
        if (kind != Kind.POSITIONS && table.hasNumbers(extra)) {
            names.add(extra);
        }
        for (String column : List.of("y", "z", "t", "value", "count", "sigma", "volume")) {
            if (table.has(column) && !names.contains(column) && !(kind == Kind.VALUES && "count".equals(column))) {
                warn.accept("its column " + column + " is not used"
                        + (column.length() == 1
                                ? ", since this quantity has no such axis"
                                : (column.equals(extra) && kind != Kind.POSITIONS)
                                        ? ", since it holds no number"
                                        : " with kind: " + kind.name().toLowerCase(Locale.ROOT)));
            }
        }
        List<NamedColumns.Row> rows = measurable(complete(table.read(names, "sensor", "population")), axes);
        double[][] points =
                rows.stream().map(row -> Arrays.copyOf(row.values(), axes)).toArray(double[][]::new);
        new Placement(layout, plan).doubts(List.of(points)).forEach(warn);
        List<String> populations = table.has("population") ? populations(rows) : List.of();
        if (kind == Kind.POSITIONS) {
            int pastes = Copies.pastes(
                    Copies.places(layout.grid(), points, i -> populations.isEmpty() ? "" : populations.get(i)));
            if (pastes > 1) {
                warn.accept(
                        "each position stands " + pastes
                                + " times, or a multiple of that; every copy is taken for another individual, so remove them if the file was pasted more than once");
            }
            room.accept(layout.size()
                    / layout.slices()
                    * (layout.isStationary()
                            ? 1
                            : Stream.of(points)
                                    .mapToDouble(point -> point[axes - 1])
                                    .distinct()
                                    .count()));
            Measurements cells = Measurements.positions(layout, points, populations);
            return Survey.of(plan.map(floor -> new Catchment(layout.grid(), floor).of(cells))
                    .orElse(cells));
        }
        room.accept(points.length);
        int[] numbers = rows.stream().mapToInt(NamedColumns.Row::line).toArray();
        Measurements data = measurements(rows, points, names).named(i -> "row " + numbers[i] + " of " + name);
        return new Survey(
                populations.isEmpty() ? data : data.ofPopulations(populations),
                table.has("sensor")
                        ? rows.stream().map(row -> row.labels().get(0)).toList()
                        : List.of());
    }

    /** An empty cell stands for the total. */
    private List<String> populations(List<NamedColumns.Row> rows) {
        List<String> known =
                layout.populations().stream().map(Layout.Population::name).toList();
        if (known.contains("")) {
            warn.accept("its column population is not used, since this quantity has no populations");
            return List.of();
        }
        boolean named = rows.stream().anyMatch(row -> !row.labels().get(1).isEmpty());
        for (NamedColumns.Row row : rows) {
            String population = row.labels().get(1);
            if (population.isEmpty() && named && kind == Kind.POSITIONS) {
                throw new InvalidInputException(
                        "",
                        "row " + row.line() + ": its population is empty; name that of every individual, or of none");
            }
            if (!population.isEmpty() && !known.contains(population)) {
                throw new InvalidInputException(
                        "",
                        "row " + row.line() + ": unknown population " + Spelling.quote(population) + "; "
                                + Spelling.hint(population, known));
            }
        }
        return rows.stream().map(row -> row.labels().get(1)).toList();
    }

    private Measurements measurements(List<NamedColumns.Row> rows, double[][] points, List<String> names) {
        int axes = points[0].length;
        boolean extra = names.size() > axes + 1;
        double[] second = extra
                ? column(rows, axes + 1, value -> value > 0, names.get(axes + 1) + " must be positive")
                : new double[0];
        if (kind == Kind.COUNTS) {
            double[] counts = column(
                    rows,
                    axes,
                    value -> value >= 0 && value == Math.rint(value),
                    "a count must be a whole number from 0 up (a density is of kind: values)");
            return Measurements.counts(
                    points,
                    counts,
                    extra
                            ? second
                            : DoubleStream.generate(layout.grid()::cellVolume)
                                    .limit(counts.length)
                                    .toArray());
        }
        Measurements values = Measurements.of(
                points,
                rows.stream().mapToDouble(row -> scale * row.values()[axes]).toArray());
        return extra ? values.withNoise(Vectors.times(scale, second)) : values;
    }

    private static double[] column(List<NamedColumns.Row> rows, int index, DoublePredicate allowed, String rule) {
        for (NamedColumns.Row row : rows) {
            if (!allowed.test(row.values()[index])) {
                throw new InvalidInputException(
                        "", "row " + row.line() + ": " + rule + ", but is " + Numbers.brief(row.values()[index]));
            }
        }
        return rows.stream().mapToDouble(row -> row.values()[index]).toArray();
    }

    private List<NamedColumns.Row> complete(List<NamedColumns.Row> rows) {
        Map<Boolean, List<NamedColumns.Row>> byGap =
                rows.stream().collect(Collectors.partitioningBy(row -> Double.isNaN(Vectors.maxAbs(row.values()))));
        List<NamedColumns.Row> skipped = requireNonNull(byGap.get(true));
        if (skipped.size() == rows.size()) {
            throw new InvalidInputException("", "has no complete row of numbers under its header");
        }
        if (!skipped.isEmpty()) {
            warn.accept("skipped " + count(skipped.size()) + " with an empty or NaN cell"
                    + (skipped.stream().anyMatch(row -> row.labels().isEmpty())
                            ? ", or a label that looks like a comment or a total"
                            : "")
                    + ", the first being row " + skipped.get(0).line());
        }
        return requireNonNull(byGap.get(false));
    }

    /** A sensor outside a grid that was typed by hand is a slip; people, and a drawn plan's edges, are often outside. */
    private List<NamedColumns.Row> measurable(List<NamedColumns.Row> rows, int axes) {
        Placement placement = new Placement(layout, plan);
        List<NamedColumns.Row> kept = new ArrayList<>();
        String first = "";
        for (NamedColumns.Row row : rows) {
            double[] point = placement.placed(Arrays.copyOf(row.values(), axes));
            Optional<String> fault = placement.fault(point).map(why -> "row " + row.line() + ": " + why);
            if (fault.isEmpty()) {
                System.arraycopy(point, 0, row.values(), 0, axes);
                kept.add(row);
            } else if (kind == Kind.VALUES && plan.isEmpty()) {
                throw new InvalidInputException("", fault.get());
            } else if (first.isEmpty()) {
                first = fault.get();
            }
        }
        if (kept.isEmpty()) {
            throw new InvalidInputException(
                    "", "has no point inside the game; is it in another unit, or has it another origin? See " + first);
        }
        if (kept.size() < rows.size()) {
            warn.accept("left out " + count(rows.size() - kept.size()) + " of " + rows.size()
                    + " outside the game, the first being " + first);
        }
        return kept;
    }

    private static String count(int rows) {
        return rows + (rows == 1 ? " row" : " rows");
    }

    private static InvalidInputException noHeader(List<String> lines, List<String> names) {
        List<String> absent = names.stream()
                .filter(column -> NamedColumns.find(lines, List.of(column)).isEmpty())
                .toList();
        String first = lines.stream()
                .filter(line -> !Delimiter.isBlank(line))
                .findFirst()
                .map(line -> "; its first row is " + Spelling.quote(line))
                .orElse("; it is empty");
        return new InvalidInputException(
                "",
                "needs a header with the columns " + String.join(", ", names)
                        + (absent.isEmpty() || absent.equals(names)
                                ? ""
                                : ", and has no column " + String.join(" or ", absent))
                        + first
                        + (absent.equals(List.of("value"))
                                ? NamedColumns.find(lines, List.of("count")).isEmpty()
                                        ? ". If each row is one individual, set kind: positions"
                                        : ". For its column of counts, set kind: counts"
                                : ""));
    }
}
