package org.mfg.core.toolkit;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.Linearization;
import org.mfg.core.internal.Vectors;

/**
 * A step in a game with a {@link BestResponse}. Newton's method on all the equations gives the direction; along it the
 * agents answer each trial of the aggregates in full, so that only the aggregates' own equations are left to judge it.
 */
final class MarketStep implements ForwardLoop.Step {
    /** Of the linear solves, which follows the residual between these. */
    private static final double FINEST = 1e-4;

    private static final double ROUGHEST = 1e-2;

    /** Below this residual, Newton's step needs no help. */
    private static final double NEAR = 1e-6;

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
        return (blind ? byDifferences(current) : finish(current))
                .or(() -> anew(current))
                .or(() -> search(current).byExcess().map(MarketSearch.Trial::answer));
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
        // Nobody feels the density, which only starts the search for the next.
        int size = system.layout().size();
        return search(current)
                .along(
                        new double[size],
                        Arrays.copyOfRange(step, size, 2 * size),
                        Arrays.copyOfRange(step, 2 * size, step.length))
                .map(MarketSearch.Trial::answer);
    }

    private MarketSearch search(Iterate current) {
        return new MarketSearch(system, response, current, current.state());
    }

    @Override
    public String failure() {
        return "no change of the aggregates brings their equations nearer to holding; try another guess";
    }
}
