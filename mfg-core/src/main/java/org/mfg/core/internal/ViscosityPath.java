package org.mfg.core.internal;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Grid;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.Viscosity;

/**
 * Takes the given steps on the game itself for as long as they come. Then it starts again
 * on a game with extra viscosity and a {@linkplain Seeded floor under its vacuum}. It lowers both in stages, each
 * starting from the one before: the viscosity to zero, and the floor until the tolerance cannot see it. Every step counts
 * as an iteration, and is measured on the game itself.
 */
public final class ViscosityPath implements ForwardLoop.Step, Stage {
    /** Steps that may pass without progress on a stage. */
    private static final int PATIENCE = 20;

    /** A stage is solved when its residual has fallen by this factor. */
    private static final double STAGE_REDUCTION = 1e-3;

    /** The extra viscosity of the first stage, and the least before none, in cell widths. */
    private static final double FIRST_EXTRA = 4;

    private static final double LAST_EXTRA = 0.01;
    /** Once the last step down has failed, it is next tried from this share of the viscosity. */
    private static final double NEXT_LAST = 0.004;

    /** The seeding of the first stage, and the power of the extra viscosity by which it falls. */
    private static final double FIRST_SEEDING = 0.1;

    private static final double SEEDING_POWER = 2.5;

    private static final double NEAR = 1e-3;
    private static final double BLOW_UP = 1e8;
    private static final double BOLDEST_RATIO = 0.25;
    private static final double MOST_TIMID_RATIO = 0.97;
    private static final int MOST_RESTARTS = 4;

    /** The fewest of its own {@link #numbers}, as earlier checkpoints have them; the direct steps have fewer still. */
    private static final int NUMBERS = 5;

    private final DiscreteMfgSystem game;
    private final BiFunction<DiscreteMfgSystem, Boolean, ForwardLoop.Step> steps;

    private final Supplier<ForwardLoop.Step> direct;

    private DiscreteMfgSystem stage;
    private ForwardLoop.Step step;

    private @Nullable Iterate inner;
    private double extra;
    private double lastExtra = LAST_EXTRA;
    private double leastSeeding;
    private double first;
    private Stall stall = new Stall();

    /** The last stage solved. */
    private @Nullable State anchor;

    /** Whether a resumed iterate only stands in for it, and so is no place to go back to. */
    private boolean standsIn;

    private double anchorExtra;
    private double ratio = BOLDEST_RATIO;
    private int restarts;

    /** On the game itself. A solve that fails ends there. */
    private @Nullable Iterate best;

    private boolean ended;

    /** Whether the steps are on the game itself, and whether they have been so for a second time. */
    private boolean onGame = true;

    private boolean returned;

    /** The {@code direct} steps are those on the game itself. */
    public ViscosityPath(
            DiscreteMfgSystem game,
            double target,
            BiFunction<DiscreteMfgSystem, Boolean, ForwardLoop.Step> steps,
            Supplier<ForwardLoop.Step> direct) {
        this.game = game;
        this.steps = steps;
        leastSeeding = target / 10;
        stage = game;
        this.direct = direct;
        step = direct.get();
    }

    /** Whether an iterate has not blown up, since a start with this residual. */
    public static boolean isTame(Iterate iterate, double first) {
        return iterate.norm() < BLOW_UP * Math.max(first, 1);
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        if (ended) {
            return Optional.empty();
        }
        Iterate from = inner == null ? current : inner;
        first = inner == null ? current.norm() : first;
        while (true) {
            Optional<Iterate> next = stall.idle() < PATIENCE ? step.next(from) : Optional.empty();
            if (next.isPresent() && isTame(next.get(), first)) {
                Iterate reached = accept(next.get());
                best = (best == null || reached.norm() < best.norm()) ? reached : best;
                return Optional.of(reached);
            }
            Iterate least = (best == null || !(best.norm() < current.norm())) ? current : best;
            // At the level of rounding nothing is gained by starting again.
            boolean rounded = (onGame || extra == 0)
                    && (Rounding.explains(game, least.state(), least.norm()) || SteepSpeed.holdsUp(game, least));
            Optional<Iterate> easier =
                    rounded ? Optional.empty() : returnTo(least).or(this::retreat);
            if (easier.isEmpty()) {
                ended = true;
                return Optional.of(least).filter(unused -> least.norm() < current.norm());
            }
            from = easier.get();
        }
    }

    private Iterate accept(Iterate next) {
        inner = next;
        if (onGame) {
            return next;
        }
        stall.add(next.norm());
        if (extra == 0 && next.norm() <= leastSeeding) {
            leastSeeding /= 10;
            enter(0, next.state(), true);
        } else if (extra > 0
                && next.norm()
                        <= Math.max(Math.max(STAGE_REDUCTION * first, seeding()), stage.roundingError(next.state()))) {
            anchor = next.state();
            standsIn = false;
            anchorExtra = extra;
            enter(lowered(), anchor, true);
            ratio = Math.max(BOLDEST_RATIO, Math.pow(ratio, 1.3));
        }
        return Iterate.at(game, next.state());
    }

    /** Once, when a stage fails near the solution: the direct steps, which failed from afar, may well succeed from there. */
    private Optional<Iterate> returnTo(Iterate least) {
        if (onGame || returned || !(least.norm() < NEAR)) {
            return Optional.empty();
        }
        returned = true;
        leaveStage(least);
        return Optional.of(least);
    }

    private void leaveStage(Iterate from) {
        onGame = true;
        step = direct.get();
        inner = from;
        stall = new Stall();
    }

    /** The first iterate of an easier stage; empty if there is none left to try. */
    private Optional<Iterate> retreat() {
        if (game.capability(Viscosity.class).isEmpty()) {
            return Optional.empty();
        }
        if (standsIn) {
            standsIn = false;
            anchor = null;
            extra = 0;
        }
        if (anchor == null) {
            double raised = extra == 0 ? FIRST_EXTRA * cell() : 4 * extra;
            return restarts++ < MOST_RESTARTS
                    ? Optional.of(enter(raised, viscous(raised).start(), false))
                    : Optional.empty();
        }
        lastExtra = extra == 0 ? Math.min(lastExtra, NEXT_LAST * anchorExtra / cell()) : lastExtra;
        ratio = Math.sqrt(Math.max(extra / anchorExtra, BOLDEST_RATIO * BOLDEST_RATIO));
        return ratio < MOST_TIMID_RATIO ? Optional.of(enter(ratio * anchorExtra, anchor, true)) : Optional.empty();
    }

    /** Far below the scheme's own numerical viscosity, which is of the order of a cell, the rest goes at once. */
    private double lowered() {
        return ratio * extra < lastExtra * cell() ? 0 : ratio * extra;
    }

    private double seeding() {
        return Math.max(
                leastSeeding, FIRST_SEEDING * Math.pow(Math.min(1, extra / (FIRST_EXTRA * cell())), SEEDING_POWER));
    }

    private double cell() {
        Grid grid = game.layout().grid();
        return Math.pow(grid.cellVolume(), 1.0 / grid.dimension());
    }

    private DiscreteMfgSystem viscous(double more) {
        return more == 0 ? game : game.capability(Viscosity.class).orElseThrow().increasedBy(more);
    }

    private Iterate enter(double viscosity, State start, boolean near) {
        extra = viscosity;
        onGame = false;
        stage = new Seeded(viscous(extra), seeding(), 10 * leastSeeding);
        step = steps.apply(stage, near);
        inner = Iterate.at(stage, start);
        first = inner.norm();
        stall = new Stall();
        return inner;
    }

    @Override
    public String failure() {
        if (best != null && SteepSpeed.barsTolerance(game, best)) {
            return "the speed rises so steeply from rest, as under an exponent near 1, that rounding in u spoils it; "
                    + "raise solver.tolerance, or use a control with a small square in its running cost, such as a^6 + 0.001*a^2";
        }
        if (restarts == 0) {
            return step.failure();
        }
        String reached =
                anchor == null ? "even with much more viscosity" : "once the viscosity added to help them was lowered";
        return "the steps made no progress " + reached
                + "; raise model.viscosity, or make the game monotone if a warning says that it is not";
    }

    @Override
    public double[] numbers() {
        return restarts == 0 && step instanceof Stage own
                ? own.numbers()
                : new double[] {
                    extra, anchor == null ? 0 : anchorExtra, ratio, restarts, first, returned ? 1 : 0, onGame ? 1 : 0
                };
    }

    @Override
    public void resume(double[] numbers, State state) {
        if (numbers.length < NUMBERS && step instanceof Stage own) {
            own.resume(numbers, state);
            return;
        }
        enter(numbers[0], state, numbers[1] > 0);
        anchor = numbers[1] > 0 ? state : null;
        standsIn = anchor != null;
        anchorExtra = numbers[1];
        ratio = numbers[2];
        restarts = (int) numbers[3];
        first = numbers[4];
        returned = numbers.length > NUMBERS && numbers[5] > 0;
        if (returned && numbers[6] > 0) {
            leaveStage(Iterate.at(game, state));
        }
    }
}
