package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.discretization.internal.control.Calculation;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.terms.FaceValues;
import org.mfg.discretization.internal.terms.HamiltonianValues;
import org.mfg.discretization.internal.terms.Radial;

/** Tries one population's Hamiltonian, of either kind, on uniform slopes of u in a given crowd. */
final class HamiltonianProbe {
    /** A control may run away on a slope that no solution has, so it raises a scale by this factor at most. */
    static final double MOST_BY_CONTROL = 10;

    /** Under this share of its size in motion, a cost at rest is a 0 that was rounded, as a revenue without sales is. */
    private static final double ROUNDING = 1e-12;

    private static final double RUNAWAY = 100;

    /** A cost has a pole at rest if it rises so many times more from the other share of the usual speed to rest as it does before. */
    private static final double POLE = 10;

    private static final double SLOW = 0.3;

    /** An integrand is regular at rest if this share of the usual speed changes it little. */
    private static final double CREEPING = 0.01;

    private final Object hamiltonian;
    private final Layout layout;
    private final double[] stretch;
    private final Map<String, double[]> crowd;
    private final int n;
    private final int faces;

    /** H at each node, and the speeds there. */
    record Answer(double[] h, double[] speeds) {}

    HamiltonianProbe(Terms terms, int population, Map<String, double[]> crowd) {
        hamiltonian = terms.agents().get(population).hamiltonian();
        layout = terms.layout();
        stretch = terms.ruler().stretch();
        this.crowd = crowd;
        n = layout.grid().size();
        faces = 2 * layout.grid().dimension();
    }

    /** What the Hamiltonian puts at stake on a flat u: the shift's energy, or what the controls gain and rest costs. A constant counts if the population {@code leaks}. A control has run away if it is far above the {@code usual} speed. */
    double energy(int slice, boolean leaks, double usual) {
        if (hamiltonian instanceof Radial radial) {
            double[] square = square(radial, slice, 0);
            return Vectors.dot(square, radial(radial, slice, square).dq()) / n;
        }
        // Rest may cost without end where a budget cannot be met, so only nodes at which agents can rest count.
        FaceValues uphill = general(slice, face -> -Double.MAX_VALUE, true);
        int[] still = IntStream.range(0, n)
                .filter(i -> IntStream.range(0, faces).allMatch(face -> !(uphill.speed(face)[i] > 0)))
                .toArray();
        Supplier<IntStream> nodes = () -> still.length > 0 ? IntStream.of(still) : IntStream.range(0, n);
        double[] rest = rest(slice, usual);
        FaceValues flat = general(slice, face -> 0, true);
        double[] free = flat.h();
        double level = median(nodes.get().mapToDouble(i -> rest[i]));
        double size = median(nodes.get().mapToDouble(i -> Math.abs(rest[i])));
        double gain = median(nodes.get().mapToDouble(i -> Math.abs(free[i] - rest[i])));
        boolean runsAway = IntStream.range(0, faces)
                .anyMatch(face -> median(nodes.get().mapToDouble(i -> flat.speed(face)[i]))
                        > RUNAWAY * usual * stretch[face / 2]);
        return Math.max(
                leaks ? size : median(nodes.get().mapToDouble(i -> Math.abs(rest[i] - level))),
                runsAway && size > ROUNDING * gain ? Math.min(gain, MOST_BY_CONTROL * size) : gain);
    }

    /** H at rest; or near it, where a control rests on a bound at which its cost has a pole, as 1/c has at 1e-9. */
    private double[] rest(int slice, double usual) {
        double[] rest = general(slice, face -> 0, false).h();
        if (hamiltonian instanceof Steering steering && usual > 0) {
            double[] slow = steering.nearRest(steering.cost(), slice, crowd, speeds(SLOW * usual), false);
            double[] fast = steering.nearRest(steering.cost(), slice, crowd, speeds(usual), false);
            Arrays.setAll(rest, i -> -rest[i] - slow[i] > POLE * Math.abs(slow[i] - fast[i]) ? -slow[i] : rest[i]);
        }
        return rest;
    }

    /** Unequal, so that two controls do not cancel in a formula. */
    private double[] speeds(double speed) {
        return IntStream.range(0, stretch.length)
                .mapToDouble(a -> speed * stretch[a] / Math.sqrt(1 + a))
                .toArray();
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }

    /** The agents' mean speed down a slope of u. */
    double speed(double slope) {
        int slice = layout.slices() / 2;
        if (hamiltonian instanceof Radial radial) {
            return 2
                    * slope
                    * Vectors.mean(radial(radial, slice, Vectors.filled(n, slope * slope))
                            .dq());
        }
        FaceValues values = general(slice, face -> slope, true);
        return IntStream.range(0, faces)
                .mapToDouble(face -> Vectors.mean(values.speed(face)) / stretch[face / 2])
                .max()
                .orElseThrow();
    }

    /** Where u falls by this slope along every axis. */
    Answer along(int slice, double slope) {
        if (hamiltonian instanceof Radial radial) {
            double[] square = square(radial, slice, -slope);
            HamiltonianValues values = radial(radial, slice, square);
            double[] speeds = new double[n];
            Arrays.setAll(speeds, i -> 2 * Math.sqrt(square[i]) * values.dq()[i]);
            return new Answer(values.h(), speeds);
        }
        FaceValues values = general(slice, face -> face % 2 == 0 ? slope : -slope, true);
        double[] speeds = new double[faces * n];
        Arrays.setAll(speeds, i -> values.speed(i / n)[i % n] / stretch[i / n / 2]);
        return new Answer(values.h(), speeds);
    }

    /** The size of an integrand at rest; or at this speed, if it is next to 0 there or has a pole. */
    double size(Formula integrand, Terms.Summand summand, DoubleSupplier speed) {
        if (!(hamiltonian instanceof Steering steering)) {
            return Vectors.rms(summand.at(0, crowd, null, false).value());
        }
        Calculation formula = new Calculation(integrand);
        DoubleUnaryOperator sizeAt = moving -> DoubleStream.of(moving, -moving)
                .map(signed -> Vectors.rms(steering.nearRest(formula, 0, crowd, speeds(signed), true)))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        double atRest = sizeAt.applyAsDouble(0);
        if (steering.controls().stream().noneMatch(integrand::uses)) {
            return atRest;
        }
        double usual = speed.getAsDouble();
        return Math.abs(Math.log(sizeAt.applyAsDouble(CREEPING * usual) / atRest)) < 1
                ? atRest
                : sizeAt.applyAsDouble(usual);
    }

    /** With this {@code fall} of u out through each face. */
    private FaceValues general(int slice, IntToDoubleFunction fall, boolean open) {
        FaceValues values = new FaceValues(layout.grid()).reset(slice, (node, face) -> open, crowd, false);
        for (int face = 0; face < faces; face++) {
            Arrays.fill(values.slope(face), Math.min(Double.MAX_VALUE, -fall.applyAsDouble(face) / stretch[face / 2]));
        }
        ((GeneralHamiltonian.Discrete) hamiltonian).evaluate(values, values);
        return values;
    }

    private double[] square(Radial radial, int slice, double slope) {
        double[] square = new double[n];
        for (int a = 0; a < layout.grid().dimension(); a++) {
            double[] shifted = Vectors.filled(n, slope);
            radial.addShift(slice, a, crowd, shifted);
            Vectors.addProduct(shifted, shifted, square);
        }
        return square;
    }

    private HamiltonianValues radial(Radial radial, int slice, double[] square) {
        HamiltonianValues values = new HamiltonianValues(n);
        radial.evaluate(slice, square, crowd, values);
        return values;
    }
}
