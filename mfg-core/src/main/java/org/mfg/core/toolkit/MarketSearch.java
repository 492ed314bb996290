package org.mfg.core.toolkit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.internal.Drivers;
import org.mfg.core.internal.Vectors;

/**
 * Seeks a best response with a smaller residual, along a line of beliefs. It goes further while nothing changes, as
 * when every saver sits on a limit, and comes back once the residual has risen or turned round.
 *
 * @param from the answer to {@code belief}
 */
record MarketSearch(DiscreteMfgSystem system, BestResponse response, Iterate from, State belief) {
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

    /** After a step of this share of the scalars, Newton's u is a better start for the answer than the present one. */
    private static final double SHORT = 0.1;

    /** The least that a trial leaves of an expected density. */
    private static final double THINNEST = 1e-3;

    record Trial(State belief, Iterate answer) {}

    /** Forward first, and then backward: where no agent answers a price any more, the derivative does not tell the way. */
    Optional<Trial> along(double[] density, double[] value, double[] scalars) {
        double move = move(scalars);
        if (move == 0 && Vectors.isZero(density)) {
            return Optional.empty();
        }
        double[] line =
                Vectors.concat(Vectors.concat(density, move > SHORT ? new double[value.length] : value), scalars);
        double length = Math.min(1, 1 / move);
        return new Ray(line, length, MOST_DOUBLINGS).toEnd().or(() -> new Ray(line, -length, MOST_DOUBLINGS).toEnd());
    }

    /** Moves each price by its market's excess, which needs no derivative. It tries both ways in turn, and so finds the equilibrium nearer to the guess. */
    Optional<Trial> byExcess() {
        int fields = 2 * system.layout().size();
        double[] excess = Arrays.copyOfRange(from.residual(), fields, from.residual().length);
        double move = move(excess);
        if (!(move > 0)) {
            return Optional.empty();
        }
        double[] line = Vectors.concat(new double[fields], excess);
        Ray up = new Ray(line, 1 / move, MOST_BLIND_DOUBLINGS);
        Ray down = new Ray(line, -1 / move, MOST_BLIND_DOUBLINGS);
        Optional<Trial> found = Optional.empty();
        while (found.isEmpty() && (up.isOpen() || down.isOpen())) {
            found = up.probe().or(down::probe);
        }
        return found;
    }

    /** The most that a change moves a scalar that the agents answer, against that scalar's size or 1. */
    private double move(double[] change) {
        int count = system.layout().scalars().size();
        Optional<Drivers> drivers = system.capability(Drivers.class);
        return IntStream.range(0, count)
                .filter(z -> drivers.map(known -> known.scalars().contains(z)).orElse(true))
                .mapToDouble(z -> Vectors.maxAbs(Vectors.part(change, z, count))
                        / Math.max(1, Vectors.maxAbs(Vectors.part(belief.scalars(), z, count))))
                .max()
                .orElse(0);
    }

    /** The trials on one side. */
    private final class Ray {
        private final double[] line;
        private final int doublings;
        private double length;
        private double near;
        private double far = Double.NaN;
        private int trials;
        private boolean hopeless;

        Ray(double[] line, double length, int doublings) {
            this.line = line;
            this.length = length;
            this.doublings = doublings;
        }

        boolean isOpen() {
            return !hopeless && trials < (isBracketed() ? MOST_TRIALS : doublings);
        }

        private boolean isBracketed() {
            return !Double.isNaN(far);
        }

        Optional<Trial> toEnd() {
            Optional<Trial> found = Optional.empty();
            while (found.isEmpty() && isOpen()) {
                found = probe();
            }
            return found;
        }

        Optional<Trial> probe() {
            if (!isOpen()) {
                return Optional.empty();
            }
            Optional<Trial> reached = trial();
            double ratio = reached.map(trial -> trial.answer.euclideanNorm()).orElse(Double.NaN) / from.euclideanNorm();
            if (ratio < 1 - FLAT) {
                return reached.map(this::further);
            }
            if (!(ratio < 1 + 2 * FLAT && pointsAsBefore(reached.orElseThrow()))) {
                far = length;
            } else if (ratio < 1 + FLAT) {
                near = length;
            } else {
                // It rises gently out of the flat stretch, so no fall hides between the two.
                hopeless = true;
            }
            length = isBracketed() ? (near + far) / 2 : 2 * length;
            return Optional.empty();
        }

        private Trial further(Trial reached) {
            if (isBracketed() || !(isOpen() && reached.answer.norm() > FAR && pointsAsBefore(reached))) {
                return reached;
            }
            length *= 2;
            return trial().filter(next -> next.answer.euclideanNorm() < reached.answer.euclideanNorm())
                    .map(this::further)
                    .orElse(reached);
        }

        private Optional<Trial> trial() {
            trials++;
            // A formula often ends where an aggregate is zero, and a state next to that end can pass for a solution.
            if (!Double.isFinite(
                    Vectors.maxAbs(system.level(moved(MARGIN * length)).scalars()))) {
                return Optional.empty();
            }
            State moved = moved(length);
            return response.to(moved).map(answer -> new Trial(moved, Iterate.at(system, answer)));
        }

        private State moved(double by) {
            State moved = belief.plus(by, line);
            double[] density = moved.density();
            Arrays.setAll(density, i -> Math.max(density[i], THINNEST * belief.density()[i]));
            return moved;
        }

        private boolean pointsAsBefore(Trial reached) {
            return Vectors.dot(reached.answer.residual(), from.residual()) > 0;
        }
    }
}
