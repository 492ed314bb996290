package org.mfg.solvers.hrf;

import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Iterate;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/** Experiment. */
public final class HrfSolver implements ForwardSolver {
    static double p(String k, double d) { return Double.parseDouble(System.getProperty(k, "" + d)); }
    @Override
    public ForwardResult solve(DiscreteMfgSystem system, State start, Control control) {
        Layout layout = system.layout();
        double[] tau = {layout.isStationary() ? 0.1 : 1};
        return ForwardLoop.run(system, start, control, cur -> {
            tau[0] *= cur.norm() > 1e-2 ? 4 : 100;
            Linearization j = system.linearize(cur.state());
            Optional<double[]> step = j.shifted(1 / tau[0]).solve(Vectors.times(-1, cur.residual()), 1e-3);
            if (step.isEmpty()) return Optional.empty();
            State lin = cur.state().plus(1, step.get());
            double[] m = cur.state().density().clone();
            for (int i = 0; i < m.length; i++) {
                double d = step.get()[i] / m[i];
                m[i] *= d > -0.5 ? 1 + d : Math.max(0.05, 0.5 * Math.exp(2 * d + 1));
            }
            return Optional.of(Iterate.at(system, State.of(layout.normalize(m), lin.value(), lin.lambda())));
        });
    }
}
