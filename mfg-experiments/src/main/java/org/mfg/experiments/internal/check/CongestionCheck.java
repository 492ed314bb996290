package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * Lions's condition on a Hamiltonian that depends on m: the Jacobian's symmetric part must not be negative along any mix
 * of scaling m and scaling u. It is tested where u is so steep that no coupling makes up for a fault.
 */
public final class CongestionCheck {
    private static final double STEEP = 1e4;
    private static final double ROUNDING = 1e-6;

    private CongestionCheck() {}

    /** True proves that the game is not monotone; false does not prove that it is. */
    public static boolean isViolated(DiscreteMfgSystem system) {
        double[] mean = State.uniform(system.layout()).density();
        double[] steep = Vectors.times(STEEP, State.random(system.layout(), 1).value());
        return DoubleStream.of(0.1, 1, 10)
                .anyMatch(crowding -> isViolated(system, State.of(Vectors.times(crowding, mean), steep, 0)));
    }

    private static boolean isViolated(DiscreteMfgSystem system, State state) {
        Layout layout = system.layout();
        Linearization jacobian = system.linearize(state);
        double[] m = Arrays.copyOf(state.density(), layout.unknowns());
        double[] u = Arrays.copyOf(Vectors.concat(new double[layout.size()], state.value()), layout.unknowns());
        double[] ofM = jacobian.apply(m);
        double[] ofU = jacobian.apply(u);
        double mixed = (Vectors.dot(u, ofM) + Vectors.dot(m, ofU)) / 2;
        double convexity = Vectors.dot(u, ofU);
        return Vectors.dot(m, ofM) - mixed * mixed / convexity < -ROUNDING * convexity;
    }
}
