package org.mfg.experiments.internal.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.files.WholeFile;

/** Why a run has no result. It is a file in the run's folder, so that every shard can make a row of it. */
public final class FailureNote {
    static final String NAME = "failure.txt";

    private FailureNote() {}

    /** The first line of {@code text} is the reason. */
    public static void write(Path folder, String text) {
        WholeFile.write(folder.resolve(NAME), text.stripTrailing() + "\n");
    }

    static Optional<String> read(Path folder) {
        try {
            return Files.readString(folder.resolve(NAME)).lines().findFirst();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    static void remove(Path folder) {
        try {
            Files.deleteIfExists(folder.resolve(NAME));
        } catch (IOException e) {
            throw Failure.cannotWrite(folder, e);
        }
    }
}
