package org.mfg.core.internal;

import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.State;

/** A {@linkplain DiscreteMfgSystem#capability capability}: the same game on a coarser grid, whose solution is a good start. */
public interface Coarsening {
    /** That game. */
    DiscreteMfgSystem coarser();

    /** One of its states, as a start of the finer game, which also learns what its linear solves have shown. */
    State refine(State coarse);

    /** An {@link org.mfg.core.Observer} that is also this hears of the steps on coarser grids, which can take long. */
    @FunctionalInterface
    interface Watcher {
        void coarseStep(Grid grid, int iteration);
    }
}
