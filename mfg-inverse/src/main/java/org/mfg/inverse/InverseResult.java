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

    /** The error bars, if they were asked for and it ended at or near the minimum; otherwise a warning says why not. */
    Optional<Uncertainty> uncertainty();

    /** What the user should know before trusting the estimate. */
    List<String> warnings();

    /** Whether the data chose the estimate's weights; false if they were given, or are still the first guess. */
    default boolean hasChosenWeights() {
        return false;
    }
}
