package org.mfg.core.internal;

import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Scales;

/** The root mean squares of the two parts of a residual, each over its scale. */
public record Residual(double hjb, double fokkerPlanck) {
    /** Of a residual of {@code system}. */
    public static Residual of(DiscreteMfgSystem system, double[] residual) {
        int size = system.layout().size();
        Scales scales = system.scales();
        return new Residual(
                Math.sqrt(Vectors.dot(residual, residual, 0, size) / size) / scales.cost(),
                Math.sqrt(Vectors.dot(residual, residual, size, 2 * size) / size) * scales.time() / scales.density());
    }

    /** A pure number. */
    public double relative() {
        return Math.max(hjb, fokkerPlanck);
    }

    /** The residual norm in the units of a game with these scales. */
    public double absolute(Scales scales) {
        return Math.max(hjb * scales.cost(), fokkerPlanck * scales.density() / scales.time());
    }
}
