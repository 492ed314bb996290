package org.mfg.inverse;

import java.util.OptionalDouble;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;

/** One iterate of an inversion, in the terms of the game. Its arrays are not to be changed. */
public interface Estimate {
    /** The optimizer's steps so far. */
    int iteration();

    /** The forward solves so far. */
    int forwardSolves();

    /** The game with the recovered cost and parameters: see its {@code cost()} and {@code parameters()}. */
    DiscreteMfgSystem system();

    /** The solution of that game. */
    ForwardResult solution();

    /** The objective under {@link #weights()} and {@link #prior()}. */
    double objective();

    /** The norm of its gradient in the whitened variables; NaN where there is none. */
    double gradientNorm();

    /** The weights in force: those given, or those chosen so far. */
    Weights weights();

    /** The prior in force, with its length scale. */
    Prior prior();

    /** What the model gives for each density measurement; for a count, its expected value. */
    double[] fittedDensity();

    /** What it gives for each cost measurement. */
    double[] fittedCost();

    /** With counts that are no head count, the number of individuals that fits them best, for each unit of the game's mass. */
    default OptionalDouble individuals() {
        return OptionalDouble.empty();
    }

    /** Numbers from which {@link InverseProblem#resume} goes on. */
    double[] checkpoint();
}
