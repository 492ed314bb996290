package org.mfg.core.toolkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * Newton's step for a market's scalars, from differences of best responses. Those see how a price shifts a crowd between
 * basins that hardly exchange anyone, which changes the equations too little for a linear solve to notice.
 */
final class Differences {
    private static final double NUDGE = 1e-7;

    /** A column with under this share left beside the others belongs to a scalar that follows from them. */
    private static final double DEPENDENT = 1e-6;

    /** A move of the scalars, and the change of unit length that it makes in their equations. */
    private record Column(double[] move, double[] change) {}

    private Differences() {}

    /** The least-squares step from a best response, by Gram and Schmidt's method. */
    static double[] step(DiscreteMfgSystem system, BestResponse response, Iterate from) {
        State state = from.state();
        double[] residual = ofScalars(system, from.residual());
        double[] step = new double[residual.length];
        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < step.length; j++) {
            double[] move =
                    Vectors.times(NUDGE * Math.max(1, Math.abs(state.scalars()[j])), Vectors.unit(j, step.length));
            double[] change = response.to(
                            State.of(state.density(), state.value(), Vectors.plus(state.scalars(), 1, move)))
                    .map(answer -> Vectors.plus(ofScalars(system, system.residual(answer)), -1, residual))
                    .orElseGet(() -> new double[step.length]);
            double least = DEPENDENT * Math.max(Vectors.norm(change), 1e3 * NUDGE);
            for (Column earlier : columns) {
                double share = Vectors.dot(earlier.change(), change);
                Vectors.axpy(-share, earlier.change(), change);
                Vectors.axpy(-share, earlier.move(), move);
            }
            double length = Vectors.norm(change);
            if (length > least) {
                Column column = new Column(Vectors.times(1 / length, move), Vectors.times(1 / length, change));
                columns.add(column);
                Vectors.axpy(-Vectors.dot(column.change(), residual), column.move(), step);
            }
        }
        return step;
    }

    private static double[] ofScalars(DiscreteMfgSystem system, double[] residual) {
        return Arrays.copyOfRange(residual, 2 * system.layout().size(), residual.length);
    }
}
