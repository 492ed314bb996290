package org.mfg.inverse.internal.objective;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Linearization;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Lanes;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.numerics.Sensitivity;
import org.mfg.inverse.internal.tracks.MotionReadings;

/**
 * The derivative of the density readings, by the implicit function theorem: {@code J dY = -F_p dp}. It needs only the
 * converged state, and not the way a solver got there. J is the dimensionless game's, so that a linear solve's
 * tolerance means the same in all units.
 */
final class DensitySensitivity {
    /** Where rounding bars the accuracy asked for, this much still serves. */
    private static final double USABLE = 1e-6;

    private static final double STEP = 1e-7;

    /** About the passes over a vector in a linear solve. */
    private static final int WORK = 50;

    private final Fit fit;
    private final Scales scales;
    final Linearization jacobian;
    private final MotionReadings.Derivative motion;

    /** For each unknown: the derivatives of the residual, and of the readings at a fixed state. */
    private final List<double[]> ofResidual = new ArrayList<>();

    private final List<double[]> ofReadings = new ArrayList<>();

    DensitySensitivity(Fit fit, DiscreteMfgSystem game, State state) {
        this.fit = fit;
        scales = game.scales();
        jacobian = game.dimensionless().linearize(scales.toPure(state));
        motion = fit.motionReadings.derivative(game, state);
        for (Unknown unknown : fit.unknowns) {
            double[] derivative = jacobian.parameterDerivative(unknown.name());
            ofResidual.add(derivative);
            ofReadings.add(atFixedState(game, state, unknown, Vectors.rms(derivative)));
        }
    }

    /** What they read beside the state, such as the initial density, enters the residual too. So {@code effect}, the size of that derivative, gives the step its scale. */
    private double[] atFixedState(DiscreteMfgSystem game, State state, Unknown unknown, double effect) {
        if ((fit.layout.isStationary() && fit.tracks.isEmpty()) || effect == 0) {
            return new double[count()];
        }
        double value = requireNonNull(game.parameters().get(unknown.name()));
        double room = unknown.max() - value > value - unknown.min() ? unknown.max() - value : unknown.min() - value;
        double step = Math.copySign(
                Math.min(STEP / effect, Math.abs(room) / 2),
                Double.isFinite(unknown.min()) || Double.isFinite(unknown.max()) ? room : value);
        DiscreteMfgSystem moved = game.withParameters(Map.of(unknown.name(), value + step));
        return Vectors.times(
                1 / step,
                Vectors.concat(
                        fit.densityReadings.read(
                                Vectors.plus(moved.initialDensity(), -1, game.initialDensity()), new double[0]),
                        Vectors.plus(fit.motionReadings.read(moved, state), -1, fit.motionReadings.read(game, state))));
    }

    private int count() {
        return fit.densityData.values().length + fit.motionReadings.count();
    }

    /** With linear solves to this relative residual. */
    Sensitivity accurateTo(double tolerance) {
        return of((vectors, product) -> vectors.stream()
                .map(vector -> alone(vector, jacobian, tolerance, product))
                .toList());
    }

    /** With solves that stop {@link Lanes#byEffect}. A sketch bears their errors, since no iteration builds on it. */
    Sensitivity sketchedTo(double tolerance) {
        return jacobian instanceof Lanes lanes
                ? of((vectors, product) -> sideBySide(vectors, lanes, tolerance, product))
                : accurateTo(tolerance);
    }

    private Sensitivity of(BiFunction<List<double[]>, Product, List<double[]>> all) {
        return new Sensitivity() {
            @Override
            public int count() {
                return DensitySensitivity.this.count();
            }

            @Override
            public List<double[]> pushAll(List<double[]> raws) {
                return all.apply(raws, DensitySensitivity.this::push);
            }

            @Override
            public List<double[]> pullAll(List<double[]> weights) {
                return all.apply(weights, DensitySensitivity.this::pull);
            }
        };
    }

    /** Empty where its linear solve fails. */
    @FunctionalInterface
    private interface Product {
        Optional<double[]> of(double[] vector, Linearization solver, double tolerance);
    }

    /** What the lanes leave is done in turn. */
    private List<double[]> sideBySide(List<double[]> vectors, Lanes lanes, double tolerance, Product product) {
        List<Optional<double[]>> found = new ArrayList<>(Collections.nCopies(vectors.size(), Optional.empty()));
        if (vectors.size() > 1) {
            lanes.sideBySide(tolerance)
                    .ifPresent(solver -> Parallel.forEach(
                            vectors.size(),
                            (long) WORK * fit.layout.unknowns(),
                            i -> found.set(i, product.of(vectors.get(i), solver, tolerance))));
        }
        return IntStream.range(0, vectors.size())
                .mapToObj(
                        i -> found.get(i).orElseGet(() -> alone(vectors.get(i), lanes.byEffect(), tolerance, product)))
                .toList();
    }

    private static double[] alone(double[] vector, Linearization solver, double tolerance, Product product) {
        return product.of(vector, solver, tolerance)
                .or(() -> tolerance < USABLE ? product.of(vector, solver, USABLE) : Optional.empty())
                .orElseThrow(() -> new ArithmeticException("the linearized game could not be solved at this cost; "
                        + "it may be singular there, which more viscosity or coupling mends"));
    }

    private Optional<double[]> push(double[] raw, Linearization solver, double tolerance) {
        int cells = fit.densityData.values().length;
        double[] parameters = Arrays.copyOfRange(raw, fit.nodes(), raw.length);
        double[] forcing = solver.applyCostDerivative(Vectors.times(
                1 / scales.cost(),
                Arrays.copyOf(Arrays.copyOf(raw, fit.nodes()), fit.layout.grid().size())));
        for (int i = 0; i < parameters.length; i++) {
            Vectors.axpy(parameters[i], ofResidual.get(i), forcing);
        }
        return solver.solve(forcing, tolerance).map(step -> {
            double[] change = Dense.combine(ofReadings, parameters, count());
            Vectors.axpy(-scales.density(), fit.densityReadings.read(new double[0], step), change, 0, cells);
            motion.addProduct(-1, step, change, cells);
            return change;
        });
    }

    private Optional<double[]> pull(double[] weights, Linearization solver, double tolerance) {
        double[] rhs = fit.densityReadings.spread(Vectors.times(-scales.density(), weights));
        motion.addTransposedProduct(-1, weights, fit.densityData.values().length, rhs);
        return solver.solveTransposed(rhs, tolerance)
                .map(adjoint -> Vectors.concat(
                        Vectors.times(
                                1 / scales.cost(),
                                Arrays.copyOf(solver.applyCostDerivativeTransposed(adjoint), fit.nodes())),
                        Vectors.plus(Dense.times(ofResidual, adjoint), 1, Dense.times(ofReadings, weights))));
    }
}
