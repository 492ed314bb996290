package org.mfg.core.internal;

import java.util.Optional;
import org.mfg.core.Linearization;

/** A {@link Linearization} with faster ways to make many solves whose solutions, not their residuals, must be accurate. */
public interface Lanes {
    /**
     * A view whose tolerance bounds an estimate of the solution's relative error. What an iteration leaves of a smooth
     * right-hand side is rough, and moves the solution far less than its size suggests.
     */
    Linearization byEffect();

    /**
     * The same for one batch of solves to this tolerance, on any threads. It keeps to one method, so that no answer depends
     * on their order, and gives up early where that is slow. Empty if the next solve is better made alone.
     */
    Optional<Linearization> sideBySide(double tolerance);
}
