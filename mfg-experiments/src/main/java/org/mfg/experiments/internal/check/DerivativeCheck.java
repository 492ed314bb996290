package org.mfg.experiments.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;

/** Tests a system's Jacobian against what does not depend on it: differences of the residual, and the adjoint identity. */
public final class DerivativeCheck {
    private static final double STEP = 1e-6;

    private final DiscreteMfgSystem system;
    private final Layout layout;
    private final State state;
    private final Linearization jacobian;
    private final Random random = Seeds.random(1);

    /** A relative error, and the most that rounding and kinks explain. */
    public record Finding(String what, double error, double tolerance) {
        public boolean holds() {
            return error <= tolerance;
        }
    }

    public DerivativeCheck(DiscreteMfgSystem system) {
        this.system = system;
        layout = system.layout();
        double[] density = State.uniform(layout).density();
        Arrays.setAll(density, i -> density[i] * (0.7 + 0.6 * random.nextDouble()));
        double[] value = Vectors.times(cell(), Seeds.gaussian(random, layout.size()));
        state = State.of(layout.normalize(density), value, 0);
        jacobian = system.linearize(state);
    }

    private double cell() {
        return layout.grid().axis(0).spacing();
    }

    /** Block by block, since a large Laplacian would hide a wrong coupling. */
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        for (int column = 0; column < 2; column++) {
            double[] step = block(column, column == 0 ? state.density()[0] : cell());
            double[] exact = jacobian.apply(step);
            double[] above = system.residual(state.plus(STEP, step));
            double[] slope =
                    Vectors.times(0.5 / STEP, Vectors.plus(above, -1, system.residual(state.plus(-STEP, step))));
            for (int row = 0; row < 2; row++) {
                String name = (row == 0 ? "HJB" : "Fokker-Planck") + " in " + (column == 0 ? "m" : "u");
                // A sum of absolute values, on which the few nodes at a kink have little weight.
                double scale = sum(exact, row) + sum(slope, row) + 1e-4 * sum(above, row) + Double.MIN_NORMAL;
                findings.add(new Finding(name, sum(Vectors.plus(exact, -1, slope), row) / scale, 1e-4));
                findings.add(transposed(name, step, exact, block(row, 1)));
            }
        }
        return findings;
    }

    private Finding transposed(String name, double[] step, double[] image, double[] weights) {
        double[] terms = new double[image.length];
        Vectors.multiply(weights, image, terms);
        double gap = Vectors.dot(weights, image) - Vectors.dot(jacobian.applyTransposed(weights), step);
        return new Finding(name + ", transposed", Math.abs(gap) / (Vectors.norm(terms) + Double.MIN_NORMAL), 1e-8);
    }

    private double[] block(int index, double size) {
        double[] vector = new double[layout.unknowns()];
        System.arraycopy(
                Vectors.times(size, Seeds.gaussian(random, layout.size())),
                0,
                vector,
                index * layout.size(),
                layout.size());
        return vector;
    }

    private double sum(double[] vector, int block) {
        return Arrays.stream(vector, block * layout.size(), (block + 1) * layout.size())
                .map(Math::abs)
                .sum();
    }
}
