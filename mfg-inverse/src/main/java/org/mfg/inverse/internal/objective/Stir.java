package org.mfg.inverse.internal.objective;

import java.util.Arrays;
import java.util.Optional;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;

/**
 * A start for a fit whose crowd is at rest under a flat V, with a speed that has no slope there, as under an exponent above 2. The density
 * then has no derivative in V, and no optimizer could leave.
 */
public final class Stir {
    /** Of the dimensionless u, and of the flux's answer to it, as a share of that under the exponent 2. */
    private static final double FLAT = 1e-9;

    private static final double DEAF = 1e-3;

    /** The sizes of V that are tried, as shares of the game's scale of cost. */
    private static final double LEAST = 0.01;

    private static final double MOST = 100;
    private static final double STRIDE = 3;

    private Stir() {}

    public static boolean isNeeded(ObjectivePoint origin) {
        Layout layout = origin.game.layout();
        State pure = origin.game.scales().toPure(origin.solution.state());
        double[] first = Arrays.copyOf(pure.value(), layout.grid().size());
        Vectors.addConstant(-first[0], first, 0, first.length);
        if (!origin.objective.fit.recoversCost || !origin.solution.isConverged() || Vectors.maxAbs(first) > FLAT) {
            return false;
        }
        DiscreteMfgSystem game = origin.game.dimensionless();
        double[] change = new double[layout.unknowns()];
        Vectors.store(Seeds.gaussian(Seeds.random(0), layout.size()), change, layout.size());
        double[] answer = game.linearize(pure).apply(change);
        return Vectors.maxAbs(Arrays.copyOfRange(answer, layout.size(), 2 * layout.size()))
                < DEAF * Math.pow(first.length, 2.0 / layout.grid().dimension());
    }

    /** The best multiple of a smooth V that is low where the data show more people than the fit; the origin if none is better. */
    public static ObjectivePoint from(ObjectivePoint origin) {
        ReducedObjective objective = origin.objective;
        double[] direction = objective.whitening.pullBack(excess(origin));
        double unit = origin.game.scales().cost() / Vectors.rms(objective.whitening.toRaw(direction));
        ObjectivePoint best = origin;
        for (double size = LEAST; size < MOST && Double.isFinite(unit); size *= STRIDE) {
            Optional<ObjectivePoint> next =
                    best.solvedAt(objective, Vectors.plus(origin.position(), size * unit, direction));
            if (next.isEmpty() || next.get().value() >= best.value()) {
                break;
            }
            best = next.get();
        }
        return best;
    }

    /** Of the fit over the data at each node, as raw variables. */
    private static double[] excess(ObjectivePoint point) {
        Fit fit = point.objective.fit;
        double[] weights = point.density.residual().clone();
        Vectors.multiply(point.density.slope(), weights, weights);
        double[] spread = fit.densityReadings.spread(weights);
        double[] excess = new double[point.raw.length];
        for (int i = 0; i < fit.layout.size(); i++) {
            excess[i % fit.nodes()] += spread[i];
        }
        Vectors.addConstant(-Vectors.sum(excess, 0, fit.nodes()) / fit.nodes(), excess, 0, fit.nodes());
        return excess;
    }
}
