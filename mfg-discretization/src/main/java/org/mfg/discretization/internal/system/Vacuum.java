package org.mfg.discretization.internal.system;

import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.State;
import org.mfg.core.internal.Polish;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;

/**
 * Solves a stationary HJB equation alone where there is almost no density, and holds u where the crowd is. Steps on all the
 * equations mend u there only by thinning the vacuum further, since it hardly enters the Fokker-Planck equation.
 */
record Vacuum(Equations equations, double[] cost) implements Polish {
    private static final double THIN = 1e-3;

    /** The rate, for each unit of density, at which u is drawn back to where it was. */
    private static final double HOLD = 1e4;

    /** A false well fills by one node a round, so a longer grid gets as many as it has nodes across. */
    private static final int ROUNDS = 100;

    private static final double REDUCTION = 1e-8;
    private static final double ACCURACY = 1e-3;

    /** A u that sinks this far under the rest marks a place that the crowd should fill, and has no bottom. */
    private static final double SINKING = 1;

    @Override
    public Optional<State> polish(State rough, double tolerance) {
        if (Vectors.min(rough.density()) >= THIN) {
            return Optional.empty();
        }
        State own = State.of(rough.density(), rough.value().clone(), rough.scalars());
        boolean changed = false;
        for (Family family : Family.all(equations)) {
            changed |= improve(family, own);
        }
        return changed ? Optional.of(own) : Optional.empty();
    }

    /** Changes the state's values in place, by Howard's method; false if most of their residual is in the crowd. */
    private boolean improve(Family family, State own) {
        double[] density = family.load(own.density(), 0);
        double[] hold = Vectors.times(HOLD, density);
        double[] first = family.load(own.value(), 0);
        Family.Policy policy = family.policy(own, 0, cost);
        if (!isMostlyThin(policy.residual(), density)) {
            return false;
        }
        double goal = REDUCTION * Vectors.rms(policy.residual());
        double[] left = policy.residual();
        int rounds =
                Math.max(ROUNDS, IntStream.of(equations.layout().grid().shape()).sum());
        for (int round = 0; round < rounds && Vectors.rms(left) > goal; round++) {
            // Nothing else ends the cost of those who are caught in a false well.
            double[] damped = hold.clone();
            Vectors.addConstant(Vectors.rms(left), damped, 0, damped.length);
            Optional<double[]> step = family.heldStep(policy, left, damped, ACCURACY);
            if (step.isEmpty()) {
                break;
            }
            family.advance(step.get(), 0, own.value(), own.scalars());
            double[] value = family.load(own.value(), 0);
            if (Family.isRounding(step.get(), value) || Vectors.min(value) < Vectors.min(first) - SINKING) {
                break;
            }
            policy = family.policy(own, 0, cost);
            left = policy.residual();
            Vectors.addProduct(hold, Vectors.plus(first, -1, value), left);
        }
        return true;
    }

    private static boolean isMostlyThin(double[] residual, double[] density) {
        double balance = 0;
        for (int i = 0; i < residual.length; i++) {
            balance += (density[i] < THIN ? 1 : -1) * residual[i] * residual[i];
        }
        return balance > 0;
    }

    @Override
    public boolean helpsNear() {
        return true;
    }
}
