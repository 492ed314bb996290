package org.mfg.discretization.internal.algebra;

import org.mfg.core.Coupling;
import org.mfg.core.Grid;

/** The LU of a diagonally dominant band matrix, which needs no pivoting. On a line it is many times faster than a sparse one. */
public final class BandedLu implements Coupling.Entries {
    /** A sweep keeps so many neighbours in registers, since a loop over so few costs more than their products. */
    private static final int NEAR = 2;

    private final int size;
    private final int reach;
    private final int width;
    private final int[] place;
    private final double[] band;

    /** {@code place} orders the unknowns so that no entry is further than {@code reach} from the diagonal. */
    public BandedLu(int reach, int[] place) {
        size = place.length;
        this.reach = reach;
        this.place = place;
        width = 2 * Math.max(NEAR, reach) + 1;
        band = new double[size * width];
    }

    /** Whether the grid is an unbroken line. */
    public static boolean suits(Grid grid) {
        return grid.dimension() == 1 && !grid.axis(0).isPeriodic() && grid.size() == grid.boxSize();
    }

    /** The places that put side by side, node by node, so many fields that lie end to end. */
    public static int[] sideBySide(int fields, int nodes) {
        int[] place = new int[fields * nodes];
        for (int field = 0; field < fields; field++) {
            for (int node = 0; node < nodes; node++) {
                place[field * nodes + node] = node * fields + field;
            }
        }
        return place;
    }

    private int at(int row, int column) {
        return row * width + width / 2 + column - row;
    }

    @Override
    public void add(int row, int column, double value) {
        band[at(place[row], place[column])] += value;
    }

    /** In place, once all entries have been added. The pivots are left inverted. */
    public void factor() {
        for (int k = 0; k < size; k++) {
            eliminate(k, band[at(k, k)]);
        }
    }

    /** The same with the diagonal that makes the columns sum to {@code leaks}; see {@link SparseLu.Assembly#factorChain}. */
    public void factorChain(double[] leaks) {
        double[] sums = new double[size];
        for (int i = 0; i < size; i++) {
            sums[place[i]] = leaks[i];
        }
        for (int k = 0; k < size; k++) {
            int last = Math.min(size - 1, k + reach);
            double pivot = sums[k];
            for (int i = k + 1; i <= last; i++) {
                pivot -= band[at(i, k)];
            }
            for (int j = k + 1; j <= last; j++) {
                sums[j] -= sums[k] / pivot * band[at(k, j)];
            }
            eliminate(k, pivot);
        }
    }

    private void eliminate(int k, double pivot) {
        int last = Math.min(size - 1, k + reach);
        double inverse = 1 / pivot;
        band[at(k, k)] = inverse;
        for (int i = k + 1; i <= last; i++) {
            double factor = band[at(i, k)] * inverse;
            band[at(i, k)] = factor;
            for (int j = k + 1; j <= last; j++) {
                band[at(i, j)] -= factor * band[at(k, j)];
            }
        }
    }

    /** An entry of x, less its row's products over some columns. */
    private double less(int row, int from, int to, double[] x) {
        double left = x[row];
        for (int j = from; j < to; j++) {
            left -= band[at(row, j)] * x[j];
        }
        return left;
    }

    /** Not finite if the matrix is singular. */
    public void solve(double[] rhs, double[] out) {
        double[] x = new double[size];
        for (int i = 0; i < size; i++) {
            x[place[i]] = rhs[i];
        }
        forward(x);
        backward(x);
        for (int i = 0; i < size; i++) {
            out[i] = x[place[i]];
        }
    }

    private void forward(double[] x) {
        double first = 0;
        double second = 0;
        for (int i = 0; i < size; i++) {
            int diagonal = at(i, i);
            double far = reach > NEAR ? less(i, Math.max(0, i - reach), i - NEAR, x) : x[i];
            x[i] = far - band[diagonal - 2] * second - band[diagonal - 1] * first;
            second = first;
            first = x[i];
        }
    }

    private void backward(double[] x) {
        double first = 0;
        double second = 0;
        for (int i = size - 1; i >= 0; i--) {
            int diagonal = at(i, i);
            double far = reach > NEAR ? less(i, i + NEAR + 1, Math.min(size, i + reach + 1), x) : x[i];
            x[i] = (far - band[diagonal + 2] * second - band[diagonal + 1] * first) * band[diagonal];
            second = first;
            first = x[i];
        }
    }
}
