package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * One population's HJB equation on the ground that it occupies, in pure numbers. A cost that is huge where nobody goes
 * sets the game's scale, and the residual then says little about the rest.
 *
 * @param terms the mean size of its terms under the density
 * @param miss that of its residual
 * @param everywhere the root mean square of its terms over all nodes, whose rounding no solver can pass
 */
record Occupied(double terms, double miss, double everywhere) {
    /** Under this share of its scale, the spread of u among a crowd does not bear that scale out. */
    private static final double FAINT = 1e-3;

    /** A quick test, on the middle slice, of whether {@link #of} is worth its work. */
    static boolean isInDoubt(Layout layout, State state, int population) {
        int from = layout.start(population, layout.slices() / 2);
        double[] density =
                Arrays.copyOfRange(state.density(), from, from + layout.grid().size());
        double[] value = Arrays.copyOfRange(state.value(), from, from + density.length);
        double mass = Vectors.sum(density, 0, density.length);
        Vectors.addConstant(-Vectors.dot(density, value) / mass, value, 0, value.length);
        return absolute(density, value) < FAINT * mass;
    }

    static Occupied of(Equations equations, State state, double[] cost, int population) {
        int slices = equations.layout().slices();
        double[] masses = new double[slices];
        double[] terms = new double[slices];
        double[] misses = new double[slices];
        double[] all = new double[slices];
        equations.forEachSlice((k, w) -> {
            equations.evaluate(population, k, state, w, false);
            double[] costs = equations.costs(population, k, cost, w);
            equations.hjb(population, k, state, cost, w);
            double[] sizes = new double[costs.length];
            Arrays.setAll(sizes, i -> Math.abs(w.h[i]) + Math.abs(costs[i]) + Math.abs(w.r[i] - costs[i] + w.h[i]));
            masses[k] = Vectors.sum(w.m, 0, w.m.length);
            terms[k] = Vectors.dot(w.m, sizes);
            misses[k] = absolute(w.m, w.r);
            all[k] = Vectors.rms(sizes);
        });
        double mass = Vectors.mean(masses);
        return new Occupied(Vectors.mean(terms) / mass, Vectors.mean(misses) / mass, Vectors.rms(all));
    }

    /** The sum of the values' sizes under a density. */
    static double absolute(double[] density, double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> density[i] * Math.abs(values[i]))
                .sum();
    }
}
