package org.mfg.inverse.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.objective.ObjectivePoint;

/** An {@link ObjectivePoint} as users see it. */
record Snapshot(ObjectivePoint point, int iteration, int forwardSolves, Tuner.Memory memory) implements Estimate {
    @Override
    public double[] checkpoint() {
        return new Checkpoint(iteration, forwardSolves, memory, point.objective.tuning, point.position()).numbers();
    }

    @Override
    public DiscreteMfgSystem system() {
        return point.game;
    }

    @Override
    public ForwardResult solution() {
        return point.solution;
    }

    @Override
    public double objective() {
        return point.value();
    }

    @Override
    public double gradientNorm() {
        try {
            return point.solution.isConverged() ? Vectors.norm(point.gradient()) : Double.NaN;
        } catch (ArithmeticException e) {
            return Double.NaN;
        }
    }

    @Override
    public Weights weights() {
        return point.objective.tuning.weights();
    }

    @Override
    public Prior prior() {
        return point.objective.tuning.prior();
    }

    @Override
    public double[] fittedDensity() {
        return Arrays.copyOf(point.density.fitted(), point.objective.fit.densityData.values().length);
    }

    @Override
    public double[] fittedCost() {
        return point.cost.fitted().clone();
    }

    @Override
    public OptionalDouble individuals() {
        return point.objective.fit.densityData.isCounts() && !point.objective.fit.densityData.isHeadCount()
                ? OptionalDouble.of(point.density.factor())
                : OptionalDouble.empty();
    }
}
