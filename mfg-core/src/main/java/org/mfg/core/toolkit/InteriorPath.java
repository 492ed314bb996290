package org.mfg.core.toolkit;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.internal.Barrier;
import org.mfg.core.internal.Poles;
import org.mfg.core.internal.Polish;
import org.mfg.core.internal.Stage;
import org.mfg.core.internal.Stall;
import org.mfg.core.internal.Vectors;

/**
 * A primal-dual interior-point method. Each HJB equation gets a slack, {@code r = z} with {@code m z = mu}, and mu falls toward zero. So an
 * empty place need not satisfy its equation on the way, and no step demands a negative density there. That is the flow with a length of step {@code 1 / z} for each node.
 *
 * <p>In a vacuum the slack stays. The iterates that it shows have the HJB equation solved there too, which hardly moves the crowd.
 */
final class InteriorPath implements ForwardLoop.Step, Stage {
    /** Mu aims at this share of the mean of m z, but not under the other share of the residual. */
    private static final double CENTRING = 0.1;

    private static final double LAG = 1e-5;

    /** Of the uniform density in the start, as a multiple of the root of the residual that was reached before. */
    private static final double MIX = 2;

    private static final double MOST_MIX = 0.5;
    private static final double BEND = 0.3;

    /** Of the flow, as a share of the mean of m z. It holds a u on which no slope acts. */
    private static final double SHIFT = 0.03;

    /** Of the linear solves: at worst, at best, and as a share of what is left to gain. */
    private static final double ROUGHEST = 1e-2;

    private static final double FINEST = 1e-6;
    private static final double ACCURACY = 0.3;

    /** The factor on the last two after a step without progress, and the share of what is left at which the HJB equation is solved. */
    private static final double CAREFUL = 1e-3;

    /** A step that raises the residual by more is halved while that helps, down to the shortest. */
    private static final double MOST_RISE = 2;

    private static final double SHORTEST = 0.1;

    /** Under this residual, the HJB equation is worth solving. */
    private static final double NEAR = 1e-4;

    private static final int PATIENCE = 8;

    private final DiscreteMfgSystem game;
    private final Barrier barrier;
    private final double target;
    private final Stall stall = new Stall();
    private @Nullable Point point;
    private double[] before = new double[0];
    private double mu = Double.POSITIVE_INFINITY;

    InteriorPath(DiscreteMfgSystem game, Barrier barrier, double target) {
        this.game = game;
        this.barrier = barrier;
        this.target = target;
    }

    private final class Point {
        final Iterate iterate;
        final double[] density;
        final double[] slack;

        /** The mean of m z. */
        final double gap;

        /** The residual, with {@code m (r - z)} for r. */
        final double norm;

        Point(State state, double[] slack) {
            iterate = Iterate.at(game, state);
            density = state.density();
            this.slack = slack;
            gap = Vectors.dot(density, slack) / slack.length;
            double[] weighted = iterate.residual().clone();
            for (int i = 0; i < slack.length; i++) {
                weighted[i] = density[i] * (weighted[i] - slack[i]);
            }
            norm = game.layout().residualNorm(weighted);
        }

        double left() {
            return Math.max(gap, norm);
        }

        /** Against the step. */
        Point moved(double length, double[] step) {
            return Steps.shortOfPoles(
                    game, iterate, share -> bent(share * length, step), point -> point.iterate.state());
        }

        private Point bent(double length, double[] step) {
            double[] next = new double[slack.length];
            Arrays.setAll(
                    next,
                    i -> slack[i] * Steps.bentFactor(1 + length * ((mu / slack[i] + step[i]) / density[i] - 1), BEND));
            return new Point(Steps.positive(game.layout(), iterate.state(), -length, step, BEND), next);
        }
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        Point from = point == null ? start(current) : point;
        stall.add(from.left());
        if (stall.idle() >= PATIENCE || !Double.isFinite(from.norm) || from.gap < target * target) {
            return Optional.empty();
        }
        mu = Math.min(mu, Math.max(CENTRING * from.gap, LAG * (from.norm - target)));
        Optional<Point> reached = step(from).map(step -> search(from, step));
        point = reached.orElse(from);
        before = from.iterate.state().value();
        return reached.map(this::shown);
    }

    /** From as near the state that was reached as its residual suggests. */
    private Point start(Iterate reached) {
        State uniform = State.uniform(game.layout());
        if (!(reached.norm() < 1)
                || game.capability(Poles.class)
                        .filter(poles -> poles.lieBetween(uniform, reached.state()))
                        .isPresent()) {
            return centred(polished(uniform, CAREFUL), 1);
        }
        State state = reached.state();
        double mix = Math.min(MOST_MIX, MIX * Math.sqrt(reached.norm()));
        double[] density = Vectors.plus(Vectors.times(1 - mix, state.density()), mix, uniform.density());
        return centred(State.of(density, state.value(), state.scalars()), mix);
    }

    private Point centred(State state, double gap) {
        double[] slack = new double[state.density().length];
        Arrays.setAll(slack, i -> gap / state.density()[i]);
        return new Point(state, slack);
    }

    private Optional<double[]> step(Point from) {
        double[] rhs = from.iterate.residual().clone();
        double[] slope = new double[from.slack.length];
        for (int i = 0; i < slope.length; i++) {
            rhs[i] -= mu / from.density[i];
            slope[i] = from.slack[i] / from.density[i];
        }
        double accuracy = ACCURACY * from.left() / game.layout().residualNorm(rhs);
        return barrier.linearize(from.iterate.state(), before, slope)
                .shifted(SHIFT * from.gap)
                .solve(rhs, Math.min(ROUGHEST, Math.max(FINEST, accuracy) * (stall.idle() > 0 ? CAREFUL : 1)));
    }

    private Point search(Point from, double[] step) {
        double enough = Math.max(MOST_RISE * from.norm, CENTRING * mu / LAG);
        Point best = from.moved(1, step);
        for (double length = 0.5; length > SHORTEST && !(best.norm < enough); length /= 2) {
            Point shorter = from.moved(length, step);
            if (shorter.norm >= best.norm) {
                break;
            }
            best = shorter;
        }
        return best;
    }

    private Iterate shown(Point reached) {
        if (!(reached.left() < NEAR)) {
            return reached.iterate;
        }
        Iterate solved = Iterate.at(game, polished(reached.iterate.state(), CAREFUL * reached.left()));
        return solved.norm() < reached.iterate.norm() ? solved : reached.iterate;
    }

    private State polished(State state, double tolerance) {
        return game.capability(Polish.class)
                .flatMap(values -> values.polish(state, tolerance))
                .orElse(state);
    }

    @Override
    public double[] numbers() {
        return point == null ? new double[0] : new double[] {point.gap};
    }

    @Override
    public void resume(double[] numbers, State state) {
        point = centred(state, numbers[0]);
    }
}
