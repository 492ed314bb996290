package org.mfg.discretization.internal.system;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.BestResponse;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Polish;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.model.Agents;
import org.mfg.discretization.internal.model.Door;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.terms.Radial;

/** Best responses by Howard's policy iteration, a slice at a time from the horizon back, and the start that they give. */
record Responses(Equations equations, double[] cost) implements BestResponse {
    private static final int MOST_ROUNDS = 200;

    /** Of the HJB residual: for a start, and for a response to a given belief. */
    private static final double ROUGH = 1e-3;

    private static final double FINE = 1e-11;

    /** The share of a start that is spread evenly, if a door has a capacity. */
    private static final double QUEUING = 0.1;

    /** A response with a residual under this is nearly the solution. */
    private static final double ANSWERED = 0.1;

    /** A flat u is the better start unless its residual is so many times larger, as a saver's is. */
    private static final double WORSE = 100;

    /** Rounds that end above this residual have found no u, as where staying for ever is a gain. */
    private static final double UNSOLVED = 1;

    /** The u from which the rounds begin. */
    private enum Start {
        GIVEN,
        GUESSED
    }

    /** How far the rounds go: to a residual, or in full. */
    private record Aim(double residual, boolean inFull) {
        static final Aim FULL = new Aim(FINE, true);

        static Aim at(double residual) {
            return new Aim(Math.max(2 * FINE, residual), false);
        }

        /** A steep terminal value sets the game's scales, and leaves the u of earlier slices far under them. */
        double goal(double[] value) {
            return inFull ? residual * Math.min(1, Vectors.maxAbs(value)) : residual;
        }

        /** Of the linear solves. */
        double accuracy() {
            return residual > ROUGH * ROUGH ? ROUGH : Family.VALUE_TOLERANCE;
        }
    }

    /** From a flat u, the paper's kind of game is solved as fast without them. */
    static boolean areNeeded(Terms terms) {
        return terms.firstAggregate() < terms.layout().scalars().size()
                || !terms.doors().isEmpty()
                || terms.layout().isOpen()
                || terms.agents().stream()
                        .anyMatch(agents -> !(agents.hamiltonian() instanceof Radial)
                                || agents.grounds().get(0).discount().length > 0);
    }

    /** The best response to a uniform crowd and the scalars' guesses; that crowd itself if there is none. */
    State start() {
        State uniform = State.uniform(equations.layout());
        Terms terms = equations.terms();
        if (!areNeeded(terms) || spreadsOut(terms)) {
            return uniform;
        }
        // A response that ignores the crowd can pass a jam density.
        State free = respond(Start.GUESSED, uniform, answersInFull())
                .filter(answer ->
                        !terms.feelsDensity() || (Double.isFinite(size(answer)) && !passesPole(uniform, answer)))
                .orElse(uniform);
        if (terms.feelsDensity()
                && terms.doors().isEmpty()
                && terms.agents().stream().anyMatch(agents -> !(agents.hamiltonian() instanceof Radial))
                && size(free) > ANSWERED) {
            // Agents who mind the crowd would not herd as that response does, and the vacuum that it leaves is slow to
            // fill.
            State mixed = mixed(free, uniform, 0.5);
            return size(uniform) <= WORSE * size(mixed) ? uniform : mixed;
        }
        // Without tolls the room is soon empty, and a step cannot see the queue that they will hold back.
        return terms.doors().stream().noneMatch(Door::isLimited) ? free : mixed(free, uniform, QUEUING);
    }

    /** Under a discount alone, the response to a uniform crowd sits for ever in a few cells, which a crowd that minds itself is slow to leave. */
    private static boolean spreadsOut(Terms terms) {
        return terms.feelsDensity()
                && terms.layout().isStationary()
                && !terms.layout().isOpen()
                && !terms.layout().has(Layout.Scalar.Kind.AGGREGATE)
                && terms.agents().stream().allMatch(agents -> agents.hamiltonian() instanceof Radial);
    }

    private static State mixed(State own, State other, double share) {
        return State.of(
                Vectors.plus(Vectors.times(1 - share, own.density()), share, other.density()),
                own.value(),
                own.scalars());
    }

    private double size(State state) {
        return equations.layout().residualNorm(equations.residual(state, cost));
    }

    @Override
    public Optional<State> to(State belief) {
        // A flat u is no start for a saver, who would consume without bound.
        return respond(Vectors.isZero(belief.value()) ? Start.GUESSED : Start.GIVEN, belief, true)
                .filter(answer -> !passesPole(belief, answer));
    }

    private boolean passesPole(State from, State to) {
        return PoleWatch.of(equations)
                .filter(poles -> poles.lieBetween(from, to))
                .isPresent();
    }

    /**
     * A state from another grid with values that fit this one. A crowd that agents feel is kept: their answer to it would
     * overshoot. So are its values, if a stiff coupling makes even the answer to its rough edges worse.
     */
    State polish(State rough) {
        return refit(rough, ROUGH)
                .filter(own -> answersInFull() || size(own) <= size(rough))
                .orElse(rough);
    }

    /** The polish of a game in time. */
    record Refit(Responses responses) implements Polish {
        @Override
        public Optional<State> polish(State rough, double tolerance) {
            return responses.refit(rough, tolerance);
        }

        @Override
        public boolean helpsNear() {
            return new Racing(responses.equations()).isPossible();
        }
    }

    private Optional<State> refit(State rough, double tolerance) {
        return answersInFull() ? to(rough) : values(rough, Start.GIVEN, Aim.at(tolerance), new HashMap<>());
    }

    private boolean answersInFull() {
        return !equations.terms().feelsDensity() && areNeeded(equations.terms());
    }

    /** One that is not {@code inFull} has a rough u, and a stationary density that ignores the slowest trickles. */
    private Optional<State> respond(Start start, State belief, boolean inFull) {
        Map<Integer, Family.Policy> last = new HashMap<>();
        return values(belief, start, inFull ? Aim.FULL : Aim.at(ROUGH), last)
                .flatMap(own -> densities(own, last, inFull))
                .map(new Levels(equations, cost)::withIntegrals);
    }

    /** Leaves each family's policy on the first slice in {@code last}, by its first member, unless u moved after it. */
    private Optional<State> values(State belief, Start start, Aim aim, Map<Integer, Family.Policy> last) {
        State own = new Levels(equations, cost).of(belief);
        for (Family family : Family.all(equations)) {
            for (int k = equations.layout().slices() - 1; k >= 0; k--) {
                if (start == Start.GUESSED) {
                    guess(family, own, k);
                }
                if (!improve(family, own, k, aim, last)) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(own);
    }

    private Optional<State> densities(State own, Map<Integer, Family.Policy> last, boolean forEver) {
        double[] density = own.density().clone();
        for (Family family : Family.all(equations)) {
            for (int k = 0; k < equations.layout().slices(); k++) {
                Family.Policy known = k == 0 ? last.get(family.members()[0]) : null;
                if (!family.moveDensity(known == null ? family.policy(own, k, cost) : known, k, density, forEver)) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(State.of(equations.layout().normalize(density), own.value(), own.scalars()));
    }

    /** The next slice's u, as far as it is known; or if stationary, the worth of resting for ever. */
    private void guess(Family family, State own, int k) {
        Layout layout = equations.layout();
        if (layout.isStationary()) {
            IntStream.of(family.members())
                    .forEach(p -> Vectors.store(resting(p, own), own.value(), layout.start(p, 0)));
        } else {
            family.store(
                    k + 1 < layout.slices()
                            ? family.load(own.value(), k + 1)
                            : GridSystem.joined(IntStream.of(family.members())
                                    .mapToObj(p -> equations.agents().get(p).terminalValue())),
                    own.value(),
                    k);
        }
    }

    /** On a flat u a saver would consume without bound. Zero without controls or a discount. */
    private double[] resting(int p, State own) {
        double[] value = new double[cost.length];
        Agents agents = equations.terms().agents().get(p);
        double[] discount = agents.grounds().get(0).discount();
        if (agents.hamiltonian() instanceof Steering steering && discount.length > 0 && Vectors.min(discount) > 0) {
            equations.onSlice(0, (k, w) -> {
                equations.load(p, k, own, w);
                double[] rest = steering.costOfRest(k, w.crowd);
                Arrays.setAll(
                        value, i -> rest[i] / discount[i] / equations.units().value());
            });
        }
        return value;
    }

    /** Changes a slice of the state's values in place. */
    private boolean improve(Family family, State own, int k, Aim aim, Map<Integer, Family.Policy> last) {
        double[] density = family.load(own.density(), k);
        boolean undamped = !equations.layout().isStationary()
                || equations.agents().get(family.members()[0]).isDiscounted();
        // Until agents move, nothing ends an undiscounted stationary cost.
        double damping = undamped ? 0 : 1;
        double size = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            if (aim.inFull()) {
                round(family, own, k);
            }
            Family.Policy policy = family.policy(own, k, cost);
            size = Vectors.rms(policy.residual());

            double goal = aim.goal(family.load(own.value(), k));
            if (!(size > goal)) {
                if (k == 0) {
                    last.put(family.members()[0], policy);
                }
                return size <= goal;
            }
            Optional<double[]> step = family.valueStep(policy, policy.residual(), density, damping, aim.accuracy());
            if (step.isEmpty()) {
                return false;
            }
            family.advance(step.get(), k, own.value(), own.scalars());
            if (Family.isRounding(step.get(), family.load(own.value(), k))) {
                round(family, own, k);
                break;
            }
            damping = Math.min(damping / 2, size);
        }
        return size < UNSOLVED;
    }

    /** To the values that the user's units can hold. On a fine grid the density answers even the last bit of u. */
    private void round(Family family, State own, int k) {
        double unit = equations.units().value();
        family.store(Vectors.over(Vectors.times(unit, family.load(own.value(), k)), unit), own.value(), k);
    }
}
