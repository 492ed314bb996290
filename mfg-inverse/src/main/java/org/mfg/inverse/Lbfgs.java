package org.mfg.inverse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Control;
import org.mfg.core.DescentLoop;
import org.mfg.core.InvalidInputException;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.OptimizerResult;
import org.mfg.core.internal.Vectors;

/** Limited-memory BFGS with a line search, starting from the objective's own preconditioner. Immutable. */
public final class Lbfgs implements InverseOptimizer {
    private final int memory;

    /** With a memory of 30 steps. */
    public Lbfgs() {
        this(30);
    }

    private Lbfgs(int memory) {
        InvalidInputException.requirePositive("memory", memory);
        this.memory = memory;
    }

    /** A copy that remembers this many steps. */
    public Lbfgs withMemory(int memory) {
        return new Lbfgs(memory);
    }

    @Override
    public OptimizerResult minimize(LeastSquaresPoint start, Control control) {
        List<Secant> secants = new ArrayList<>();
        return DescentLoop.run(start, control, new DescentLoop.Direction() {
            private @Nullable LeastSquaresPoint previous;

            @Override
            public double[] at(LeastSquaresPoint point) {
                if (previous != null) {
                    remember(secants, Secant.between(previous, point));
                }
                previous = point;
                return twoLoops(secants, point);
            }
        });
    }

    private void remember(List<Secant> secants, Secant secant) {
        if (secant.product() > 0) {
            secants.add(secant);
        }
        if (secants.size() > memory) {
            secants.remove(0);
        }
    }

    private static double[] twoLoops(List<Secant> secants, LeastSquaresPoint point) {
        double[] q = Vectors.times(-1, point.gradient());
        double[] shares = new double[secants.size()];
        for (int i = shares.length - 1; i >= 0; i--) {
            shares[i] = Vectors.dot(secants.get(i).step(), q) / secants.get(i).product();
            Vectors.axpy(-shares[i], secants.get(i).change(), q);
        }
        double[] direction = point.precondition(q);
        if (!secants.isEmpty()) {
            Secant last = secants.get(shares.length - 1);
            double scale = last.product() / Vectors.dot(last.change(), point.precondition(last.change()));
            direction = Vectors.times(scale, direction);
        }
        for (int i = 0; i < shares.length; i++) {
            Secant secant = secants.get(i);
            Vectors.axpy(
                    shares[i] - Vectors.dot(secant.change(), direction) / secant.product(), secant.step(), direction);
        }
        return direction;
    }
}
