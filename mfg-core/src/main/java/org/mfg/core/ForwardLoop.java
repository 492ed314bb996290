package org.mfg.core;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Goal;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Rescaling;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Rounding;
import org.mfg.core.internal.Stage;
import org.mfg.core.internal.Stop;
import org.mfg.core.internal.Vectors;

/** The loop that forward solvers share. It owns the test of convergence, the budget and the events. */
public final class ForwardLoop {
    /** Steps without a clear gain, at the level of rounding, before the tolerance is called out of reach. */
    private static final int PATIENCE = 5;

    private final DiscreteMfgSystem system;
    private final DiscreteMfgSystem stepped;
    private final Control control;
    private final Goal goal;

    /** The steps are taken on {@code stepped}: the system itself, or its dimensionless form. */
    private ForwardLoop(DiscreteMfgSystem system, DiscreteMfgSystem stepped, Control control) {
        this.system = system;
        this.stepped = stepped;
        this.control = control;
        goal = new Goal(control, system);
    }

    /** One iteration of a solver. It may keep state, since each solve makes its own. */
    @FunctionalInterface
    public interface Step {
        /** The next iterate, whose density is positive and {@linkplain Layout#normalize normalized}; empty if the solver cannot go on. */
        Optional<Iterate> next(Iterate current);

        /** Why {@link #next} came back empty, and what the user might do about it. */
        default String failure() {
            return "the solver found no next step";
        }
    }

    /** Makes the steps of one solve in pure numbers. */
    @FunctionalInterface
    public interface PureSteps {
        /** The steps on a dimensionless game, whose residual norm they need not bring under {@code target}. */
        Step on(DiscreteMfgSystem pure, double target);
    }

    /** Takes steps from {@code start} until the residual is under the tolerance, or until it cannot be. */
    public static ForwardResult run(DiscreteMfgSystem system, State start, Control control, Step step) {
        return new ForwardLoop(system, system, control).iterate(start, step, OptionalInt.empty());
    }

    /**
     * The same with steps on the {@linkplain DiscreteMfgSystem#dimensionless dimensionless} game, which are then the
     * same in all units. The start, the events and the result are in the game's units.
     */
    public static ForwardResult runPure(DiscreteMfgSystem system, State start, Control control, PureSteps steps) {
        return runPure(system, start, control, steps, OptionalInt.empty());
    }

    private static ForwardResult runPure(
            DiscreteMfgSystem system, State start, Control control, PureSteps steps, OptionalInt taken) {
        ForwardLoop loop = new ForwardLoop(system, system.dimensionless(), control);
        ForwardResult result =
                loop.iterate(system.scales().toPure(start), steps.on(loop.stepped, loop.goal.target()), taken);
        Optional<Rescaling> review = system.capability(Rescaling.class).filter(unused -> result.isConverged());
        return review.flatMap(scales -> scales.to(result.state()))
                .map(stricter -> runPure(stricter, result.state(), control, steps, OptionalInt.of(result.iterations())))
                .or(() -> review.filter(unused -> control.isRelative())
                        .flatMap(scales -> scales.hiddenMiss(result.state()))
                        .map(why -> new ForwardResult(
                                result.state(), Status.NOT_CONVERGED, why, result.iterations(), result.residual())))
                .orElse(result);
    }

    /** After an earlier pass, even one that has {@code taken} no step, the observer has seen the start. */
    private ForwardResult iterate(State start, Step step, OptionalInt taken) {
        if (start.density().length != system.layout().size() || !(Vectors.min(start.density()) > 0)) {
            throw new InvalidInputException("start", "needs a positive density on every node of every slice");
        }
        if (step instanceof Stage stage && control.observer() instanceof Stage.Keeper keeper) {
            keeper.keep(stage, start);
        }
        Iterate current = Iterate.at(stepped, start);
        double best = Double.POSITIVE_INFINITY;
        int idle = 0;
        for (int iteration = taken.orElse(0); ; iteration++) {
            Reached at = new Reached(current, iteration);
            if (iteration > taken.orElse(-1)) {
                control.observer().forwardStep(iteration, at.state, at.norm());
            }
            idle = at.residual.relative() < best / 2 ? 0 : idle + 1;
            best = idle == 0 ? at.residual.relative() : best;
            if (goal.isReached(at.residual, idle > 0) ? at.willDo() : idle > 0 && at.willDo() && at.isRounding()) {
                return at.converged();
            }
            if (control.observer().stopRequested()) {
                return at.result(Status.INTERRUPTED, "stopped on request");
            }
            if (!Double.isFinite(at.norm())) {
                return at.ended(
                        "the equations are not finite at this state; check the model's formulas, and that the start is under any jam density");
            }
            if (idle >= PATIENCE && Rounding.bars(system.dimensionless(), at.pure(), at.residual.relative())) {
                return at.ended(at.barred());
            }
            if (iteration >= control.maxIterations()) {
                return at.cutShort("the residual is still " + describe(at.residual) + " after " + iteration
                        + " iterations; raise solver.max-iterations");
            }
            Optional<Optional<Iterate>> tried = Stop.during(control.observer(), () -> step.next(at.iterate));
            if (tried.isEmpty()) {
                return at.result(Status.INTERRUPTED, "stopped on request");
            }
            Optional<Iterate> next = tried.get();
            if (next.isEmpty()) {
                return at.ended(at.isRounding() ? at.barred() : "stuck: " + step.failure());
            }
            if (!(next.get().norm() < current.norm()) && goal.isReached(at.residual, true) && at.willDo()) {
                return at.converged();
            }
            current = next.get();
        }
    }

    private String describe(Residual residual) {
        return Numbers.scientific(goal.norm(residual)) + " (" + Numbers.scientific(residual.relative())
                + " of the game's own scales)";
    }

    /** An iterate as the caller sees it. */
    private final class Reached {
        private final Iterate iterate;
        private final int iteration;
        private final State state;
        private final Residual residual;
        private @Nullable Boolean rounding;

        Reached(Iterate iterate, int iteration) {
            this.iterate = iterate;
            this.iteration = iteration;
            state = stepped.equals(system) ? iterate.state() : system.scales().fromPure(iterate.state());
            residual = Residual.of(stepped, iterate.residual());
        }

        double norm() {
            return goal.norm(residual);
        }

        State pure() {
            return stepped.equals(system) ? system.scales().toPure(state) : iterate.state();
        }

        boolean isRounding() {
            if (rounding == null) {
                rounding = goal.isRounding(pure(), residual);
            }
            return rounding;
        }

        /** The very state that is returned must pass too, and was rounded on its way there. */
        boolean willDo() {
            if (!goal.willDo(residual, this::isRounding)) {
                return false;
            }
            if (control.isRelative() && goal.isReached(residual, false)) {
                return true;
            }
            double[] returned = system.residual(state);
            return (control.isRelative() || system.layout().residualNorm(returned) <= control.tolerance())
                    && goal.bearsOut(state, returned);
        }

        /** A tolerance must also allow for the rounding into the game's units. */
        String barred() {
            Residual returned = Residual.of(system, system.residual(state));
            return "rounding errors bar a residual under about "
                    + describe(goal.norm(returned) > norm() ? returned : residual)
                    + " on this grid; raise solver.tolerance to a few times that";
        }

        ForwardResult converged() {
            Optional<String> flaw = system.flaw(state, true);
            if (flaw.isPresent()) {
                return result(Status.NOT_CONVERGED, flaw.get());
            }
            return result(
                    Status.CONVERGED,
                    goal.willDo(residual, () -> false)
                                    || system.layout().residualNorm(system.residual(state)) <= control.tolerance()
                            ? "the residual is under the tolerance"
                            : "the residual is as small as rounding allows on this grid");
        }

        ForwardResult cutShort(String reason) {
            return willDo()
                    ? converged()
                    : result(
                            Status.NOT_CONVERGED,
                            system.flaw(state, false)
                                    .map(flaw -> reason + ". So far, " + flaw)
                                    .orElse(reason));
        }

        /** What the model knows is a better reason than the solver's. */
        ForwardResult ended(String reason) {
            return willDo()
                    ? converged()
                    : result(Status.NOT_CONVERGED, system.flaw(state, false).orElse(reason));
        }

        ForwardResult result(Status status, String reason) {
            return new ForwardResult(state, status, reason, iteration, norm());
        }
    }
}
