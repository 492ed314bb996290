package org.mfg.core.internal;

import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Grid;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.Viscosity;

/**
 * Takes a solver's steps on the game itself for as long as they make progress. If they stop doing so, it starts again
 * on a game with extra viscosity and a {@linkplain Seeded floor under its vacuum}. It lowers both in stages, each
 * starting from the one before: the viscosity to zero, and the floor until the tolerance cannot see it. Every step counts
 * as an iteration, and is measured on the game itself.
 */
public final class ViscosityPath implements ForwardLoop.Step, Stage {
    /** Steps that may pass without a new least residual, on the game itself and on a stage. */
    private static final int PATIENCE = 12;

    private static final int STAGE_PATIENCE = 20;

    /** The same while there is still a detour to try. */
    private static final int DETOUR_PATIENCE = 4;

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

    private static final double BLOW_UP = 1e8;
    private static final double BOLDEST_RATIO = 0.25;
    private static final double MOST_TIMID_RATIO = 0.97;
    private static final int MOST_RESTARTS = 4;

    private final DiscreteMfgSystem game;
    private final BiFunction<DiscreteMfgSystem, Boolean, ForwardLoop.Step> steps;

    private DiscreteMfgSystem stage;
    private ForwardLoop.Step step;
    private Optional<ForwardLoop.Step> detour;
    private @Nullable Iterate inner;
    private double extra;
    private double lastExtra = LAST_EXTRA;
    private double leastSeeding;
    private double first;
    private double best = Double.POSITIVE_INFINITY;
    private int idle;

    /** The last stage solved. */
    private @Nullable State anchor;

    private double anchorExtra;
    private double ratio = BOLDEST_RATIO;
    private int restarts;

    /** A {@code detour} is another way on the game itself, which is tried before any viscosity. */
    public ViscosityPath(
            DiscreteMfgSystem game,
            double target,
            BiFunction<DiscreteMfgSystem, Boolean, ForwardLoop.Step> steps,
            Optional<ForwardLoop.Step> detour) {
        this.detour = detour;
        this.game = game;
        this.steps = steps;
        leastSeeding = target / 10;
        stage = game;
        step = steps.apply(game, false);
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        Iterate from = inner == null ? current : inner;
        first = inner == null ? current.norm() : first;
        while (true) {
            Optional<Iterate> next = idle < patience() ? step.next(from) : Optional.empty();
            if (next.isPresent() && next.get().norm() < BLOW_UP * Math.max(first, 1)) {
                return Optional.of(accept(next.get()));
            }
            // At the level of rounding nothing is gained by starting again; the loop will say so.
            if (extra == 0 && Rounding.explains(game, from.state(), from.norm())) {
                return Optional.empty();
            }
            if (restarts == 0 && detour.isPresent()) {
                step = detour.get();
                detour = Optional.empty();
                best = Double.POSITIVE_INFINITY;
                idle = 0;
                continue;
            }
            Optional<Iterate> easier = retreat();
            if (easier.isEmpty()) {
                return easier;
            }
            from = easier.get();
        }
    }

    private int patience() {
        if (restarts > 0) {
            return STAGE_PATIENCE;
        }
        return detour.isPresent() ? DETOUR_PATIENCE : PATIENCE;
    }

    private Iterate accept(Iterate next) {
        inner = next;
        idle = next.norm() < 0.9 * best ? 0 : idle + 1;
        best = idle == 0 ? next.norm() : best;
        if (restarts == 0) {
            return next;
        }
        if (extra == 0 && next.norm() <= leastSeeding) {
            leastSeeding /= 10;
            enter(0, next.state(), true);
        } else if (extra > 0
                && next.norm()
                        <= Math.max(Math.max(STAGE_REDUCTION * first, seeding()), stage.roundingError(next.state()))) {
            anchor = next.state();
            anchorExtra = extra;
            enter(lowered(), anchor, true);
            ratio = Math.max(BOLDEST_RATIO, Math.pow(ratio, 1.3));
        }
        return Iterate.at(game, next.state());
    }

    /** The first iterate of an easier stage; empty if there is none left to try. */
    private Optional<Iterate> retreat() {
        if (game.capability(Viscosity.class).isEmpty()) {
            return Optional.empty();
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

        stage = new Seeded(viscous(extra), seeding(), 10 * leastSeeding);
        step = steps.apply(stage, near);
        inner = Iterate.at(stage, start);
        first = inner.norm();
        best = Double.POSITIVE_INFINITY;
        idle = 0;
        return inner;
    }

    @Override
    public String failure() {
        if (restarts == 0) {
            return step.failure();
        }
        String reached =
                anchor == null ? "even with much more viscosity" : "once the viscosity added to help them was lowered";
        return "the steps made no progress " + reached + "; see whether mfg check finds the game monotone, "
                + "or raise model.viscosity";
    }

    @Override
    public double[] numbers() {
        return restarts == 0
                ? new double[0]
                : new double[] {extra, anchor == null ? 0 : anchorExtra, ratio, restarts, first};
    }

    /** The iterate stands in for the last stage solved, which is near it. */
    @Override
    public void resume(double[] numbers, State state) {
        enter(numbers[0], state, numbers[1] > 0);
        anchor = numbers[1] > 0 ? state : null;
        anchorExtra = numbers[1];
        ratio = numbers[2];
        restarts = (int) numbers[3];
        first = numbers[4];
    }
}
