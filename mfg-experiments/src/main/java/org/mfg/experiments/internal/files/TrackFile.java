package org.mfg.experiments.internal.files;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.Spelling;

/**
 * A file of trajectories: PeTrack's text, or a table with an id, a frame or a time, and a place.
 *
 * @param frameRate and {@code unit} are the case's, which stand before the header's
 */
public record TrackFile(List<String> axes, OptionalDouble frameRate, String unit, Consumer<String> warn) {
    /** In a metre. */
    public static final Map<String, Double> UNITS = Map.of("m", 1.0, "cm", 100.0, "mm", 1000.0);

    private static final Pattern POPULATION = Pattern.compile("(?i)\\bpopulation\\b");
    private static final int HEADER_BYTES = 1 << 16;

    /** One individual at rising times, with an array an axis. */
    public record Track(double[] times, double[][] places) {
        /** Where it is at a time, between two of its rows; empty before the first and after the last. */
        public Optional<double[]> at(double time) {
            int found = Arrays.binarySearch(times, time);
            int after = found >= 0 ? found : -1 - found;
            if (found < 0 && (after == 0 || after == times.length)) {
                return Optional.empty();
            }
            double share = found >= 0 ? 0 : (times[after] - time) / (times[after] - times[after - 1]);
            return Optional.of(Stream.of(places)
                    .mapToDouble(along ->
                            share == 0 ? along[after] : along[after] + share * (along[after - 1] - along[after]))
                    .toArray());
        }
    }

    /** The rows of one individual as they come. */
    private static final class Rows {
        double[] values = new double[8];
        int size;

        void add(double[] row) {
            values = size + row.length > values.length ? Arrays.copyOf(values, size + size / 2 + row.length) : values;
            Vectors.store(row, values, size);
            size += row.length;
        }
    }

    /** In the order of their first rows, in metres if the file or the case names a unit. */
    public List<Track> read(byte[] given) {
        boolean wide = given.length > 1
                && (given[0] == 0 || given[1] == 0 || given[0] == (byte) 0xFF || given[0] == (byte) 0xFE);
        byte[] bytes = wide || (given.length > 0 && given[0] == (byte) 0xEF)
                ? Text.decode(given).getBytes(StandardCharsets.UTF_8)
                : given;
        List<String> top = Text.decode(Arrays.copyOf(bytes, Math.min(bytes.length, HEADER_BYTES)))
                .lines()
                .toList();
        TrackHeader header = TrackHeader.of(top, axes);
        if (header.line() > 0 && POPULATION.matcher(top.get(header.line() - 1)).find()) {
            warn.accept(
                    "its population column is not used. Tracks are compared with all populations together, so they must be of everyone; to fit one alone, give positions");
        }
        double rate = rate(header);
        double perMetre = perMetre(header);
        Map<String, Rows> all = rows(bytes, header);
        List<Track> tracks = new ArrayList<>();
        for (String id : List.copyOf(all.keySet())) {
            tracks.add(track(id, requireNonNull(all.remove(id)), rate, perMetre));
        }
        return tracks;
    }

    private double rate(TrackHeader header) {
        if (!header.framed()) {
            frameRate.ifPresent(unused -> warn.accept("frame-rate is not used, since the file has a column of times"));
            return 1;
        }
        if (frameRate.isPresent() && header.frameRate().isPresent() && !frameRate.equals(header.frameRate())) {
            warn.accept("frame-rate stands, though the header says "
                    + Numbers.brief(header.frameRate().getAsDouble()));
        }
        double rate = frameRate.orElse(header.frameRate().orElse(0));
        if (!(rate > 0)) {
            throw new InvalidInputException(
                    "",
                    "counts frames, and its header gives no frame rate; add frame-rate beside file, in frames a second");
        }
        return rate;
    }

    private double perMetre(TrackHeader header) {
        if (!unit.isEmpty() && !header.unit().isEmpty() && !unit.equals(header.unit())) {
            warn.accept("unit stands, though the header says " + header.unit());
        }
        Double factor = UNITS.get(!unit.isEmpty() ? unit : header.unit().isEmpty() ? "m" : header.unit());
        if (factor == null) {
            throw new InvalidInputException(
                    "",
                    "has its places in the unknown unit " + Spelling.quote(header.unit())
                            + "; convert them to m, cm or mm, or add 'unit: m' to take the numbers as they are");
        }
        return factor;
    }

    private Map<String, Rows> rows(byte[] bytes, TrackHeader header) {
        int[] columns = header.columns();
        ByteRows table = new ByteRows(
                bytes, header.delimiter(), IntStream.of(columns).max().orElseThrow() + 1);
        Cells numbers = new Cells(header.delimiter() == ',' ? Delimiter.COMMA : Delimiter.SEMICOLON);
        Map<String, Rows> all = new LinkedHashMap<>();
        double[] row = new double[columns.length - 1];
        int skipped = 0;
        int firstSkipped = 0;
        while (table.next()) {
            if (table.line() <= header.line() || table.isBlank()) {
                continue;
            }
            Arrays.setAll(row, c -> table.number(columns[c + 1], numbers));
            String id = table.text(columns[0]);
            if (Double.isNaN(Vectors.maxAbs(row)) || Cells.isMissing(id)) {
                firstSkipped = skipped++ == 0 ? table.line() : firstSkipped;
            } else {
                all.computeIfAbsent(id, unused -> new Rows()).add(row);
            }
        }
        numbers.requireUnambiguous();
        if (all.isEmpty()) {
            throw new InvalidInputException(
                    "", "has no complete row of an id, a frame or time, and " + String.join(", ", axes));
        }
        if (skipped > 0) {
            warn.accept("skipped " + skipped + (skipped == 1 ? " row" : " rows")
                    + " with an empty or NaN cell, the first being row " + firstSkipped);
        }
        return all;
    }

    private Track track(String id, Rows rows, double rate, double perMetre) {
        int width = 1 + axes.size();
        double[] values = rows.values;
        int count = rows.size / width;
        int[] order = IntStream.range(1, count).allMatch(i -> values[i * width] > values[(i - 1) * width])
                ? IntStream.range(0, count).toArray()
                : IntStream.range(0, count)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> values[i * width]))
                        .mapToInt(i -> i)
                        .toArray();
        for (int i = 1; i < count; i++) {
            if (values[order[i] * width] == values[order[i - 1] * width]) {
                throw new InvalidInputException(
                        "",
                        "has the individual " + Spelling.quote(id) + " twice at the frame or time "
                                + Numbers.brief(values[order[i] * width]) + "; is it several recordings in one file?");
            }
        }
        return new Track(
                IntStream.of(order).mapToDouble(i -> values[i * width] / rate).toArray(),
                IntStream.range(1, width)
                        .mapToObj(c -> IntStream.of(order)
                                .mapToDouble(i -> values[i * width + c] / perMetre)
                                .toArray())
                        .toArray(double[][]::new));
    }
}
