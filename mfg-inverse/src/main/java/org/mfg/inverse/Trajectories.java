package org.mfg.inverse;

import java.util.BitSet;
import java.util.function.DoubleFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.inverse.internal.data.Points;
import org.mfg.inverse.internal.tracks.Tally;
import org.mfg.inverse.internal.tracks.Tracks;
import org.mfg.inverse.internal.tracks.Watch;

/**
 * The tracks of individuals through a game, as data for {@link InverseProblem#ofTrajectories}: the density in each cell and time step, the passages of the exits, and the velocities. Only sums are kept, so tracks are added one by one.
 */
public final class Trajectories {
    private final Tally tally;
    private final double share;
    private final boolean headCount;
    private @Nullable Tracks tracks;

    /**
     * What the tracker saw.
     *
     * @param from the first time that was watched
     * @param to the last
     * @param share of the crowd that was tracked
     * @param hidden for a time, the nodes that were not watched
     * @param node for a place, its node; -1 outside the game
     */
    public record View(
            double from, double to, double share, DoubleFunction<BitSet> hidden, ToIntFunction<double[]> node) {
        /** Everyone, everywhere on a grid, between two times. */
        public static View of(Grid grid, double from, double to) {
            Layout plain = Layout.stationary(grid);
            return new View(from, to, 1, time -> new BitSet(), place -> Points.node(plain, place));
        }
    }

    private Trajectories(Tally tally, double share, boolean headCount) {
        this.tally = tally;
        this.share = share;
        this.headCount = headCount;
    }

    /** With no track yet. The game's density is in people a volume, unless it is closed and has a total mass of at most 1. */
    public static Trajectories in(DiscreteMfgSystem system, View view) {
        boolean people = system.layout().isOpen() || system.layout().totalMass() > 1 + 1e-9;
        return new Trajectories(
                new Tally(
                        system, new Watch(system.layout(), view.from(), view.to(), view.hidden()), view.node(), people),
                view.share(),
                people);
    }

    /**
     * Adds one individual at rising times, with an array of coordinates an axis. Whoever steps outside at an exit, or vanishes beside one, has passed it. A NaN marks a place that is not known.
     */
    public Trajectories add(double[] times, double[]... coordinates) {
        tally.add(times, coordinates);
        tracks = null;
        return this;
    }

    /** The individuals seen inside the game. */
    public int individuals() {
        return tally.individuals();
    }

    /** The share of the points that lie outside the game, leaving out those of individuals who have passed an exit. */
    public double strayShare() {
        return tally.strays() / (double) Math.max(1, tally.strays() + tally.inside());
    }

    /** The occupancy of each cell in each time step, in visits: a count over its volume is a density. */
    public Measurements density() {
        return Measurements.visits(tracks().points(), tracks().counts(), tracks().volumes(), headCount);
    }

    Tracks tracks() {
        if (tally.individuals() == 0) {
            throw new InvalidInputException("", "has nobody inside the game at two times");
        }
        if (tracks == null) {
            tracks = new Tracks(tally, share);
        }
        return tracks;
    }
}
