package org.mfg.discretization.internal.jacobian;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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

        private final int[] sorted;
        private final int[] places;
        private final SparseLu.Assembly matrix;
        private final SparseLink inRows;
        private final SparseLink inColumns;

        Draft(int[] members, int size) {
            this.members = members;

            sorted = IntStream.of(members).sorted().toArray();
            places = new int[members.length];
            for (int i = 0; i < members.length; i++) {
                places[Arrays.binarySearch(sorted, members[i])] = i;
            }
            matrix = new SparseLu.Assembly(Dissection.none(members.length));
            inRows = new SparseLink(0, 0, size);
            inColumns = new SparseLink(0, 0, size);
        }

        void add(int row, int column, double value) {
            int i = Arrays.binarySearch(sorted, row);
            int j = Arrays.binarySearch(sorted, column);
            if (i >= 0 && j >= 0) {
                matrix.add(places[i], places[j], value);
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
                .map(members -> new Draft(members, jacobian.layout().size()))
                .toList();
        BitSet inAny = new BitSet(jacobian.layout().unknowns());
        unknowns.stream().flatMapToInt(IntStream::of).forEach(inAny::set);
        jacobian.entries((row, column, value) -> {
            if (value != 0 && (inAny.get(row) || inAny.get(column))) {
                drafts.forEach(draft -> draft.add(row, column, value));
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
