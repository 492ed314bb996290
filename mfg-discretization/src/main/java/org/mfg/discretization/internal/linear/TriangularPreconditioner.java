package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixSparseTriplet;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.BandedLu;
import org.mfg.discretization.internal.algebra.Complement;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.SparseLu;
import org.mfg.discretization.internal.jacobian.Jacobian;

/**
 * For a stationary game on a line whose agents do not feel the density. Given the scalars, u then follows from the HJB equations and m from u,
 * each by one banded LU over all populations. That leaves only the scalars' Schur complement, so it is all but exact.
 */
final class TriangularPreconditioner implements Preconditioner {
    /** Without a discount or an exit a block is singular. This decay, and this share of its diagonal, make it regular. */
    private static final double DECAY = 1e-9;

    private static final double SHARE = 1e-11;

    private final Jacobian jacobian;
    private final Layout layout;
    private final int size;
    private final int scalars;
    private final Map<Boolean, Factors> factors = new HashMap<>();

    TriangularPreconditioner(Jacobian jacobian) {
        this.jacobian = jacobian;
        layout = jacobian.layout();
        size = layout.size();
        scalars = layout.unknowns() - 2 * size;
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        factors.computeIfAbsent(mirrored, Factors::new).solve(in, out);
        jacobian.gauge(out);
    }

    /** Of the Jacobian, or of its mirrored transpose. */
    private final class Factors implements Coupling.Entries {
        private final BandedLu hjb;
        private final DMatrixSparseTriplet stiffness = new DMatrixSparseTriplet(size, size, 4 * size);
        private final BandedLu transport;
        private final double[][] rows = new double[scalars][layout.unknowns()];

        /** Each scalar's column, and then what the fields answer to it. */
        private final double[][] columns = new double[scalars][2 * size];

        private final Optional<SparseLu> complement;

        Factors(boolean mirrored) {
            int members = layout.populations().size();
            int[] order = BandedLu.sideBySide(members, layout.grid().size());
            hjb = new BandedLu(members, order);
            transport = new BandedLu(members, order);
            jacobian.entries(mirrored ? (i, j, value) -> add(j, i, sign(i) * sign(j) * value) : this);
            for (int i = 0; i < size; i++) {
                hjb.add(i, i, -DECAY);
                transport.add(i, i, DECAY);
            }
            hjb.factor();
            transport.factor();
            for (double[] column : columns) {
                solveFields(column, column);
            }
            complement = scalars == 0 ? Optional.empty() : new Complement(scalars, 1, this::reduced).byCombs();
        }

        private int sign(int unknown) {
            return unknown / size == 1 ? -1 : 1;
        }

        @Override
        public void add(int row, int column, double value) {
            if (row >= 2 * size) {
                rows[row - 2 * size][column] += value;
            } else if (column >= 2 * size) {
                columns[column - 2 * size][row] += value;
            } else if (row >= size && column >= size) {
                stiffness.addItem(row - size, column - size, value);
            } else if (row >= size) {
                transport.add(row - size, column, row - size == column ? (1 + SHARE) * value : value);
            } else if (column >= size) {
                hjb.add(row, column - size, row == column - size ? (1 + SHARE) * value : value);
            }
        }

        private void solveFields(double[] in, double[] out) {
            double[] u = new double[size];
            double[] flow = Arrays.copyOfRange(in, size, 2 * size);
            // Many scalars are in no HJB equation.
            if (Vectors.dot(in, in, 0, size) != 0) {
                hjb.solve(in, u);
                int[] places = stiffness.nz_rowcol.data;
                for (int e = 0; e < stiffness.nz_length; e++) {
                    flow[places[2 * e]] -= stiffness.nz_value.data[e] * u[places[2 * e + 1]];
                }
            }
            transport.solve(flow, out);
            Vectors.store(u, out, size);
        }

        /** The complement's product. */
        private double[] reduced(double[] border) {
            double[] whole = new double[layout.unknowns()];
            addBorder(border, whole);
            return Arrays.stream(rows)
                    .mapToDouble(row -> Vectors.dot(row, whole))
                    .toArray();
        }

        /** Sets the scalars, and adds the fields' answer to them. */
        private void addBorder(double[] border, double[] whole) {
            for (int z = 0; z < scalars; z++) {
                Vectors.axpy(-border[z], columns[z], whole, 0, 2 * size);
            }
            Vectors.store(border, whole, 2 * size);
        }

        void solve(double[] in, double[] out) {
            solveFields(in, out);
            double[] border = new double[scalars];
            Arrays.setAll(border, z -> in[2 * size + z] - Vectors.dot(rows[z], out, 0, 2 * size));
            complement.ifPresent(lu -> lu.solve(border, border, false));
            addBorder(border, out);
        }
    }
}
