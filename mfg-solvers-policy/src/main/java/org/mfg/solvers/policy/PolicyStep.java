package org.mfg.solvers.policy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.Layout;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;
import org.mfg.core.toolkit.Arithmetic;

/**
 * One round of policy iteration. A policy is kept as the state that it is optimal for, so a round is a map from states
 * to states, whose fixed point is the solution; damping and acceleration act on that map.
 */
final class PolicyStep implements ForwardLoop.Step {
    /** A round whose update exceeds the least so far by this factor is taken back. */
    private static final double OVERSHOOT = 2;

    /** The bar then rises, since under congestion the density lags and the least update may be a fluke. */
    private static final double LENIENCE = 1.2;

    private static final double LEAST_DAMPING = 1e-6;
    private static final double RECOVERY = 1.05;

    /** The risen bar can lead far astray, so a run that is stuck goes back to its least update this often. */
    private static final int MOST_RETURNS = 2;

    private final DiscreteMfgSystem system;
    private final PolicyEvaluation frozen;
    private final Anderson anderson;
    private final boolean congested;
    private final double mostDamping;
    private double damping;
    private @Nullable State policy;
    private @Nullable Round best;
    private @Nullable Round least;
    private int returns;

    /** A policy, what it led to, and the change of u that this asks for. */
    private record Round(State policy, Iterate reached, double[] update, double size) {
        State outcome() {
            return reached.state();
        }
    }

    PolicyStep(DiscreteMfgSystem system, double damping, int memory) {
        this.system = system;
        this.damping = damping;
        mostDamping = damping;
        frozen = system.capability(PolicyEvaluation.class).orElseThrow();
        anderson = new Anderson(memory);
        congested = isCongested(system);
    }

    /** Whether the velocity depends on the density, so that the Fokker-Planck equation is not linear in it. */
    private static boolean isCongested(DiscreteMfgSystem system) {
        State at = State.random(system.layout(), 1);
        int size = system.layout().size();
        List<double[]> residuals = DoubleStream.of(1, 2, 3)
                .mapToObj(factor -> Arrays.copyOfRange(
                        system.residual(State.of(Arithmetic.times(factor, at.density()), at.value(), at.scalars())),
                        size,
                        2 * size))
                .toList();
        double[] bend = Arithmetic.plus(Arithmetic.plus(residuals.get(0), -2, residuals.get(1)), 1, residuals.get(2));
        return Arithmetic.norm(bend) > 1e-10 * Arithmetic.norm(residuals.get(1));
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        Optional<Round> played = play(policy == null ? current.state() : policy);
        Round round;
        if (played.isPresent() && (best == null || played.get().size() < OVERSHOOT * best.size())) {
            round = played.get();
            if (best == null || round.size() < best.size()) {
                best = round;
                least = least == null || round.size() < least.size() ? round : least;
                damping = Math.min(mostDamping, damping * RECOVERY);
            }
        } else if (best != null && damping > LEAST_DAMPING) {
            best = new Round(best.policy(), best.reached(), best.update(), LENIENCE * best.size());
            round = best;
            damping /= 2;
            anderson.forget();
        } else if (least != null && returns < MOST_RETURNS) {
            returns++;
            best = least;
            round = least;
            damping = mostDamping / (1 + returns);
            anderson.forget();
        } else {
            return Optional.empty();
        }
        policy = congested
                ? withBelief(round)
                : State.of(
                        round.outcome().density(),
                        anderson.next(round.policy().value(), round.update(), damping),
                        round.outcome().scalars());
        return Optional.of(round.reached());
    }

    /** Under congestion the density that the agents expect is part of their policy, and is accelerated with the value. */
    private State withBelief(Round round) {
        double[] expected = round.policy().density();
        double[] met = round.outcome().density();
        double[] next = anderson.next(
                joined(round.policy().value(), expected),
                joined(round.update(), Arithmetic.plus(met, -1, expected)),
                damping);
        double[] belief = new double[met.length];
        Arrays.setAll(belief, i -> Math.max(next[met.length + i], Math.min(met[i], expected[i]) / 2));
        return State.of(belief, Arrays.copyOf(next, met.length), round.outcome().scalars());
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(DoubleStream.of(first), DoubleStream.of(second))
                .toArray();
    }

    private Optional<Round> play(State from) {
        return frozen.density(from)
                .flatMap(density -> frozen.value(system.level(State.of(density, from.value(), from.scalars()))))
                .map(outcome -> {
                    double[] update = Arithmetic.plus(outcome.value(), -1, from.value());
                    removeConstants(update);
                    return new Round(from, Iterate.at(system, outcome), update, Arithmetic.norm(update));
                })
                // A density can pass a jam density, where the coupling has no value.
                .filter(round -> Double.isFinite(round.size() + round.reached().norm()));
    }

    @Override
    public String failure() {
        return "policy iteration makes no progress on this game, however damped; use the solver hrf";
    }

    /** A constant on a slice changes no policy, unless there is an exit to compare it with. */
    private void removeConstants(double[] update) {
        Layout layout = system.layout();
        for (int p = 0; p < layout.populations().size(); p++) {
            for (int k = 0; k < layout.slices() && layout.populations().get(p).group() != Layout.OPEN; k++) {
                removeMean(update, layout.start(p, k), layout.start(p, k + 1));
            }
        }
    }

    private static void removeMean(double[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        for (int i = from; i < to; i++) {
            values[i] -= sum / (to - from);
        }
    }
}
