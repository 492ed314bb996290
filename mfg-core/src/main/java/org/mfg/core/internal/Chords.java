package org.mfg.core.internal;

import org.mfg.core.Linearization;
import org.mfg.core.State;

/**
 * A capability of dimensionless games. Where a speed rises less than in proportion to its slope, as under a cap or an
 * exponent below 2, a step along its tangent runs far past rest. One along its chord from rest does not.
 */
@FunctionalInterface
public interface Chords {
    /** The Jacobian, but with chords for tangents as far as the slopes have changed since u was {@code before}. */
    Linearization linearize(State state, double[] before);
}
