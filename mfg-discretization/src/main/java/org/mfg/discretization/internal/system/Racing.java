package org.mfg.discretization.internal.system;

import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.terms.HamiltonianValues;
import org.mfg.discretization.internal.terms.Radial;

/** Finds speeds that grow without bound in a vacuum, as under a congestion that vanishes with the density. */
record Racing(Equations equations) {
    /** Shares of the typical crowd, and the factor by which a speed must still grow between them. */
    private static final double THIN = 1e-4;

    private static final double THINNER = 1e-10;
    private static final double GROWTH = 3;

    /** In the game's scales. */
    private static final double FAST = 1e3;

    boolean isPossible() {
        return IntStream.range(0, equations.agents().size())
                .anyMatch(p -> equations.terms().agents().get(p).hamiltonian() instanceof Radial radial
                        && !radial.inputs().isEmpty()
                        && mobility(radial, p, THINNER) > GROWTH * mobility(radial, p, THIN));
    }

    private double mobility(Radial radial, int population, double share) {
        Terms terms = equations.terms();
        Map<String, double[]> crowd = terms.thinCrowd(population, share);
        int nodes = terms.layout().grid().size();
        HamiltonianValues values = new HamiltonianValues(nodes);
        radial.evaluate(0, Vectors.filled(nodes, Math.pow(equations.units().slope(), 2)), crowd, values);
        return Vectors.maxAbs(values.dq());
    }

    boolean isSeenIn(State state) {
        double[] fastest = new double[equations.layout().slices()];
        equations.forEachSlice((k, w) -> {
            for (int p = 0; p < equations.agents().size(); p++) {
                equations.evaluate(p, k, state, w, false);
                for (double[] velocity : w.velocity) {
                    fastest[k] = Math.max(fastest[k], Vectors.maxAbs(velocity));
                }
            }
        });
        return Vectors.maxAbs(fastest) > FAST;
    }
}
