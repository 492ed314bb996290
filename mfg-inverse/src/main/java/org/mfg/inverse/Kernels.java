package org.mfg.inverse;

import org.mfg.core.InvalidInputException;
import org.mfg.core.Kernel;

/** The built-in kernels. Each is one object, so {@code equals} tells which of them the evidence chose. */
public final class Kernels {
    private static final Kernel GAUSSIAN = r -> Math.exp(-r * r / 2);
    private static final Kernel ROUGH_MATERN = matern(Math.sqrt(3), 0);
    private static final Kernel SMOOTH_MATERN = matern(Math.sqrt(5), 5.0 / 3);

    private Kernels() {}

    /** {@code exp(-r^2 / 2)}, for smooth costs. */
    public static Kernel gaussian() {
        return GAUSSIAN;
    }

    /** Matern's kernel of smoothness 1.5 or 2.5, for costs with one or two derivatives. */
    public static Kernel matern(double smoothness) {
        if (smoothness != 1.5 && smoothness != 2.5) {
            throw new InvalidInputException("smoothness", "must be 1.5 or 2.5, but is " + smoothness);
        }
        return smoothness == 1.5 ? ROUGH_MATERN : SMOOTH_MATERN;
    }

    private static Kernel matern(double root, double quadratic) {
        return r -> (1 + root * r + quadratic * r * r) * Math.exp(-root * r);
    }
}
