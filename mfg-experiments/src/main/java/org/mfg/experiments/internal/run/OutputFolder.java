package org.mfg.experiments.internal.run;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.files.WholeFile;

/** Claims a folder for a command's output. Nothing in it is replaced unless the user asks. */
public final class OutputFolder {
    private static final Path RUNS = Path.of("runs");

    private OutputFolder() {}

    /** {@code runs/NAME}, or the first of {@code runs/NAME-2} and so on that does not exist; it is created. */
    public static Path fresh(String name) {
        try {
            Files.createDirectories(RUNS);
            int number = 1;
            while (!claim(numbered(name, number))) {
                number++;
            }
            return numbered(name, number);
        } catch (IOException e) {
            throw Failure.cannotWrite(numbered(name, 1), e);
        }
    }

    private static boolean claim(Path folder) throws IOException {
        try {
            Files.createDirectory(folder);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }

    /** The last folder that {@link #fresh} gave for this name. */
    public static Path latest(String name) {
        int number = 1;
        while (Files.exists(numbered(name, number + 1))) {
            number++;
        }
        return numbered(name, number);
    }

    private static Path numbered(String name, int number) {
        return RUNS.resolve(number == 1 ? name : name + "-" + number);
    }

    /** Refuses a folder that holds anything, saying how the user may allow it. */
    public static void requireEmpty(Path folder, String remedy) {
        if (!isEmpty(folder)) {
            throw Failure.badInput(folder + " is not empty; choose another --out" + remedy);
        }
    }

    public static boolean isEmpty(Path folder) {
        if (!Files.isDirectory(folder)) {
            return true;
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.allMatch(WholeFile::isPart);
        } catch (IOException e) {
            throw Failure.cannotWrite(folder, e);
        }
    }

    /** Creates the folder and writes a byte there, so that a fault shows before the work and not after it. */
    public static void requireWritable(Path folder) {
        try {
            Files.createDirectories(folder);
            Path probe = folder.resolve(".probe." + Long.toHexString(System.nanoTime()) + ".part");
            try {
                Files.write(probe, new byte[1]);
            } finally {
                Files.deleteIfExists(probe);
            }
        } catch (IOException e) {
            throw Failure.cannotWrite(folder, e);
        }
    }
}
