package org.mfg.discretization.internal.model;

import java.util.Map;
import java.util.Optional;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.discretization.internal.terms.GridFormula;

/**
 * The grid that a coarser one stands for. A door or an entrance that the coarser grid would miss is taken from here.
 *
 * @param homes for each of its nodes, the nearest free node of the coarser grid
 * @param next the grid that this one stands for in turn
 */
public record Finer(Grid grid, int[] homes, Optional<Finer> next) {
    /** The sums of an entrance's weights over each of the {@code nodes} of the coarser grid. */
    double[] gathered(Formula where, Map<String, Double> constants, int nodes) {
        double[] own = where.values(constants, GridFormula.coordinates(grid), grid.size());
        double[] weights =
                Vectors.isZero(own) && next.isPresent() ? next.get().gathered(where, constants, grid.size()) : own;
        double[] sums = new double[nodes];
        for (int node = 0; node < homes.length; node++) {
            sums[homes[node]] += weights[node];
        }
        return sums;
    }
}
