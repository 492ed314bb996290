package org.mfg.discretization.internal.jacobian;

import java.util.Arrays;
import org.mfg.core.Coupling;

/** A {@link Link} that lists its entries. */
final class SparseLink implements Link {
    private final int rows;
    private final int columns;
    private final int size;
    private int[] places = new int[32];
    private double[] values = new double[16];
    private int count;

    /** {@code size} is that of the layout, whose second block is mirrored. */
    SparseLink(int rows, int columns, int size) {
        this.rows = rows;
        this.columns = columns;
        this.size = size;
    }

    void put(int row, int column, double value) {
        if (count == values.length) {
            places = Arrays.copyOf(places, 4 * count);
            values = Arrays.copyOf(values, 2 * count);
        }
        places[2 * count] = row;
        places[2 * count + 1] = column;
        values[count++] = value;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public void add(double[] in, double[] out, boolean mirrored) {
        for (int e = 0; e < count; e++) {
            int row = places[2 * e];
            int column = places[2 * e + 1];
            if (mirrored) {
                out[column] += mirroredSign(row) * mirroredSign(column) * values[e] * in[row];
            } else {
                out[row] += values[e] * in[column];
            }
        }
    }

    /** The factor of an unknown in the mirrored matrix. */
    double mirroredSign(int index) {
        return index >= size && index < 2 * size ? -1 : 1;
    }

    @Override
    public void entries(Coupling.Entries sink) {
        for (int e = 0; e < count; e++) {
            sink.add(places[2 * e], places[2 * e + 1], values[e]);
        }
    }
}
