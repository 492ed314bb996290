package org.mfg.inverse.internal.objective;

import java.util.Arrays;
import java.util.Optional;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Rounding;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.SteepSpeed;
import org.mfg.core.internal.Vectors;

/**
 * A start for a fit whose crowd is at rest under a flat V, with a speed that has no slope there, as under an exponent above 2
 * or a control on its bound, or an infinite one. The density then has no useful derivative in V, and no optimizer could leave.
 */
public final class Stir {
    /** Of the dimensionless u, and of the flux's answer to it, as a share of that under the exponent 2. */
    private static final double FLAT = 1e-9;

    private static final double DEAF = 1e-3;
    private static final double SHRILL = 1e3;

    /** The sizes of V that are tried, as shares of the game's scale of cost. */
    private static final double LEAST = 0.01;

    private static final double MOST = 1e4;
    private static final double STRIDE = 3;

    /** The share of the misfit that a larger V must gain. */
    private static final double GAIN = 1e-4;

    private Stir() {}

    public static boolean isNeeded(ObjectivePoint origin) {
        if (!origin.objective.fit.recoversCost || origin.solution.status() == Status.INTERRUPTED) {
            return false;
        }
        Layout layout = origin.game.layout();
        State pure = origin.game.scales().toPure(origin.solution.state());
        DiscreteMfgSystem game = origin.game.dimensionless();
        if (!origin.solution.isConverged()) {
            return SteepSpeed.isFeltAtRest(game)
                    || Rounding.explains(game, pure, layout.residualNorm(game.residual(pure)));
        }
        double[] first = Arrays.copyOf(pure.value(), layout.grid().size());
        Vectors.addConstant(-first[0], first, 0, first.length);

        double[] change = new double[layout.unknowns()];
        double[] rough = Seeds.gaussian(Seeds.random(0), first.length);
        for (int start = layout.size(); start < 2 * layout.size(); start += rough.length) {
            Vectors.store(rough, change, start);
        }
        double[] flux =
                Arrays.copyOfRange(origin.sensitivity().jacobian.apply(change), layout.size(), 2 * layout.size());
        double share =
                Vectors.rms(flux) / Math.pow(first.length, 2.0 / layout.grid().dimension());
        return share < DEAF || (share > SHRILL && Vectors.maxAbs(first) < FLAT);
    }

    /** The best multiple of a smooth V that is low where the data show more people than the fit; the origin if none is better. */
    public static ObjectivePoint from(ObjectivePoint origin) {
        ReducedObjective objective = origin.objective;
        double[] direction = objective.whitening.pullBack(excess(origin));
        double unit = origin.game.scales().cost() / Vectors.rms(objective.whitening.toRaw(direction));
        ObjectivePoint best = origin;
        double least = origin.solution.isConverged() ? (1 - GAIN) * origin.density.loss() : Double.POSITIVE_INFINITY;
        for (double size = LEAST; size < MOST && Double.isFinite(unit); size *= STRIDE) {
            Optional<ObjectivePoint> next =
                    best.solvedAt(objective, Vectors.plus(origin.position(), size * unit, direction));
            if (next.isPresent() && next.get().density.loss() < least) {
                best = next.get();
                least = (1 - GAIN) * best.density.loss();
            } else if (!best.equals(origin)) {
                break;
            }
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
        Vectors.removeMean(excess, 0, fit.nodes());
        return excess;
    }
}
