package org.mfg.discretization.internal.algebra;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseTriplet;
import org.mfg.core.Coupling;
import org.mfg.core.internal.Vectors;

/** A sparse LU with threshold pivoting. It works on dense fronts, which is several times faster than EJML's, entry by entry (see the benchmarks). */
public final class SparseLu {
    private final Dissection order;
    private final double[] rowScale;
    private final List<FrontFactors> fronts;
    private final int longest;

    private SparseLu(Dissection order, double[] rowScale, List<FrontFactors> fronts) {
        this.order = order;
        this.rowScale = rowScale;
        this.fronts = fronts;
        longest = fronts.stream().mapToInt(front -> front.rows().length).max().orElse(0);
    }

    /** A matrix being filled, to be factored once. */
    public static final class Assembly implements Coupling.Entries {
        private final Dissection order;
        private final DMatrixSparseTriplet triplets;

        public Assembly(Dissection order) {
            this.order = order;
            triplets = new DMatrixSparseTriplet(order.size(), order.size(), 10 * order.size());
        }

        @Override
        public void add(int row, int column, double value) {
            if (value != 0) {
                triplets.addItem(order.place(row), order.place(column), value);
            }
        }

        /** Empty if the matrix is singular. */
        public Optional<SparseLu> factor() {
            // With each row's sum at 1, pivots compare fairly. By its largest entry, a dense row would soon outweigh
            // them all.
            int[] places = triplets.nz_rowcol.data;
            double[] values = triplets.nz_value.data;
            double[] scale = new double[order.size()];
            for (int e = 0; e < triplets.nz_length; e++) {
                scale[places[2 * e]] += Math.abs(values[e]);
            }
            Arrays.setAll(scale, row -> 1 / scale[row]);
            if (!Arrays.stream(scale).allMatch(factor -> factor > 0 && Double.isFinite(factor))) {
                return Optional.empty();
            }
            for (int e = 0; e < triplets.nz_length; e++) {
                values[e] *= scale[places[2 * e]];
            }
            return new FrontTree(order, triplets, false).factor().map(fronts -> new SparseLu(order, scale, fronts));
        }

        /**
         * For a matrix with no positive entry off the diagonal, and the diagonal that makes the columns sum to {@code leaks}. The order's last
         * unknown must be spare, and collects what leaks. Each pivot is a sum, as in Grassmann, Taksar and Heyman's method, so nothing cancels, and the tiniest entry of a solution has all its digits.
         */
        public Optional<SparseLu> factorChain(double[] leaks) {
            int spare = order.size() - 1;
            for (int column = 0; column < spare; column++) {
                add(spare, column, -leaks[column]);
            }
            add(spare, spare, 1);
            return new FrontTree(order, triplets, true)
                    .factor()
                    .map(fronts -> new SparseLu(order, Vectors.filled(order.size(), 1), fronts));
        }
    }

    /** The numbers stored in the factors. */
    public double fill() {
        return fronts.stream().mapToDouble(FrontFactors::fill).sum();
    }

    /** Solves with the matrix or its transpose; {@code out} may be {@code rhs}. Safe on several threads at once. */
    public void solve(double[] rhs, double[] out, boolean transposed) {
        double[] given = new double[rhs.length];
        for (int i = 0; i < given.length; i++) {
            int at = order.place(i);
            given[at] = transposed ? rhs[i] : rhs[i] * rowScale[at];
        }
        double[] found = transposed ? solveTransposed(given) : solve(given);
        for (int i = 0; i < found.length; i++) {
            int at = order.place(i);
            out[i] = transposed ? found[at] * rowScale[at] : found[at];
        }
    }

    private double[] solve(double[] byRow) {
        double[] byColumn = new double[byRow.length];
        double[] work = new double[longest];
        for (FrontFactors front : fronts) {
            front.solveLower(byRow, work);
        }
        for (int f = fronts.size() - 1; f >= 0; f--) {
            fronts.get(f).solveUpper(byRow, byColumn, work);
        }
        return byColumn;
    }

    private double[] solveTransposed(double[] byColumn) {
        double[] byRow = new double[byColumn.length];
        double[] work = new double[longest];
        for (FrontFactors front : fronts) {
            front.solveUpperTransposed(byColumn, byRow, work);
        }
        for (int f = fronts.size() - 1; f >= 0; f--) {
            fronts.get(f).solveLowerTransposed(byRow, work);
        }
        return byRow;
    }
}
