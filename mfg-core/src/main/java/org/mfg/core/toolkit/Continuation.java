package org.mfg.core.toolkit;

import java.util.ArrayList;
import java.util.List;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.internal.Barrier;
import org.mfg.core.internal.Beliefs;
import org.mfg.core.internal.ViscosityPath;

/** Takes a solver's steps on the game itself for as long as they make progress, then those of an interior-point method, and at last its own on more viscous games that lead down to it. */
public final class Continuation {
    private Continuation() {}

    /** Makes a solver's step for one stage. */
    @FunctionalInterface
    public interface Stages {
        /** {@code near} says that the stage starts from the solution of a similar one. */
        ForwardLoop.Step on(DiscreteMfgSystem stage, boolean near);
    }

    /** The steps of one solve of a dimensionless game, to a residual norm of {@code target}. A game with a {@link BestResponse} has only its aggregates to be found, by Newton's steps, whatever the solver's own are. */
    public static ForwardLoop.Step of(DiscreteMfgSystem game, double target, Stages steps) {
        return game.capability(BestResponse.class)
                .<ForwardLoop.Step>map(response -> new MarketStep(game, response, target))
                .orElseGet(() -> new ViscosityPath(
                        game,
                        target,
                        steps::on,
                        () -> new Attempts(game, steps.on(game, false), detours(game, target, steps))));
    }

    private static List<ForwardLoop.Step> detours(DiscreteMfgSystem game, double target, Stages steps) {
        List<ForwardLoop.Step> detours = new ArrayList<>();
        game.capability(Beliefs.class)
                .ifPresent(beliefs -> detours.add(new BeliefStep(game, beliefs::answer, steps.on(game, true))));
        game.capability(Barrier.class).ifPresent(barrier -> detours.add(new InteriorPath(game, barrier, target)));
        return detours;
    }
}
