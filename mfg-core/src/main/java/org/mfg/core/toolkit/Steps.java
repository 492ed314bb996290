package org.mfg.core.toolkit;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Iterate;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Chords;
import org.mfg.core.internal.Poles;
import org.mfg.core.internal.Polish;
import org.mfg.core.internal.Queues;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Vectors;

/** What solvers that step along a linearization have in common. */
public final class Steps {
    /** The share of a density under which a step bends: at most, at least, and as a multiple of the residual. */
    private static final double HIGHEST_BEND = 0.5;

    private static final double LOWEST_BEND = 1e-3;
    private static final double BEND = 300;

    /** Under this residual, a step that leaves more than the other share of it is creeping. */
    private static final double NEAR = 0.05;

    private static final double CREEPING = 0.7;

    /** The bend of such a step, and the factor by which it may then raise the residual. */
    private static final double DEEP_BEND = 0.02;

    private static final double MOST_RISE = 10;

    /** The least that a step leaves of a density, as a share of its bend. */
    private static final double FLOOR = 0.2;

    /** A density this small is not shrunk further, since it would soon underflow to zero. */
    private static final double SMALLEST = 1e-280;

    /** Residuals at less than this cosine point opposite ways. */
    private static final double OPPOSITE = -0.9;

    /** A step that leaves under this share of the residual needs no second thought. */
    private static final double GAIN = 0.2;

    /** A step is slow that leaves this share of a residual, and far off if that is above the other. */
    private static final double SLOW = 0.5;

    private static final double FAR = 1;

    /** The share of a residual that a polish aims at in the HJB equations, and the most that it may leave in all. */
    private static final double POLISH = 1e-3;

    private static final double POLISHED = 0.7;

    /** Under this residual, a step's own tolls are good enough. */
    private static final double QUEUES_SETTLED = 1e-4;

    /** The spare capacity of a door that counts as full, as a share of the residual. */
    private static final double FULL = 1e-4;

    /** Of a step that would jump a pole. */
    private static final int MOST_HALVINGS = 20;

    private Steps() {}

    /**
     * The iterate moved along a curve that leaves in the direction {@code step} and keeps the density positive and
     * normalized. With {@code d = dm / m} the density is multiplied by {@code 1 + d}, which suits the Fokker-Planck equation
     * as it is linear in m; under a half, an exponential takes over. Near the solution that bend comes later, so that a vacuum empties as fast as
     * the rest converges. The step stops short of any pole of a coupling, and sets the tolls of full doors anew if that is better.
     */
    public static Iterate along(DiscreteMfgSystem system, Iterate from, double length, double[] step) {
        return withFullDoors(
                system, shortOfPoles(system, from, share -> bent(system, from, share * length, step), Iterate::state));
    }

    /** Before a dense queue, a tiny error in a toll shuts its door or floods it. So the tolls that just fill the doors are tried too. */
    private static Iterate withFullDoors(DiscreteMfgSystem system, Iterate reached) {
        return system.capability(Queues.class)
                .filter(unused -> reached.norm() > QUEUES_SETTLED)
                .map(queues -> Iterate.at(system, queues.filled(reached.state(), FULL * Math.min(1, reached.norm()))))
                .filter(filled -> filled.norm() < reached.norm())
                .orElse(reached);
    }

    /** What the whole of a move leads to, or the first of its halves that jumps no pole. */
    static <T> T shortOfPoles(
            DiscreteMfgSystem system, Iterate from, DoubleFunction<T> move, Function<T, State> state) {
        Optional<Poles> poles = system.capability(Poles.class);
        T reached = move.apply(1);
        for (int halvings = 1;
                halvings <= MOST_HALVINGS
                        && poles.isPresent()
                        && poles.get().lieBetween(from.state(), state.apply(reached));
                halvings++) {
            reached = move.apply(Math.scalb(1.0, -halvings));
        }
        return reached;
    }

    private static Iterate bent(DiscreteMfgSystem system, Iterate from, double length, double[] step) {
        double bend = Math.max(LOWEST_BEND, Math.min(HIGHEST_BEND, BEND * from.norm()));
        Iterate deep = Iterate.at(system, positive(system.layout(), from.state(), length, step, bend));
        if (bend == HIGHEST_BEND || deep.norm() < GAIN * from.norm() || isStraight(from.state(), length, step)) {
            return deep;
        }
        // A cost such as ln(m) feels even the thinnest density.
        Iterate shallow = Iterate.at(system, positive(system.layout(), from.state(), length, step, HIGHEST_BEND));
        return deep.norm() < shallow.norm() ? deep : shallow;
    }

    /**
     * The iterate that a step has {@code reached}, or one deeper in the vacuum if that step has hardly gained near the solution. Under a cost such as
     * ln(m), a vacuum that has many digits to sink holds the residual level, and a deeper step raises it only for a moment.
     */
    public static Iterate deepened(
            DiscreteMfgSystem system, Iterate from, Iterate reached, double length, double[] step) {
        if (!(from.norm() < NEAR && reached.norm() > CREEPING * from.norm() && reached.norm() < from.norm())
                || isStraight(from.state(), length, step)) {
            return reached;
        }
        Iterate deep = Iterate.at(system, positive(system.layout(), from.state(), length, step, DEEP_BEND));
        return deep.norm() < MOST_RISE * from.norm() ? deep : reached;
    }

    /** Whether no density reaches even the highest bend. */
    private static boolean isStraight(State state, double length, double[] step) {
        double[] density = state.density();
        for (int i = 0; i < density.length; i++) {
            if (density[i] + length * step[i] < HIGHEST_BEND * density[i]) {
                return false;
            }
        }
        return true;
    }

    static State positive(Layout layout, State state, double length, double[] step, double bend) {
        State moved = state.plus(length, step);
        double[] before = state.density();
        double[] density = moved.density();
        for (int i = 0; i < density.length; i++) {
            if (density[i] < bend * before[i]) {
                density[i] = before[i] * (before[i] < SMALLEST ? 1 : bentFactor(density[i] / before[i], bend));
            }
        }
        return State.of(layout.normalize(density), moved.value(), moved.scalars());
    }

    /** A positive factor that equals {@code straight} above the bend. */
    static double bentFactor(double straight, double bend) {
        return straight < bend ? bend * Math.max(FLOOR, Math.exp(straight / bend - 1)) : straight;
    }

    /**
     * The matrix for a step from {@code state}, which a step from {@code before} has led to. It is the Jacobian, except
     * where a speed levels off and its slope is still changing much. There it leans toward the speed's chord from rest,
     * and does not throw the next step past rest.
     */
    public static Linearization linearize(DiscreteMfgSystem system, State state, State before) {
        return system.capability(Chords.class)
                .map(chords -> chords.linearize(state, before.value()))
                .orElseGet(() -> system.linearize(state));
    }

    /**
     * The iterate that a step of this length has {@code reached}, or a better one short of it. Where the speed rises
     * steeply from rest, Newton's steps only flip the residual's sign, and its zero lies between.
     */
    public static Iterate withoutOvershoot(
            DiscreteMfgSystem system, Iterate from, Iterate reached, double length, double[] step) {
        if (reached.norm() < GAIN * from.norm()) {
            return reached;
        }
        double before = Vectors.norm(from.residual());
        double after = Vectors.norm(reached.residual());
        if (Vectors.dot(from.residual(), reached.residual()) > OPPOSITE * before * after) {
            return reached;
        }
        Iterate between = along(system, from, length * before / (before + after), step);
        return between.norm() < reached.norm() ? between : reached;
    }

    /**
     * The iterate that a step has {@code reached}; after a slow step, with the values that answer its density if those are clearly
     * better. That serves in a vacuum, and in time also far from the solution, where strong congestion bends H so much that steps along its tangent creep.
     */
    public static Iterate polished(DiscreteMfgSystem system, Iterate from, Iterate reached) {
        Layout layout = system.layout();
        // In time, new values would upset the equations of tolls and aggregates.
        if (!(reached.norm() > SLOW * from.norm()
                && (layout.isStationary() || layout.scalars().isEmpty()))) {
            return reached;
        }
        boolean far = !layout.isStationary() && reached.norm() > FAR;
        boolean inValues = Residual.parts(layout, reached.residual())[0] == reached.norm();
        return system.capability(Polish.class)
                .filter(game -> far || (inValues && game.helpsNear()))
                .flatMap(game -> game.polish(reached.state(), POLISH * Math.min(1, from.norm())))
                .map(state -> Iterate.at(system, state))
                .filter(better -> better.norm() < POLISHED * reached.norm())
                .orElse(reached);
    }
}
