package org.mfg.experiments.internal.paper;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.files.WholeFile;
import org.mfg.experiments.internal.yaml.YamlReader;

/** The files of {@code examples/paper}, which the build puts into the program. */
public final class ShippedCases {
    private ShippedCases() {}

    static CaseFile read(String name) {
        return new CaseFile(name, Path.of(""), YamlReader.file(text(name + ".yaml"), name + ".yaml"));
    }

    /** Returns the files written. If one of them exists none is written, since a user may have changed it. */
    public static List<Path> copy(List<Experiment> experiments, Path folder) {
        List<Path> files = experiments.stream()
                .map(experiment -> folder.resolve(experiment.caseName() + ".yaml"))
                .distinct()
                .toList();
        for (Path file : files) {
            if (Files.exists(file)) {
                throw Failure.badInput(file + " exists; remove it, or choose another folder");
            }
        }
        files.forEach(file -> WholeFile.write(file, text(String.valueOf(file.getFileName()))));
        return files;
    }

    private static String text(String file) {
        try (InputStream in = Objects.requireNonNull(ShippedCases.class.getResourceAsStream(file), file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
