package org.mfg.core.toolkit;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * A step in a game with a {@link BestResponse}. Newton's method on all the equations gives the direction; along it the
 * agents answer each trial of the aggregates in full, so that only the aggregates' own equations are left to judge it.
 */
final class MarketStep implements ForwardLoop.Step {
    /** Of the linear solves, which follows the residual between these. */
    private static final double FINEST = 1e-4;

    private static final double ROUGHEST = 1e-2;

    /** A trial whose residual is within this share of the present one has changed nothing. */
    private static final double FLAT = 1e-3;

    private static final int MOST_TRIALS = 24;
    private static final int MOST_DOUBLINGS = 6;

    /** The formulas must still be finite at this multiple of a step. */
    private static final double MARGIN = 1.5;

    /** Below this residual, Newton's step needs no help. */
    private static final double NEAR = 1e-6;

    private static final double SHORT = 0.1;

    /** After a step that leaves this share of the residual, {@link Differences} are tried too, for at most so many scalars. */
    private static final double SLOW = 0.5;

    private static final int FEW = 12;

    /** With no more than this factor left to gain, the Jacobian of the step before is tried first. */
    private static final double STALE = 100;

    private final DiscreteMfgSystem system;
    private final BestResponse response;
    private final double target;
    private @Nullable Linearization last;

    /** Whether differences have clearly beaten the linear solve, whose last steps would then shift the crowd unseen. */
    private boolean blind;

    MarketStep(DiscreteMfgSystem system, BestResponse response, double target) {
        this.system = system;
        this.response = response;
        this.target = target;
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        return blind
                ? byDifferences(current).or(() -> anew(current))
                : finish(current).or(() -> anew(current));
    }

    private Optional<Iterate> finish(Iterate current) {
        Optional<Linearization> earlier = Optional.ofNullable(last).filter(unused -> current.norm() < STALE * target);
        last = null;
        return earlier.flatMap(jacobian -> jacobian.solve(current.residual(), 0.1 / STALE))
                .map(step -> Steps.along(system, current, -1, step))
                .filter(next -> next.norm() <= target);
    }

    private Optional<Iterate> anew(Iterate current) {
        int first = 2 * system.layout().size();
        last = system.linearize(current.state());
        double[] step = last.solve(
                        Vectors.times(-1, current.residual()),
                        Math.max(FINEST, Math.min(ROUGHEST, current.norm() / 10)))
                .orElseGet(() -> new double[system.layout().unknowns()]);
        if (current.norm() < NEAR) {
            Iterate plain = Steps.along(system, current, 1, step);
            if (plain.norm() < current.norm() / 2) {
                return Optional.of(plain);
            }
        }
        Optional<Iterate> reached = along(current, step);
        if (step.length - first > FEW
                || reached.filter(next -> next.norm() < SLOW * current.norm()).isPresent()) {
            return reached;
        }
        Optional<Iterate> other = byDifferences(current)
                .filter(next -> next.norm() < SLOW * reached.orElse(current).norm());
        blind |= other.isPresent();
        return other.or(() -> reached);
    }

    private Optional<Iterate> byDifferences(Iterate current) {
        return along(
                current,
                Vectors.concat(new double[2 * system.layout().size()], Differences.step(system, response, current)));
    }

    private Optional<Iterate> along(Iterate current, double[] step) {
        int first = 2 * system.layout().size();
        double[] direction = Arrays.copyOfRange(step, first, step.length);
        if (Vectors.isZero(direction)) {
            Arrays.fill(direction, 1);
        }
        double length = Math.min(1, Math.max(1, Vectors.maxAbs(current.state().scalars())) / Vectors.maxAbs(direction));
        // After a short step, Newton's u is nearer to the answer than the present one.
        double[] value = Vectors.maxAbs(direction)
                        <= SHORT * Vectors.maxAbs(current.state().scalars())
                ? Arrays.copyOfRange(step, first / 2, first)
                : new double[first / 2];
        Direction way = new Direction(value, direction);
        // Where no agent answers a price any more, the derivative says nothing about the way to go.
        return search(current, way, length).or(() -> search(current, way, -length));
    }

    /** A formula often ends where an aggregate is zero, and a state next to that end can pass for a solution. */
    private boolean isWellInside(State state, Direction direction, double length) {
        return Double.isFinite(Vectors.maxAbs(
                system.level(direction.from(state, MARGIN * length)).scalars()));
    }

    private record Direction(double[] value, double[] scalars) {
        State from(State state, double length) {
            return State.of(
                    state.density(),
                    Vectors.plus(state.value(), length, value),
                    Vectors.plus(state.scalars(), length, scalars));
        }
    }

    /** Goes further while nothing changes, and comes back once the residual has risen or turned round. */
    private Optional<Iterate> search(Iterate current, Direction direction, double first) {
        State state = current.state();
        double near = 0;
        double far = Double.NaN;
        double length = first;
        for (int trial = 0; trial < (Double.isNaN(far) ? MOST_DOUBLINGS : MOST_TRIALS); trial++) {
            Optional<Iterate> reached = (isWellInside(state, direction, length)
                            ? response.to(direction.from(state, length))
                            : Optional.<State>empty())
                    .map(answer -> Iterate.at(system, answer));
            double ratio = reached.map(Iterate::euclideanNorm).orElse(Double.NaN) / current.euclideanNorm();

            if (ratio < 1 - FLAT) {
                return reached;
            }
            if (!(ratio < 1 + 2 * FLAT && Vectors.dot(reached.orElseThrow().residual(), current.residual()) > 0)) {
                far = length;
            } else if (ratio < 1 + FLAT) {
                near = length;
            } else {
                // It rises gently out of the flat stretch, so no fall hides between the two.
                break;
            }
            length = Double.isNaN(far) ? 2 * length : (near + far) / 2;
        }
        return Optional.empty();
    }

    @Override
    public String failure() {
        return "no change of the aggregates brings their equations nearer to holding; try another guess";
    }
}
