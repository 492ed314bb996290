package org.mfg.core.toolkit;

import java.util.Optional;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * Seeks a best response with a smaller residual along a line of a market's scalars. It goes further while nothing changes, as
 * when every saver sits on a limit, and comes back once the residual has risen or turned round.
 *
 * @param value the line's direction in u, which only serves to start each response nearer to its end
 */
record MarketSearch(DiscreteMfgSystem system, BestResponse response, Iterate from, double[] value, double[] direction) {
    /** A trial whose residual is within this share of the present one has changed nothing. */
    private static final double FLAT = 1e-3;

    private static final int MOST_TRIALS = 24;

    /** Along a step of Newton's, and along a direction whose length means nothing. */
    private static final int MOST_DOUBLINGS = 6;

    private static final int MOST_BLIND_DOUBLINGS = 12;

    /** The formulas must still be finite at this multiple of a step. */
    private static final double MARGIN = 1.5;

    /** Above this residual a crowd answers a price about exponentially, and steps along the tangent would creep. */
    private static final double FAR = 10;

    /** Forward first. Where no agent answers a price any more, the derivative says nothing about the way to go, so backward too. */
    Optional<Iterate> forward(double length) {
        return new Ray(length, MOST_DOUBLINGS).toEnd().or(() -> new Ray(-length, MOST_DOUBLINGS).toEnd());
    }

    /** Both ways in turn, which finds the equilibrium that is nearer to the guess. */
    Optional<Iterate> bothWays(double length) {
        Ray up = new Ray(length, MOST_BLIND_DOUBLINGS);
        Ray down = new Ray(-length, MOST_BLIND_DOUBLINGS);
        Optional<Iterate> found = Optional.empty();
        while (found.isEmpty() && (up.isOpen() || down.isOpen())) {
            found = up.probe().or(down::probe);
        }
        return found;
    }

    private State moved(double length) {
        State state = from.state();
        return State.of(
                state.density(),
                Vectors.plus(state.value(), length, value),
                Vectors.plus(state.scalars(), length, direction));
    }

    /** A formula often ends where an aggregate is zero, and a state next to that end can pass for a solution. */
    private Optional<Iterate> at(double length) {
        return Double.isFinite(
                        Vectors.maxAbs(system.level(moved(MARGIN * length)).scalars()))
                ? response.to(moved(length)).map(answer -> Iterate.at(system, answer))
                : Optional.empty();
    }

    private boolean pointsAsBefore(Iterate reached) {
        return Vectors.dot(reached.residual(), from.residual()) > 0;
    }

    /** The trials on one side. */
    private final class Ray {
        private final int doublings;
        private double length;
        private double near;
        private double far = Double.NaN;
        private int trials;

        Ray(double length, int doublings) {
            this.length = length;
            this.doublings = doublings;
        }

        boolean isOpen() {
            return trials < (Double.isNaN(far) ? doublings : MOST_TRIALS);
        }

        Optional<Iterate> toEnd() {
            Optional<Iterate> found = Optional.empty();
            while (found.isEmpty() && isOpen()) {
                found = probe();
            }
            return found;
        }

        Optional<Iterate> probe() {
            if (!isOpen()) {
                return Optional.empty();
            }
            trials++;
            Optional<Iterate> reached = at(length);
            double ratio = reached.map(Iterate::euclideanNorm).orElse(Double.NaN) / from.euclideanNorm();
            if (ratio < 1 - FLAT) {
                return reached.map(this::further);
            }
            if (!(ratio < 1 + 2 * FLAT && pointsAsBefore(reached.orElseThrow()))) {
                far = length;
            } else if (ratio < 1 + FLAT) {
                near = length;
            } else {
                // It rises gently out of the flat stretch, so no fall hides between the two.
                trials = MOST_TRIALS;
            }
            length = Double.isNaN(far) ? 2 * length : (near + far) / 2;
            return Optional.empty();
        }

        private Iterate further(Iterate reached) {
            if (!(Double.isNaN(far) && isOpen() && reached.norm() > FAR && pointsAsBefore(reached))) {
                return reached;
            }
            trials++;
            length *= 2;
            return at(length)
                    .filter(next -> next.euclideanNorm() < reached.euclideanNorm())
                    .map(this::further)
                    .orElse(reached);
        }
    }
}
