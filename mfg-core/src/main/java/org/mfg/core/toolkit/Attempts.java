package org.mfg.core.toolkit;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Rounding;
import org.mfg.core.internal.Stage;
import org.mfg.core.internal.Stall;
import org.mfg.core.internal.SteepSpeed;
import org.mfg.core.internal.ViscosityPath;

/** Takes a solver's own steps on a game. If they stall it tries each detour, and then the own steps again, each from the best iterate so far. */
final class Attempts implements ForwardLoop.Step, Stage {
    /** Steps that may pass without progress, and the same while there are detours to try. */
    private static final int PATIENCE = 12;

    private static final int FIRST_PATIENCE = 6;

    /** The most steps before the detours, unless the residual is under the other number by then. */
    private static final int FIRST_STEPS = 20;

    private static final double NEAR = 1e-5;

    /** A step that leaves more of the residual may be held up by rounding. */
    private static final double SLOW = 0.5;

    private final DiscreteMfgSystem game;
    private final ForwardLoop.Step own;
    private final List<ForwardLoop.Step> detours;

    /** Counts from 0 for the own steps, through the detours. */
    private int attempt;

    private int taken;
    private Stall stall = new Stall();
    private double first = Double.NaN;
    private @Nullable Iterate best;

    Attempts(DiscreteMfgSystem game, ForwardLoop.Step own, List<ForwardLoop.Step> detours) {
        this.game = game;
        this.own = own;
        this.detours = detours;
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        first = Double.isNaN(first) ? current.norm() : first;
        Iterate from = current;
        while (true) {
            Optional<Iterate> next = isStalled() ? Optional.empty() : step().next(from);
            if (next.isPresent() && ViscosityPath.isTame(next.get(), first)) {
                Iterate reached =
                        next.get().norm() > SLOW * from.norm() ? SteepSpeed.tied(game, next.get()) : next.get();
                stall.add(reached.norm());
                taken++;
                best = (best == null || reached.norm() < best.norm()) ? reached : best;
                return Optional.of(reached);
            }
            from = (best != null && best.norm() < from.norm()) ? best : from;
            if (detours.isEmpty()
                    || attempt > detours.size()
                    || Rounding.bars(game, from.state(), from.norm())
                    || SteepSpeed.holdsUp(game, from)) {
                return Optional.empty();
            }
            attempt++;

            stall = new Stall();
        }
    }

    /** A stage solves other equations than the game's on its way, and judges its own progress. */
    private boolean isStalled() {
        // The residual stays level while the end of a queue settles, and in the first short steps of a stationary flow.
        boolean slowToStart =
                game.layout().has(Layout.Scalar.Kind.TOLL) || game.layout().isStationary();
        boolean hasty = attempt == 0 && !detours.isEmpty() && (!slowToStart || detours.get(0) instanceof BeliefStep);
        return hasty
                ? stall.idle() >= FIRST_PATIENCE || (taken >= FIRST_STEPS && best != null && best.norm() > NEAR)
                : !(step() instanceof Stage) && stall.idle() >= PATIENCE;
    }

    private ForwardLoop.Step step() {
        return (attempt == 0 || attempt > detours.size()) ? own : detours.get(attempt - 1);
    }

    @Override
    public String failure() {
        return own.failure();
    }

    @Override
    public double[] numbers() {
        return step() instanceof Stage stage ? stage.numbers() : new double[0];
    }

    @Override
    public void resume(double[] numbers, State state) {
        for (int i = 0; i < detours.size(); i++) {
            if (detours.get(i) instanceof Stage stage) {
                attempt = i + 1;
                stage.resume(numbers, state);
            }
        }
    }
}
