package org.mfg.discretization.internal.linear;

import java.util.Map;
import org.mfg.contract.Games;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/** A smooth state without symmetry to linearize at, in the game's own scales. */
final class Slopes {
    private Slopes() {}

    static State of(DiscreteMfgSystem system) {
        Layout layout = system.layout();
        double[] density = new double[layout.size()];
        double[] value = new double[layout.size()];
        for (int k = 0; k < layout.slices(); k++) {
            Map<String, Double> slice = Map.of("k", k + 1.0);
            int start = layout.start(0, k);
            Vectors.store(Games.field("exp(0.4*cos(pi*x - k/9)*cos(y))").on(layout.grid(), slice), density, start);
            Vectors.store(
                    Games.field("0.1*sin(pi*x)*cos(y) + 0.01*k*sin(pi*y)").on(layout.grid(), slice), value, start);
        }
        return system.scales().toPure(State.of(layout.normalize(density), value, 0));
    }
}
