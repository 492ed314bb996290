package org.mfg.experiments.internal.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.files.WholeFile;

/**
 * Replaces a folder's results all at once. New ones gather in a hidden folder, and their summary makes them complete. From then on {@link #settle} can always finish the move, also for a process that was killed in it.
 */
final class Staging {
    static final String CASE = "case.yaml";
    static final String CHECKPOINT = "checkpoint.npz";

    private static final String NEXT = ".next";

    /** What that is renamed to once the old results are gone. */
    private static final String READY = ".ready";

    private static final List<String> RESULTS = List.of(
            RunFolder.SUMMARY, RunFolder.REPORT, RunFolder.FIELDS, "history.csv", "density-fit.csv", "cost-fit.csv");

    private Staging() {}

    static Path of(Path folder) {
        return folder.resolve(NEXT);
    }

    static void settle(Path folder) {
        Path next = of(folder);
        Path ready = folder.resolve(READY);
        try {
            if (Files.exists(next.resolve(RunFolder.SUMMARY))) {
                if (Files.exists(next.resolve(CASE))) {
                    removeRun(folder);
                } else {
                    removeResults(folder);
                }
                Files.move(next, ready, StandardCopyOption.ATOMIC_MOVE);
            }
            if (Files.isDirectory(ready)) {
                for (Path file : within(ready)) {
                    Path target = folder.resolve(ready.relativize(file));
                    if (Files.isRegularFile(file)
                            && !WholeFile.isPart(file)
                            && !file.equals(ready.resolve(RunFolder.SUMMARY))) {
                        Files.createDirectories(target.toAbsolutePath().getParent());
                        Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
                    }
                }
                if (Files.exists(ready.resolve(RunFolder.SUMMARY))) {
                    Files.move(
                            ready.resolve(RunFolder.SUMMARY),
                            folder.resolve(RunFolder.SUMMARY),
                            StandardCopyOption.ATOMIC_MOVE);
                }
                WholeFile.sync(folder);
                removeAll(ready);
            }
        } catch (IOException e) {
            throw Failure.cannotWrite(folder, e);
        }
    }

    /** The summary goes first, since a folder that has it has the rest. */
    static void removeResults(Path folder) throws IOException {
        for (String name : RESULTS) {
            Files.deleteIfExists(folder.resolve(name));
        }
        Export.remove(folder.resolve(Export.FOLDER));
        try (Stream<Path> files = Files.list(folder)) {
            for (Path part : files.filter(WholeFile::isPart).toList()) {
                Files.delete(part);
            }
        }
    }

    /** Of {@code inputs}, only the copies that a run's own case names; anything else there is the user's. */
    private static void removeRun(Path folder) throws IOException {
        boolean ran = Stream.of(RunFolder.SUMMARY, RunFolder.FIELDS, CHECKPOINT)
                .anyMatch(name -> Files.exists(folder.resolve(name)));
        List<String> copies = ran && Files.exists(folder.resolve(CASE))
                ? Pattern.compile("(?m)(?:file|from): (inputs/\\w[\\w.-]*)$")
                        .matcher(Files.readString(folder.resolve(CASE), StandardCharsets.ISO_8859_1))
                        .results()
                        .map(found -> found.group(1))
                        .toList()
                : List.of();
        Files.deleteIfExists(folder.resolve(RunFolder.SUMMARY));
        for (String copy : copies) {
            Path file = folder.resolve("inputs/start".equals(copy) ? copy + "/" + RunFolder.FIELDS : copy);
            if (Files.isRegularFile(file)) {
                Files.delete(file);
            }
        }
        for (String name : List.of("inputs/start", "inputs")) {
            if (!copies.isEmpty()
                    && Files.isDirectory(folder.resolve(name))
                    && within(folder.resolve(name)).size() == 1) {
                Files.delete(folder.resolve(name));
            }
        }
        // Last, so that after a kill the next command still knows the copies for a run's.
        removeResults(folder);
        Files.deleteIfExists(folder.resolve(CHECKPOINT));
    }

    static void removeAll(Path folder) throws IOException {
        for (Path path : Files.exists(folder) ? within(folder) : List.<Path>of()) {
            Files.delete(path);
        }
    }

    /** With the folder itself, and each folder after its files. */
    private static List<Path> within(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.sorted(Comparator.reverseOrder()).toList();
        }
    }
}
