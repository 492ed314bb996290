package org.mfg.inverse.internal;

import java.util.Arrays;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;

/** An {@link ObjectivePoint} as users see it. */
record Snapshot(ObjectivePoint point, int iteration, int forwardSolves) implements Estimate {

    /** A checkpoint: the two counts, the three weights, the prior's three scales, and then the whitened variables. */
    private static final int HEADER = 8;

    record Resumed(int iteration, int forwardSolves, Evidence.Choice choice, double[] white) {}

    static Resumed resumed(double[] checkpoint, Prior prior) {
        return new Resumed(
                (int) checkpoint[0],
                (int) checkpoint[1],
                new Evidence.Choice(
                        prior.withLengthScale(checkpoint[5])
                                .withVariance(checkpoint[6])
                                .withNugget(checkpoint[7]),
                        Weights.of(checkpoint[2], checkpoint[3], checkpoint[4])),
                Arrays.copyOfRange(checkpoint, HEADER, checkpoint.length));
    }

    @Override
    public double[] checkpoint() {
        double[] header = {
            iteration,
            forwardSolves,
            weights().alpha(),
            weights().beta(),
            weights().gamma(),
            prior().lengthScale().orElseThrow(),
            prior().variance(),
            prior().nugget()
        };
        return Vectors.concat(header, point.position());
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
        return point.objective.weights;
    }

    @Override
    public Prior prior() {
        return point.objective.prior;
    }

    @Override
    public double[] fittedDensity() {
        return Vectors.plus(point.densityMisfit, 1, point.objective.fit.densityData.values());
    }

    @Override
    public double[] fittedCost() {
        Fit fit = point.objective.fit;
        return fit.withMean(Vectors.plus(point.costMisfit, 1, fit.costData.values()));
    }
}
