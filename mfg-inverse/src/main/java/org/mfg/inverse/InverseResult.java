package org.mfg.inverse;

import java.util.List;
import java.util.Optional;
import org.mfg.core.Status;

/** Where an inversion ended, and why. */
public interface InverseResult {
    /** How it ended. */
    Status status();

    /** Why it ended, with a remedy if it failed. */
    String reason();

    /** The last iterate: the minimum if converged. */
    Estimate estimate();

    /** The error bars, if they were asked for and it converged. */
    Optional<Uncertainty> uncertainty();

    /** What the user should know before trusting the estimate. */
    List<String> warnings();
}
