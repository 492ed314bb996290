package org.mfg.discretization.internal.algebra;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.mfg.core.internal.Vectors;

/**
 * Estimates a matrix on some scalars over time from a few of its products, and factors it; empty if that is singular. Vectors
 * hold the scalars slice by slice. With one slice it is exact.
 */
public record Complement(int scalars, int slices, UnaryOperator<double[]> product) {
    private static final int TEETH_APART = 8;

    /** The half width of the band, which bounds the work of its LU. */
    private static final int WIDEST = 400;

    /**
     * For scalars that act briefly and differently at each time, as tolls do. Each probe holds every few slices of one, and the
     * answer on a slice is taken to come from the nearest of them.
     */
    public Optional<SparseLu> byCombs() {
        int colours = Math.min(TEETH_APART, slices);
        SparseLu.Assembly matrix = new SparseLu.Assembly(Dissection.none(scalars * slices));
        for (int z = 0; z < scalars; z++) {
            for (int colour = 0; colour < colours; colour++) {
                double[] probe = new double[scalars * slices];
                for (int k = colour; k < slices; k += colours) {
                    probe[k * scalars + z] = 1;
                }
                double[] response = product.apply(probe);
                for (int row = 0; row < response.length; row++) {
                    int turn = Math.max(
                            0,
                            Math.min(
                                    (slices - 1 - colour) / colours,
                                    Math.floorDiv(row / scalars - colour + colours / 2, colours)));
                    matrix.add(row, (colour + turn * colours) * scalars + z, response[row]);
                }
            }
        }
        return matrix.factor();
    }

    /**
     * For scalars that act long and alike at all times, as prices do. The answer to one probe at the middle is shifted to
     * every other slice. It fades toward the edge of the band, where a sharp cut would ring.
     */
    public Optional<SparseLu> byShifts() {
        int middle = slices / 2;
        int reach = Math.max(TEETH_APART, WIDEST / scalars);
        SparseLu.Assembly matrix = new SparseLu.Assembly(Dissection.none(scalars * slices));
        for (int z = 0; z < scalars; z++) {
            double[] response = product.apply(Vectors.unit(middle * scalars + z, scalars * slices));
            for (int row = 0; row < response.length; row++) {
                int lag = row / scalars - middle;
                double entry = response[row] * Math.max(0, 1 - Math.pow((double) lag / reach, 2));
                for (int k = Math.max(0, -lag); k < Math.min(slices, slices - lag) && entry != 0; k++) {
                    matrix.add((k + lag) * scalars + row % scalars, k * scalars + z, entry);
                }
            }
        }
        return matrix.factor();
    }
}
