package org.mfg.experiments.internal.sweep;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mfg.experiments.Mfg;

/** What the tests of sweeps share. */
final class Sweeps {
    static final Path NOISE = Mfg.example("sweep/noise");

    private Sweeps() {}

    /** The arguments of a sweep without the runs' pages; each word with "=" in it and no dash before is a --vary. */
    static List<String> command(Path caseFile, Path out, String... words) {
        return Stream.concat(
                        Stream.of("sweep", caseFile.toString(), "--no-report", "--out", out.toString()),
                        Stream.of(words).map(word -> word.matches("[^-].*=.*") ? "--vary=" + word : word))
                .toList();
    }

    static Mfg sweep(Path caseFile, Path out, String... words) {
        return Mfg.call(command(caseFile, out, words));
    }

    static List<Map<String, String>> rows(Path out) throws IOException {
        return CsvReader.builder().ofNamedCsvRecord(Files.readString(out.resolve("sweep.csv"))).stream()
                .map(NamedCsvRecord::getFieldsAsMap)
                .toList();
    }

    static List<String> column(Path out, String name) throws IOException {
        return rows(out).stream().map(row -> row.get(name)).toList();
    }

    /** The table without the one column that may differ between two sweeps. */
    static List<Map<String, String>> timeless(Path out) throws IOException {
        List<Map<String, String>> rows = rows(out);
        rows.forEach(row -> row.remove("seconds"));
        return rows;
    }
}
