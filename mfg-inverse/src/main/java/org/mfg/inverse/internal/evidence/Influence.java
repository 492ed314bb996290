package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.Probe;

/** What the game alone says of its unknown parameters, before the data are heard. */
public final class Influence {
    /** Near zero a parameter's size is what changes the dimensionless equations by this much. */
    private static final double ON_EQUATIONS = 0.1;

    /** For a place or a shift, whose zero means nothing, it is at least what changes their solution by this much. */
    private static final double ON_SOLUTION = 0.3;

    private static final double ROUGH = 1e-3;

    /** Of the noise, for a change as large as the unknown. */
    private static final double FELT = 1e-4;

    private Influence() {}

    /** Whether the readings answer a small change of an unknown, as they do not for a door that is never full. */
    public static boolean isFelt(ObjectivePoint point, int index) {
        Fit fit = point.objective.fit;
        double size = fit.size(index, point.parameter(index), leastSizes(fit, point.game)[index]);
        return point.answerTo(index) * size > FELT;
    }

    /**
     * Whether some cost explains the density at any value of the unknown. That holds of one stationary density, though not of its
     * mass or its velocities. A steady flow through the game can fix one unknown; several would shrink together with the cost.
     */
    static boolean isHidden(Fit fit, DiscreteMfgSystem game, Unknown unknown) {
        Measurements data = fit.densityData;
        return fit.recoversCost
                && fit.layout.isStationary()
                && !(fit.layout.isOpen() && fit.unknowns.size() == 1)
                && fit.tracks.isEmpty()
                && IntStream.range(0, data.values().length)
                                .mapToObj(data::population)
                                .distinct()
                                .count()
                        == 1
                && !((data.isHeadCount() || !data.isCounts()) && Fit.setsMass(game, unknown));
    }

    /** 0 for an idle one. */
    static double[] leastSizes(Fit fit, DiscreteMfgSystem game) {
        if (fit.unknowns.isEmpty()) {
            return new double[0];
        }
        Linearization jacobian = new Probe(game).jacobian;
        return fit.unknowns.stream()
                .mapToDouble(unknown -> leastSize(game.dimensionless().layout(), jacobian, unknown))
                .toArray();
    }

    private static double leastSize(Layout layout, Linearization jacobian, Unknown unknown) {
        double[] derivative = jacobian.parameterDerivative(unknown.name());
        double effect = layout.residualNorm(derivative);
        if (!(effect > 0)) {
            return 0;
        }
        // The initial density acts on the first slice alone, but there divided by the time step.
        double lasting = unknown.min() < 0 && unknown.max() > 0 && !layout.isStationary()
                ? jacobian.solve(derivative, ROUGH)
                        .map(change -> ON_SOLUTION / Vectors.rms(Arrays.copyOf(change, 2 * layout.size())))
                        .filter(Double::isFinite)
                        .orElse(0.0)
                : 0;
        return Math.max(ON_EQUATIONS / effect, lasting);
    }
}
