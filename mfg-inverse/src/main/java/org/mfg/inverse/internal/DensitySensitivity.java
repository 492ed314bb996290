package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * The derivative of the density readings, by the implicit function theorem: {@code J dY = -F_p dp}. It needs only the
 * converged state, and not the way a solver got there.
 */
final class DensitySensitivity {
    /** Where rounding bars the accuracy asked for, this much still serves. */
    private static final double USABLE = 1e-6;

    private static final double STEP = 1e-6;

    private final Fit fit;
    private final Linearization jacobian;

    /** For each unknown: the derivatives in z of the residual, and of the readings through the initial density. */
    private final List<double[]> ofResidual = new ArrayList<>();

    private final List<double[]> ofReadings = new ArrayList<>();

    DensitySensitivity(Fit fit, double[] raw, DiscreteMfgSystem game, State state) {
        this.fit = fit;
        jacobian = game.linearize(state);
        for (int i = 0; i < fit.coordinates.size(); i++) {
            int at = fit.layout.grid().size() + i;
            Coordinate coordinate = fit.coordinates.get(i);
            double[] derivative =
                    jacobian.parameterDerivative(coordinate.unknown().name());
            ofResidual.add(Vectors.times(coordinate.derivative(raw[at]), derivative));
            double[] change = Vectors.plus(nudged(raw, at, STEP, state), -1, nudged(raw, at, -STEP, state));
            ofReadings.add(Vectors.times(0.5 / STEP, change));
        }
    }

    private double[] nudged(double[] raw, int at, double step, State state) {
        double[] moved = raw.clone();
        moved[at] += step;
        return fit.readDensity(fit.game(moved), state);
    }

    /** With linear solves to this relative tolerance. */
    Sensitivity accurateTo(double tolerance) {
        int nodes = fit.layout.grid().size();
        int given = fit.layout.isStationary() ? 0 : nodes;
        return new Sensitivity() {
            @Override
            public int count() {
                return fit.densityData.values().length;
            }

            @Override
            public double[] push(double[] raw) {
                double[] z = Arrays.copyOfRange(raw, nodes, raw.length);
                double[] forcing = jacobian.applyCostDerivative(Arrays.copyOf(raw, nodes));
                for (int i = 0; i < z.length; i++) {
                    Vectors.axpy(z[i], ofResidual.get(i), forcing);
                }
                double[] levels = new double[given + fit.layout.size()];
                System.arraycopy(solve(jacobian::solve, forcing, tolerance), 0, levels, given, fit.layout.size());
                return Vectors.plus(Dense.combine(ofReadings, z, count()), -1, fit.densityReadings.read(levels));
            }

            @Override
            public double[] pull(double[] weights) {
                double[] rhs = new double[fit.layout.unknowns()];
                double[] levels = fit.densityReadings.spread(Vectors.times(-1, weights));
                System.arraycopy(levels, given, rhs, 0, fit.layout.size());
                double[] adjoint = solve(jacobian::solveTransposed, rhs, tolerance);
                return Vectors.concat(
                        jacobian.applyCostDerivativeTransposed(adjoint),
                        Vectors.plus(Dense.times(ofResidual, adjoint), 1, Dense.times(ofReadings, weights)));
            }
        };
    }

    private static double[] solve(
            BiFunction<double[], Double, Optional<double[]>> solver, double[] rhs, double tolerance) {
        return solver.apply(rhs, tolerance)
                .or(() -> tolerance < USABLE ? solver.apply(rhs, USABLE) : Optional.empty())
                .orElseThrow(() -> new ArithmeticException("the linearized game could not be solved at this cost; "
                        + "it may be singular there, which more viscosity or coupling mends"));
    }
}
