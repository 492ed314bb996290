package org.mfg.core.internal;

import java.util.Arrays;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Iterate;
import org.mfg.core.State;

/** Tells whether rounding alone explains the residual of a dimensionless game. */
public final class Rounding {
    /** About the square root of the precision, times a fine grid's cells. */
    private static final double MOST = 1e-4;

    /** The last bits of u that a linear solve may have spoilt. */
    private static final int MOST_TIED_BITS = 10;

    /** Above this residual, the slopes are not yet those of the solution. */
    private static final double NEAR = 0.1;

    /** Times the estimate for smooth terms. */
    private static final double MAGNIFIED = 100;

    private Rounding() {}

    /**
     * The game's own estimate assumes smooth terms. A speed that rises like a root of the slope magnifies rounding far
     * more, so this also tries what the last bit of u does.
     */
    public static boolean explains(DiscreteMfgSystem game, State state, double norm) {
        return norm <= game.roundingError(state) || (norm <= MOST && norm <= lastBit(game, state));
    }

    /** Whether the last bit of u explains a residual that is far above any tolerance, and above what tied values can mend. */
    public static boolean swamps(DiscreteMfgSystem game, Iterate iterate) {
        return iterate.norm() > MOST && iterate.norm() < NEAR && iterate.norm() <= lastBit(game, iterate.state());
    }

    /** Whether a speed that is steep at rest bars the default tolerance near this iterate. */
    public static boolean spoils(DiscreteMfgSystem game, Iterate iterate) {
        return iterate.norm() < NEAR && isMagnified(game, iterate.state());
    }

    /** Whether it would for a crowd that rests on a flat u. */
    public static boolean spoilsRest(DiscreteMfgSystem game) {
        State even = State.uniform(game.layout());
        return isMagnified(game, State.of(even.density(), Vectors.filled(even.value().length, 1), even.scalars()));
    }

    private static boolean isMagnified(DiscreteMfgSystem game, State state) {
        return lastBit(game, state) > Math.max(Goal.ROUNDED, MAGNIFIED * game.roundingError(state));
    }

    /**
     * The iterate with values made equal that differ only by rounding, if that is better. Under such a speed, a symmetry or a crowd at rest has
     * a small residual only where its slopes are exactly zero.
     */
    public static Iterate tied(DiscreteMfgSystem game, Iterate iterate) {
        Iterate best = iterate;
        State state = iterate.state();
        for (int bits = 2; bits <= MOST_TIED_BITS && iterate.norm() <= MOST; bits += 4) {
            double[] value = tied(state.value(), game.layout().grid().size(), bits);
            Iterate next = Iterate.at(game, State.of(state.density(), value, state.scalars()));
            best = next.norm() < best.norm() ? next : best;
        }
        return best;
    }

    private static double[] tied(double[] value, int nodes, int bits) {
        double[] tied = new double[value.length];
        double near = Math.scalb(Math.ulp(Vectors.maxAbs(value)), bits);
        for (int start = 0; start < value.length; start += nodes) {
            double[] sorted = Arrays.copyOfRange(value, start, start + nodes);
            Arrays.sort(sorted);
            double[] leaders = sorted.clone();
            for (int i = 1; i < nodes; i++) {
                leaders[i] = sorted[i] - sorted[i - 1] <= near ? leaders[i - 1] : sorted[i];
            }
            for (int i = start; i < start + nodes; i++) {
                tied[i] = leaders[Arrays.binarySearch(sorted, value[i])];
            }
        }
        return tied;
    }

    /** Neighbours move opposite ways, since a single face may hold the whole effect. */
    private static double lastBit(DiscreteMfgSystem game, State state) {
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
