package org.mfg.core.internal;

import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.State;

/** Tells whether rounding alone explains the residual of a dimensionless game. */
public final class Rounding {
    /** About the square root of the precision, times a fine grid's cells. */
    static final double MOST = 1e-4;

    private static final double FAR = 1e-2;

    private Rounding() {}

    /** By the game's own estimate. A state that has blown up has large errors too, but is far from any solution. */
    public static boolean bars(DiscreteMfgSystem game, State state, double norm) {
        return norm <= FAR && norm <= game.roundingError(state);
    }

    /** The game's own estimate assumes smooth terms. A {@link SteepSpeed} magnifies rounding far more, so this also tries what the last bit of u does. */
    public static boolean explains(DiscreteMfgSystem game, State state, double norm) {
        return bars(game, state, norm) || (norm <= MOST && norm <= lastBit(game, state));
    }

    /** Neighbours move opposite ways, since a single face may hold the whole effect. */
    static double lastBit(DiscreteMfgSystem game, State state) {
        Grid grid = game.layout().grid();
        double[] value = state.value().clone();
        for (int i = 0; i < value.length; i++) {
            int parity = i / grid.size();
            for (int axis = 0; axis < grid.dimension(); axis++) {
                parity += grid.index(i % grid.size(), axis);
            }
            value[i] = parity % 2 == 0 ? Math.nextUp(value[i]) : Math.nextDown(value[i]);
        }
        double[] change = game.residual(State.of(state.density(), value, state.scalars()));
        Vectors.axpy(-1, game.residual(state), change);
        return Math.sqrt(2) * game.layout().residualNorm(change);
    }
}
