package org.mfg.core.internal;

import org.mfg.core.Linearization;
import org.mfg.core.State;

/** A capability of dimensionless games: to be linearized with one more local coupling, as a barrier against a vacuum is. */
@FunctionalInterface
public interface Barrier {
    /** As {@link Chords#linearize}, with {@code slope} added to each HJB equation's derivative in its own density. */
    Linearization linearize(State state, double[] before, double[] slope);
}
