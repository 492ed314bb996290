package org.mfg.experiments.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A fault that ends a command with a message and no stack trace. */
public final class Failure extends RuntimeException {
    public static final int NOT_CONVERGED = 1;
    public static final int BAD_INPUT = 2;
    public static final int CANNOT_WRITE = 3;

    private static final long serialVersionUID = 1L;

    private final int exitStatus;

    private Failure(int exitStatus, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.exitStatus = exitStatus;
    }

    public static Failure badInput(String message) {
        return new Failure(BAD_INPUT, message, null);
    }

    public static Failure badInput(String message, Throwable cause) {
        return new Failure(BAD_INPUT, message, cause);
    }

    public static Failure cannotWrite(Path path, IOException cause) {
        return new Failure(CANNOT_WRITE, "cannot write " + path + ": " + explain(cause), cause);
    }

    /** The cause of an I/O error in words; Java leaves it out of the commonest ones. */
    public static String explain(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        return String.valueOf(
                e instanceof FileSystemException f && f.getReason() != null ? f.getReason() : e.getMessage());
    }

    public int exitStatus() {
        return exitStatus;
    }
}
