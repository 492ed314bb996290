package org.mfg.core;

import java.util.function.Supplier;
import org.mfg.core.internal.Numbers;

/**
 * Input that cannot be used. It carries the case-file key at fault, so that the command line can point at its line;
 * each layer adds the part of the key that it knows with {@link #under}.
 */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String key;
    private final String problem;

    /** The {@code problem} found at {@code key}, a path such as {@code coupling[0].formula}; empty for "here". */
    public InvalidInputException(String key, String problem) {
        super(key.isEmpty() ? problem : key + ": " + problem);
        this.key = key;
        this.problem = problem;
    }

    /** Runs {@code work}, and places any input error that it raises under the key {@code parent}. */
    public static <T> T under(String parent, Supplier<T> work) {
        try {
            return work.get();
        } catch (InvalidInputException e) {
            String separator = e.key.isEmpty() || e.key.startsWith("[") ? "" : ".";
            InvalidInputException placed = new InvalidInputException(parent + separator + e.key, e.problem);
            placed.setStackTrace(e.getStackTrace());
            throw placed;
        }
    }

    /** Returns {@code value} if it is positive and finite, and refuses it in the name of {@code key} otherwise. */
    public static double requirePositive(String key, double value) {
        if (value > 0 && Double.isFinite(value)) {
            return value;
        }
        throw new InvalidInputException(key, "must be positive, but is " + Numbers.brief(value));
    }

    /** The path of the key at fault; may be empty. */
    public String key() {
        return key;
    }

    /** What is wrong, without the key. */
    public String problem() {
        return problem;
    }
}
