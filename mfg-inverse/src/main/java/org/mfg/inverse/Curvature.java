package org.mfg.inverse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.mfg.core.internal.Vectors;

/** What the latest secants have shown of a Hessian. It corrects a guess at the inverse by their BFGS updates. */
final class Curvature {
    private final List<Secant> secants = new ArrayList<>();
    private final int memory;

    Curvature(int memory) {
        this.memory = memory;
    }

    Curvature copy() {
        Curvature copy = new Curvature(memory);
        copy.secants.addAll(secants);
        return copy;
    }

    void remember(Secant secant) {
        if (secant.product() > 0) {
            secants.add(secant);
        }
        if (secants.size() > memory) {
            secants.remove(0);
        }
    }

    /** The factor that fits {@code guess} to the latest secant. */
    double scale(UnaryOperator<double[]> guess) {
        if (secants.isEmpty()) {
            return 1;
        }
        Secant last = secants.get(secants.size() - 1);
        return last.product() / Vectors.dot(last.change(), guess.apply(last.change()));
    }

    /** The corrected inverse times a vector, by Nocedal's two loops. */
    double[] solve(double[] vector, UnaryOperator<double[]> guess) {
        double[] rest = vector.clone();
        double[] shares = new double[secants.size()];
        for (int i = shares.length - 1; i >= 0; i--) {
            shares[i] =
                    Vectors.dot(secants.get(i).step(), rest) / secants.get(i).product();
            Vectors.axpy(-shares[i], secants.get(i).change(), rest);
        }
        double[] solution = guess.apply(rest);
        for (int i = 0; i < shares.length; i++) {
            Secant secant = secants.get(i);
            Vectors.axpy(
                    shares[i] - Vectors.dot(secant.change(), solution) / secant.product(), secant.step(), solution);
        }
        return solution;
    }
}
