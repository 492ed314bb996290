package org.mfg.inverse;

import org.mfg.core.InvalidInputException;
import org.mfg.core.Kernel;

/** The built-in kernels. */
public final class Kernels {
    private Kernels() {}

    /** {@code exp(-r^2 / 2)}, for smooth costs. */
    public static Kernel gaussian() {
        return r -> Math.exp(-r * r / 2);
    }

    /** Matern's kernel of smoothness 1.5 or 2.5, for costs with one or two derivatives. */
    public static Kernel matern(double smoothness) {
        if (smoothness != 1.5 && smoothness != 2.5) {
            throw new InvalidInputException("smoothness", "must be 1.5 or 2.5, but is " + smoothness);
        }
        double root = Math.sqrt(2 * smoothness);
        double quadratic = smoothness == 2.5 ? 5.0 / 3 : 0;
        return r -> (1 + root * r + quadratic * r * r) * Math.exp(-root * r);
    }
}
