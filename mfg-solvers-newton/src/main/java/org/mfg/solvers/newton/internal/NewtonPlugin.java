package org.mfg.solvers.newton.internal;

import org.mfg.core.ForwardSolver;
import org.mfg.core.Plugin;
import org.mfg.solvers.newton.NewtonSolver;

/** Offers {@link NewtonSolver} as {@code newton}. */
public final class NewtonPlugin extends Plugin<ForwardSolver, Plugin.NoOptions> {
    public NewtonPlugin() {
        super(
                ForwardSolver.class,
                "newton",
                "damped Newton, with continuation in the viscosity",
                Plugin.NoOptions.class);
    }

    @Override
    public ForwardSolver create(Plugin.NoOptions options) {
        return new NewtonSolver();
    }
}
