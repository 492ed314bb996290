package org.mfg.experiments.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.Spelling;
import org.mfg.inverse.Measurements;

/** A table of measurements: the columns x, y, z and t as far as needed, and value. */
public final class MeasurementFile {
    private MeasurementFile() {}

    /** The names of a point's coordinates, and then "value". */
    public static List<String> columns(Layout layout) {
        List<String> names = new ArrayList<>(layout.grid().axisNames());
        names.addAll(layout.isStationary() ? List.of("value") : List.of("t", "value"));
        return names;
    }

    public static Measurements read(byte[] bytes, Layout layout, double scale, Consumer<String> warn) {
        List<String> lines = Text.decode(bytes).lines().toList();
        List<String> names = columns(layout);
        NamedColumns table = NamedColumns.find(lines, names).orElseThrow(() -> noHeader(lines, names));
        for (String name : List.of("y", "z", "t")) {
            if (table.has(name) && !names.contains(name)) {
                warn.accept("its column " + name + " is not used, since this quantity has no such axis");
            }
        }
        List<double[]> points = new ArrayList<>();
        DoubleStream.Builder values = DoubleStream.builder();
        List<Integer> skipped = new ArrayList<>();
        for (NamedColumns.Row row : table.read(names)) {
            if (Double.isNaN(Vectors.maxAbs(row.values()))) {
                skipped.add(row.line());
                continue;
            }
            double[] point = Arrays.copyOf(row.values(), names.size() - 1);
            Measurements.fault(layout, point).ifPresent(fault -> {
                throw new InvalidInputException("", "row " + row.line() + ": " + fault);
            });
            points.add(point);
            values.add(scale * row.values()[point.length]);
        }
        if (points.isEmpty()) {
            throw new InvalidInputException("", "has no complete row of numbers under its header");
        }
        if (!skipped.isEmpty()) {
            warn.accept("skipped " + skipped.size() + (skipped.size() == 1 ? " row" : " rows")
                    + " with an empty or NaN cell, the first being row " + skipped.get(0));
        }
        return Measurements.of(points.toArray(double[][]::new), values.build().toArray());
    }

    private static InvalidInputException noHeader(List<String> lines, List<String> names) {
        List<String> absent = names.stream()
                .filter(name -> NamedColumns.find(lines, List.of(name)).isEmpty())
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
                        + first);
    }
}
