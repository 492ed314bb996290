package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Terms;

/**
 * The most that probes may make of the scale of cost, of the Hamiltonian and of each aggregate's integrand, in the user's units. A probe also
 * sees controls and places that nobody chooses, so it can find a size beside which a wrong state looks solved.
 */
record Ceilings(double cost, double hamiltonian, double[] integrals) {
    /** A residual above this share of what a term amounts to in a state puts a ceiling on that term. */
    private static final double UNSOLVED = 1e-8;

    static Ceilings none(Terms terms) {
        return new Ceilings(
                Double.POSITIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                Vectors.filled(terms.market().rules().size(), Double.POSITIVE_INFINITY));
    }

    Ceilings withCost(double most) {
        return new Ceilings(Math.min(cost, most), hamiltonian, integrals);
    }

    /** With the last two lowered by a state, which is in pure numbers as the {@code field} V is. */
    Ceilings lowered(Equations equations, State state, double[] field) {
        Layout layout = equations.layout();
        double[] terms = new double[layout.slices()];
        double[] misses = new double[terms.length];
        double[][] sums = new double[integrals.length][terms.length];
        double[][] gaps = new double[integrals.length][terms.length];
        equations.forEachSlice((k, w) -> {
            Balances balances = new Balances(equations, state, k);
            for (int p = 0; p < layout.populations().size(); p++) {
                equations.evaluate(p, k, state, w, false);
                equations.hjb(p, k, state, field, w);
                misses[k] += Vectors.rms(w.r);
                terms[k] += Vectors.rms(w.h) + motion(w);
                equations.terms().summands().get(p).forEach((j, summand) -> {
                    double[] integrand = summand.at(k, w.crowd, w.choice, false).value();
                    gaps[j][k] -= balances.nodeMass() * Vectors.dot(w.m, integrand);
                    sums[j][k] += balances.nodeMass() * Occupied.absolute(w.m, integrand);
                });
            }
            for (int j = 0; j < gaps.length; j++) {
                gaps[j][k] += balances.aggregates()[j];
            }
        });
        Scales scales = equations.units().scales();
        double[] lower = new double[integrals.length];
        Arrays.setAll(lower, j -> Math.min(integrals[j], ceiling(sums[j], gaps[j])));
        return new Ceilings(cost, Math.min(hamiltonian, scales.cost() * ceiling(terms, misses)), lower);
    }

    /** The speeds times the slopes, which H may cancel against the running cost. */
    private static double motion(SliceWork w) {
        Arrays.fill(w.flux, 0);
        for (int j = 0; j < w.slopes.length; j++) {
            Vectors.addProduct(w.velocity[j], w.slopes[j], w.flux);
        }
        return Vectors.rms(w.flux);
    }

    private static double ceiling(double[] sizes, double[] residuals) {
        double size = Vectors.rms(sizes);
        return size > 0 && Vectors.rms(residuals) > UNSOLVED * size ? size : Double.POSITIVE_INFINITY;
    }

    boolean isUnder(Ceilings other) {
        return cost < other.cost || hamiltonian < other.hamiltonian || !Arrays.equals(integrals, other.integrals);
    }
}
