package org.mfg.core.internal;

import java.util.Arrays;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Iterate;
import org.mfg.core.State;

/** What rounding does to a dimensionless game whose speed rises from rest like a root of the slope. */
public final class SteepSpeed {
    /** The last bits of u that a linear solve may have spoilt. */
    private static final int MOST_TIED_BITS = 10;

    /** Above this residual, the slopes are not yet those of the solution. */
    private static final double NEAR = 0.1;

    /** A speed is steep if the last bit of u does so many times what it would to smooth terms. */
    private static final double MAGNIFIED = 100;

    private SteepSpeed() {}

    /** Whether the last bit of u explains a residual that is far above any tolerance, and above what tied values can mend. */
    public static boolean holdsUp(DiscreteMfgSystem game, Iterate iterate) {
        return iterate.norm() > Rounding.MOST
                && iterate.norm() < NEAR
                && iterate.norm() <= Rounding.lastBit(game, iterate.state());
    }

    /** Whether it bars the default tolerance near a solve's best iterate, or is steep enough to have kept the solve from coming near. */
    static boolean barsTolerance(DiscreteMfgSystem game, Iterate best) {
        return best.norm() < NEAR ? isFelt(game, best.state()) : Rounding.lastBit(game, rest(game)) > NEAR / 10;
    }

    /** Whether it bars the default tolerance for a crowd that rests on a flat u. */
    public static boolean isFeltAtRest(DiscreteMfgSystem game) {
        return isFelt(game, rest(game));
    }

    private static State rest(DiscreteMfgSystem game) {
        State even = State.uniform(game.layout());
        return State.of(even.density(), Vectors.filled(even.value().length, 1), even.scalars());
    }

    private static boolean isFelt(DiscreteMfgSystem game, State state) {
        return Rounding.lastBit(game, state) > Math.max(Goal.ROUNDED, MAGNIFIED * game.roundingError(state));
    }

    /**
     * The iterate with values made equal that differ only by rounding, if that is better. A symmetry or a crowd at rest has
     * a small residual only where its slopes are exactly zero.
     */
    public static Iterate tied(DiscreteMfgSystem game, Iterate iterate) {
        Iterate best = iterate;
        State state = iterate.state();
        for (int bits = 2; bits <= MOST_TIED_BITS && iterate.norm() <= Rounding.MOST; bits += 4) {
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
}
