package org.mfg.solvers.newton;

import java.util.Optional;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.toolkit.Arithmetic;
import org.mfg.core.toolkit.Forcing;
import org.mfg.core.toolkit.Steps;

/** Solves {@code J step = -F}, and backtracks along the step until {@code |F|} has fallen. */
record NewtonStep(DiscreteMfgSystem system, Forcing forcing) implements ForwardLoop.Step {
    private static final double ARMIJO = 1e-4;
    private static final double SHORTEST = 1e-3;

    /** Keeps a singular Jacobian from giving an unbounded step, and is too small to slow convergence. */
    private static final double SHIFT = 1e-10;

    @Override
    public Optional<Iterate> next(Iterate current) {
        return system.linearize(current.state())
                .shifted(SHIFT)
                .solve(Arithmetic.times(-1, current.residual()), forcing.next(current))
                .flatMap(step -> search(current, step));
    }

    private Optional<Iterate> search(Iterate current, double[] step) {
        double before = current.euclideanNorm();
        for (double length = 1; length > SHORTEST; length /= 2) {
            Iterate trial = Steps.along(system, current, length, step);
            if (trial.euclideanNorm() <= (1 - ARMIJO * length) * before) {
                return Optional.of(Steps.withoutOvershoot(system, current, trial, length, step));
            }
        }
        return Optional.empty();
    }

    @Override
    public String failure() {
        return "no Newton step lowers the residual; the hrf solver needs no such decrease";
    }
}
