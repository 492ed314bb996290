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
    /** Tried in turn. Beside a large constant a short step is lost in rounding, and a long one crosses kinks. */
    private static final double[] STEPS = {1e-6, 1e-7, 1e-5, 1e-8, 1e-4, 1e-9, 1e-3};

    private static final double TOLERANCE = 1e-4;

    /** The roughness, in cells, that is added to a start that is not flat. Much more would turn its slopes round. */
    private static final double RIPPLE = 0.03;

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

    /** A range of the unknowns, with the size of a step in them, and of the equations. */
    private record Block(String unknown, String equation, int from, int to, double size) {}

    public DerivativeCheck(DiscreteMfgSystem system) {
        this.system = system;
        layout = system.layout();
        State start = system.start();
        double[] density = State.uniform(layout).density();
        Arrays.setAll(density, i -> density[i] * (0.7 + 0.6 * random.nextDouble()));
        double[] value = Vectors.plus(
                start.value(),
                Vectors.isZero(start.value()) ? cell() : RIPPLE * cell(),
                Seeds.gaussian(random, layout.size()));
        double[] scalars = start.scalars().clone();
        Arrays.setAll(
                scalars,
                i -> layout.scalars().get(i / layout.slices()).kind() == Layout.Scalar.Kind.TOLL
                        ? cell() * random.nextDouble()
                        : scalars[i]);
        state = State.of(layout.normalize(density), value, scalars);
        jacobian = system.linearize(state);
    }

    private double cell() {
        return layout.grid().axis(0).spacing();
    }

    /** Block by block, since a large Laplacian would hide a wrong coupling. */
    public List<Finding> findings() {
        int size = layout.size();
        // Beside a large u, a step of a cell would be lost in rounding.
        List<Block> blocks = new ArrayList<>(List.of(
                new Block("m", "HJB", 0, size, state.density()[0]),
                new Block(
                        "u", "Fokker-Planck", size, 2 * size, Math.max(cell(), 1e-3 * Vectors.maxAbs(state.value())))));
        if (layout.scalars().stream().anyMatch(scalar -> scalar.group() == Layout.OPEN)) {
            blocks.add(new Block("the scalars", "the scalars' equations", 2 * size, layout.unknowns(), 1));
        }
        List<Finding> findings = new ArrayList<>();
        for (Block column : blocks) {
            double[] step = draw(column, column.size());
            double[] exact = jacobian.apply(step);
            for (Block row : blocks) {
                String name = row.equation() + " in " + column.unknown();
                double error = Double.NaN;
                for (int i = 0; i < STEPS.length && !(error <= TOLERANCE); i++) {
                    double found = error(step, STEPS[i], exact, row);
                    error = found >= error || Double.isNaN(found) ? error : found;
                }
                findings.add(new Finding(name, error, TOLERANCE));
                findings.add(transposed(name, step, exact, draw(row, 1)));
            }
        }
        return findings;
    }

    private double error(double[] step, double length, double[] exact, Block row) {
        double[] above = system.residual(state.plus(length, step));
        double[] slope =
                Vectors.times(0.5 / length, Vectors.plus(above, -1, system.residual(state.plus(-length, step))));
        // A sum of absolute values, on which the few nodes at a kink have little weight.
        double scale = sum(exact, row) + sum(slope, row) + 1e-4 * sum(above, row) + Double.MIN_NORMAL;
        return sum(Vectors.plus(exact, -1, slope), row) / scale;
    }

    private Finding transposed(String name, double[] step, double[] image, double[] weights) {
        double[] terms = new double[image.length];
        Vectors.multiply(weights, image, terms);
        double gap = Vectors.dot(weights, image) - Vectors.dot(jacobian.applyTransposed(weights), step);
        return new Finding(name + ", transposed", Math.abs(gap) / (Vectors.norm(terms) + Double.MIN_NORMAL), 1e-8);
    }

    private double[] draw(Block block, double size) {
        double[] vector = new double[layout.unknowns()];
        Vectors.store(Vectors.times(size, Seeds.gaussian(random, block.to() - block.from())), vector, block.from());
        return vector;
    }

    private static double sum(double[] vector, Block block) {
        return Arrays.stream(vector, block.from(), block.to()).map(Math::abs).sum();
    }
}
