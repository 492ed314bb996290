package org.mfg.solvers.hrf;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.Viscosity;
import org.mfg.core.toolkit.Forcing;
import org.mfg.core.toolkit.Steps;

/**
 * One linearly implicit Euler step of length tau: {@code (J + diag(1 / m, 1) / tau) step = -F}.
 *
 * <p>The residual need not fall along the flow, and asking it to stalls in a vacuum. So a step is only refused when it
 * lets the residual explode; it is then shortened, and if that does not help, solved again with a smaller tau.
 */
final class FlowStep implements ForwardLoop.Step {
    private static final double GROWTH = 4;

    /** The growth once a step has gained a digit, which shows that Newton's regime has begun. */
    private static final double FINAL_GROWTH = 100;

    /** Two steps in a row that leave under this share of the residual are held back only by their length. */
    private static final double STEADY = 0.35;

    /** A residual above this shortens the first step: long steps from a rough state dig a vacuum, which is slow to fill. */
    private static final double ROUGH = 15;

    /** A start that already has a density under this share of the mean takes a long step. In a short one, u goes wild to keep the crowd out, and the preconditioners fail. */
    private static final double VACUUM = 1e-2;

    /** It must have that on this share of the nodes: a random start on a large grid has it on a few. */
    private static final double VACUUM_NODES = 1e-3;

    private static final double VACUUM_STEP = 1e8;

    /** This many steps without a new least residual suggest a cycle. */
    private static final int CYCLE = 3;

    /** From this length on a step is Newton's own: in a deep vacuum, even the least shift over m would swallow the residual. */
    private static final double LONGEST = 1e14;

    private static final double EXPLOSION = 8;

    /** With tolls, a rising residual means that a step has moved the end of a queue too far, which later ones do not mend. */
    private static final double TOLL_EXPLOSION = 4;

    /** Steps can throw that end to and fro for ever, so only so many may raise the residual by more than this. */
    private static final int TOLL_RISES = 2;

    private static final double RISE = 1.3;

    /** A room that empties is mostly vacuum, where short steps hardly move anything. */
    private static final double OPEN_STRIDE = 100;

    private static final double SHORTEST_SHARE = 0.01;
    private static final int MOST_REFUSALS = 6;

    /** A state with a residual under this is not given up for one failed linear solve. */
    private static final double WORTH_KEEPING = 1e-3;

    /** A Jacobian serves once more if a step that gains this much less than its first one would reach the tolerance. */
    private static final double STALE = 30;

    private final DiscreteMfgSystem system;
    private final double tolerance;
    private final Forcing forcing;
    private final double maxStep;
    private final boolean near;

    /** Whether it may leave the game's own flow, which it may not with a longest step or on the stages of an easier game. */
    private final boolean mayLeave;

    private final boolean tolls;
    private double tau = Double.NaN;
    private double best = Double.POSITIVE_INFINITY;
    private int idle;
    private int rises;
    private double lastRatio = 1;
    private @Nullable Linearization spare;
    private @Nullable State before;

    FlowStep(DiscreteMfgSystem system, double tolerance, double maxStep, boolean near) {
        this.system = system;
        this.tolerance = tolerance;
        forcing = new Forcing(tolerance, near);
        this.maxStep = Math.min(maxStep, LONGEST);
        this.near = near;
        mayLeave =
                Double.isInfinite(maxStep) && system.capability(Viscosity.class).isPresent();
        tolls = system.layout().has(Layout.Scalar.Kind.TOLL);
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        tau = Math.min(maxStep, Double.isNaN(tau) ? firstStep(current) : tau);
        idle = current.norm() < 0.9 * best ? 0 : idle + 1;
        best = idle == 0 ? current.norm() : best;

        double accuracy = forcing.next(current);
        return finish(current, accuracy).or(() -> anew(current, accuracy));
    }

    /** The step by the Jacobian of the one before, if that was kept and reaches the tolerance. */
    private Optional<Iterate> finish(Iterate current, double accuracy) {
        Optional<Linearization> earlier = Optional.ofNullable(spare);
        spare = null;
        return earlier.flatMap(shifted -> shifted.solve(current.residual(), accuracy))
                .map(step -> moved(current, 1, step))
                .filter(next -> next.norm() <= tolerance);
    }

    private Optional<Iterate> anew(Iterate current, double accuracy) {
        Linearization jacobian =
                before == null ? system.linearize(current.state()) : Steps.linearize(system, current.state(), before);
        before = current.state();
        for (int refusals = 0; refusals < MOST_REFUSALS; refusals++) {
            Linearization shifted = jacobian.shifted(mayLeave && tau >= LONGEST ? 0 : 1 / tau);
            Optional<double[]> solved = shifted.solve(current.residual(), accuracy);
            // Shorter steps seldom mend a state that defeats the linear solver, while a more viscous game's are easy.
            if (solved.isEmpty() && mayLeave && current.norm() > WORTH_KEEPING) {
                break;
            }
            Optional<Iterate> next = solved.flatMap(step -> follow(current, step));
            if (next.isPresent()) {
                double reached = next.get().norm();
                spare = STALE * reached / current.norm() * reached < tolerance ? shifted : null;
                return next;
            }
            tau = Math.min(tau / 10, Math.sqrt(tau));
        }
        return Optional.empty();
    }

    /** Long near a solution, as in a warm start, and short from a rough state without a vacuum. */
    private double firstStep(Iterate start) {
        double residual = start.norm();
        Layout layout = system.layout();
        double usual = (layout.isStationary() ? 0.4 : 8) * (layout.isOpen() ? OPEN_STRIDE : 1);

        return near
                ? 1e3
                : Math.max(
                        hasVacuum(start.state().density()) ? VACUUM_STEP : 0,
                        usual * Math.max(Math.min(1, Math.pow(ROUGH / residual, 2)), 1 / (residual * residual)));
    }

    private static boolean hasVacuum(double[] density) {
        double sum = 0;
        for (double value : density) {
            sum += value;
        }
        double thin = VACUUM * sum / density.length;
        int count = 0;
        for (double value : density) {
            count += value < thin ? 1 : 0;
        }
        return count > VACUUM_NODES * density.length;
    }

    private Optional<Iterate> follow(Iterate current, double[] step) {
        for (double share = 1; share > SHORTEST_SHARE; share /= 2) {
            Iterate raw = moved(current, share, step);
            Iterate next = share == 1 && mayLeave ? Steps.polished(system, current, raw) : raw;
            double ratio = next.norm() / current.norm();
            if (ratio < mostRise()) {
                rises += ratio > RISE ? 1 : 0;
                boolean steady = share == 1 && Math.max(ratio, lastRatio) < STEADY;
                lastRatio = ratio;
                tau *= ratio < 0.1 || steady ? FINAL_GROWTH : share < 0.5 ? 1 : GROWTH;
                boolean circling = share == 1 && ratio > 0.7 && idle >= CYCLE;
                if (circling) {
                    return Optional.of(bestPart(current, next, step));
                }
                Iterate reached = Steps.withoutOvershoot(system, current, next, -share, step);
                return Optional.of(share == 1 ? Steps.deepened(system, current, reached, -1, step) : reached);
            }
        }
        return Optional.empty();
    }

    private double mostRise() {
        if (!tolls) {
            return EXPLOSION;
        }
        return rises < TOLL_RISES ? TOLL_EXPLOSION : RISE;
    }

    /** Full steps can circle round a kink of the upwind scheme for ever; a part of a step breaks the cycle. */
    private Iterate bestPart(Iterate current, Iterate full, double[] step) {
        Iterate chosen = full;
        for (double share = 0.5; share > 0.1; share /= 2) {
            Iterate part = moved(current, share, step);
            chosen = part.norm() < chosen.norm() ? part : chosen;
        }
        return chosen;
    }

    /** Against {@code step}, which was solved for with the residual itself: its negative would be one more large array. */
    private Iterate moved(Iterate current, double share, double[] step) {
        return Steps.along(system, current, -share, step);
    }

    @Override
    public String failure() {
        return "no step of the flow was acceptable, however short; the game may not be monotone";
    }
}
