package org.mfg.core.internal.descent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.mfg.core.internal.Vectors;

/** What the latest secants have shown of a Hessian. It corrects a guess at the inverse by their BFGS updates. */
public final class Curvature {
    /** Limits on the Hessian's products that are kept. */
    private static final int MOST_PRODUCTS = 100;

    private static final int MOST_ENTRIES = 4_000_000;

    private final List<Secant> secants = new ArrayList<>();
    private final int memory;

    public Curvature(int memory) {
        this.memory = memory;
    }

    /** With room for many products with a Hessian of this size. */
    public static Curvature ofProducts(int size) {
        return new Curvature(Math.max(2, Math.min(MOST_PRODUCTS, MOST_ENTRIES / size)));
    }

    /** A copy with room for as many more. */
    public Curvature extensible() {
        Curvature copy = new Curvature(secants.size() + memory);
        copy.secants.addAll(secants);
        return copy;
    }

    public boolean hasRoom() {
        return secants.size() < memory;
    }

    public void remember(Secant secant) {
        if (secant.product() > 0) {
            secants.add(secant);
        }
        if (secants.size() > memory) {
            secants.remove(0);
        }
    }

    /** The factor that fits {@code guess} to the latest secant. */
    public double scale(UnaryOperator<double[]> guess) {
        if (secants.isEmpty()) {
            return 1;
        }
        Secant last = secants.get(secants.size() - 1);
        return last.product() / Vectors.dot(last.change(), guess.apply(last.change()));
    }

    /** The corrected inverse times a vector, by Nocedal's two loops. */
    public double[] solve(double[] vector, UnaryOperator<double[]> guess) {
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
