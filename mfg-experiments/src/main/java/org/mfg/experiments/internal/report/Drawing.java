package org.mfg.experiments.internal.report;

import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Terminal;

/** Pages are written after the numbers, and no fault in one may turn a finished computation into a failure. */
public final class Drawing {
    private Drawing() {}

    public static void orWarn(Terminal terminal, Runnable writePage) {
        try {
            writePage.run();
        } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
            terminal.warning("the results are written, but not their report: "
                    + (e instanceof Failure ? e.getMessage() : e.toString()));
        }
    }
}
