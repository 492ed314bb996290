package org.mfg.discretization.internal.jacobian;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.discretization.internal.algebra.Dissection;
import org.mfg.discretization.internal.algebra.SparseLu;

/** Some unknowns of a {@link Jacobian}, whose equations are solved exactly for given values of all others. Couplings that are not sparse are left out. */
public final class Patch {
    private final int[] members;
    private final SparseLu factors;

    /** The entries that link it to the rest: in its rows, and in its columns. */
    private final SparseLink inRows;

    private final SparseLink inColumns;

    private Patch(Draft draft, SparseLu factors) {
        this.factors = factors;
        members = draft.members;
        inRows = draft.inRows;
        inColumns = draft.inColumns;
    }

    private static final class Draft {
        private final int[] members;

        /** For each of the game's unknowns, its place among them; -1 if it has none. */
        private final int[] places;

        private final SparseLu.Assembly matrix;
        private final SparseLink inRows;
        private final SparseLink inColumns;

        Draft(int[] members, Layout layout) {
            this.members = members;
            places = new int[layout.unknowns()];
            Arrays.fill(places, -1);
            for (int i = 0; i < members.length; i++) {
                places[members[i]] = i;
            }
            matrix = new SparseLu.Assembly(Dissection.none(members.length));
            inRows = new SparseLink(0, 0, layout.size());
            inColumns = new SparseLink(0, 0, layout.size());
        }

        void add(int row, int column, double value) {
            int i = places[row];
            int j = places[column];
            if (i >= 0 && j >= 0) {
                matrix.add(i, j, value);
            } else if (i >= 0 || j >= 0) {
                (i >= 0 ? inRows : inColumns).put(row, column, value);
            }
        }

        Optional<Patch> factor() {
            return matrix.factor().map(factors -> new Patch(this, factors));
        }
    }

    /** One for each list of unknowns, which are eliminated in their order; none for one whose equations are singular. */
    public static List<Patch> of(Jacobian jacobian, List<int[]> unknowns) {
        List<Draft> drafts = unknowns.stream()
                .map(members -> new Draft(members, jacobian.layout()))
                .toList();
        BitSet inAny = new BitSet(jacobian.layout().unknowns());
        unknowns.stream().flatMapToInt(IntStream::of).forEach(inAny::set);
        jacobian.entries((row, column, value) -> {
            if (value != 0 && (inAny.get(row) || inAny.get(column))) {
                for (Draft draft : drafts) {
                    draft.add(row, column, value);
                }
            }
        });
        return drafts.stream().flatMap(draft -> draft.factor().stream()).toList();
    }

    /** Sets its own part of {@code x}. */
    public void solve(double[] rhs, double[] x, boolean mirrored) {
        for (int member : members) {
            x[member] = -rhs[member];
        }
        (mirrored ? inColumns : inRows).add(x, x, mirrored);
        double[] own = new double[members.length];
        Arrays.setAll(own, i -> -sign(members[i], mirrored) * x[members[i]]);
        factors.solve(own, own, mirrored);
        for (int i = 0; i < own.length; i++) {
            x[members[i]] = sign(members[i], mirrored) * own[i];
        }
    }

    private double sign(int unknown, boolean mirrored) {
        return mirrored ? inRows.mirroredSign(unknown) : 1;
    }
}
