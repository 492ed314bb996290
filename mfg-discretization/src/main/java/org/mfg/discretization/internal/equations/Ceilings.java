package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.DoubleStream;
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

    /** As a share of the highest density. */
    private static final double VACUUM = 1e-6;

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
                add(equations, p, k, w, balances.nodeMass(), sums, gaps);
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

    /** Adds a population's part of each integral of a fixed field. Others, and what a vacuum adds, can be mere noise. */
    private static void add(
            Equations equations, int p, int k, SliceWork w, double nodeMass, double[][] sums, double[][] gaps) {
        Terms terms = equations.terms();
        Set<String> fixed = new HashSet<>(terms.layout().grid().axisNames());
        fixed.addAll(terms.agents().get(p).setting().constants(k).keySet());
        double least = VACUUM * Vectors.maxAbs(w.m);
        terms.summands().get(p).forEach((j, summand) -> {
            if (fixed.containsAll(terms.market().rules().get(j).formula().variables())) {
                double[] integrand = summand.at(k, w.crowd, w.choice, false).value();
                double all = Occupied.absolute(w.m, integrand);
                double held = Occupied.absolute(
                        DoubleStream.of(w.m).map(m -> m > least ? m : 0).toArray(), integrand);
                gaps[j][k] -= nodeMass * Vectors.dot(w.m, integrand);
                sums[j][k] += 2 * held > all ? nodeMass * all : 0;
            }
        });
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
