package org.mfg.core.internal;

import org.mfg.core.State;

/** Where a solve stands in lowering a barrier or an added viscosity. An {@link org.mfg.core.Observer} that is also a {@link Keeper} carries it over a stop. */
public interface Stage {
    /** Empty before either was added. */
    double[] numbers();

    /** Goes on from an iterate that had these numbers. */
    void resume(double[] numbers, State state);

    /** Is shown the stage before the first step of a solve. */
    @FunctionalInterface
    interface Keeper {
        void keep(Stage stage, State start);
    }
}
