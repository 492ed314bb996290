package org.mfg.discretization.internal.system;

import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Lanes;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.linear.LinearProblem;
import org.mfg.discretization.internal.linear.Solves;

/** A {@link Jacobian} in the coordinates of the {@link Linearization} interface. */
final class GridLinearization implements Linearization, Lanes {
    private final GridSystem system;
    private final State state;
    private final Jacobian jacobian;
    private final Solves problem;
    private final Layout layout;

    GridLinearization(GridSystem system, State state, Jacobian jacobian) {
        this(system, state, jacobian, system.linearSolver().problem(jacobian.regularized()));
    }

    private GridLinearization(GridSystem system, State state, Jacobian jacobian, Solves problem) {
        this.system = system;
        this.state = state;
        this.jacobian = jacobian;
        this.problem = problem;
        layout = system.layout();
    }

    /** The Jacobian is the true one with these factors on its rows; mirrored, also with a sign. */
    private BlockScales rows(boolean mirrored) {
        return BlockScales.of(layout, 1, mirrored ? -1 : 1, jacobian.blocks()::rowWeight);
    }

    private BlockScales columns(boolean mirrored) {
        return BlockScales.of(layout, 1, mirrored ? -1 : 1, jacobian.blocks()::columnWeight);
    }

    @Override
    public double[] apply(double[] step) {
        return apply(columns(false), step, rows(false), false);
    }

    @Override
    public double[] applyTransposed(double[] weights) {
        return apply(rows(true), weights, columns(true), true);
    }

    private double[] apply(BlockScales before, double[] in, BlockScales after, boolean mirrored) {
        double[] out = new double[in.length];
        jacobian.apply(before.inverse().view(in), out, mirrored);
        return after.inverse().multiply(out);
    }

    @Override
    public Optional<double[]> solve(double[] rhs, double tolerance) {
        return problem.solve(balance(rows(false).view(rhs)), tolerance, false)
                .map(x -> jacobian.gauge(columns(false).multiply(x)));
    }

    @Override
    public Optional<double[]> solveTransposed(double[] rhs, double tolerance) {
        return problem.solve(balance(columns(true).times(rhs)), tolerance, true)
                .map(x -> jacobian.gauge(rows(true).multiply(x)));
    }

    @Override
    public Linearization byEffect() {
        return problem instanceof LinearProblem whole
                ? new GridLinearization(system, state, jacobian, whole.byEffect())
                : this;
    }

    @Override
    public Optional<Linearization> sideBySide(double tolerance) {
        return problem instanceof LinearProblem whole
                ? whole.sideBySide(tolerance).map(lanes -> new GridLinearization(system, state, jacobian, lanes))
                : Optional.of(this);
    }

    /**
     * Makes the second block sum to zero where it must, in proportion to the density so as not to swamp a vacuum's tiny
     * rows. Such a game has scalars, so {@code rhs} is a copy.
     */
    private double[] balance(double[] rhs) {
        int size = layout.size();
        for (int[] group : jacobian.floating()) {
            double excess = IntStream.of(group)
                            .mapToDouble(p -> Vectors.sum(rhs, size + layout.start(p, 0), size + layout.start(p, 1)))
                            .sum()
                    / IntStream.of(group)
                            .mapToDouble(p -> Vectors.sum(state.density(), layout.start(p, 0), layout.start(p, 1)))
                            .sum();
            for (int p : group) {
                for (int i = layout.start(p, 0); i < layout.start(p, 1); i++) {
                    rhs[size + i] -= excess * state.density()[i];
                }
            }
        }
        return rhs;
    }

    @Override
    public Linearization shifted(double shift) {
        return shifted(shift, shift);
    }

    GridLinearization shifted(double ofDensity, double ofValue) {
        return new GridLinearization(system, state, jacobian.shifted(ofDensity, ofValue));
    }

    @Override
    public double[] applyCostDerivative(double[] change) {
        double[] out = new double[layout.unknowns()];
        costSlices().forEach(start -> Vectors.store(change, out, start));
        return out;
    }

    @Override
    public double[] applyCostDerivativeTransposed(double[] weights) {
        double[] sum = new double[layout.grid().size()];
        double[] slice = new double[sum.length];
        costSlices().forEach(start -> Vectors.axpy(1, Vectors.load(weights, start, slice), sum));
        return sum;
    }

    /** Where the slices of the HJB equations that have V begin. */
    private IntStream costSlices() {
        return IntStream.range(0, layout.populations().size())
                .filter(system::sharesCost)
                .flatMap(p -> IntStream.range(0, layout.slices()).map(k -> layout.start(p, k)));
    }

    /** By differences of the residual, so that a plugin's parameters need no derivative of their own. */
    @Override
    public double[] parameterDerivative(String name) {
        Double value = system.parameters().get(name);
        if (value == null) {
            throw new IllegalArgumentException("the model has no parameter " + name);
        }
        return new ParameterSlope(system, state, name, value).find();
    }
}
