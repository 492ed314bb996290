package org.mfg.discretization.internal.linear;

import java.util.List;
import java.util.function.Function;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.stencil.GridLevel;

/**
 * Solves exactly for m and u at all times of one node, given its neighbours. That is the Riccati recursion of {@link
 * SpectralPreconditioner} with a node in place of a wave. A <em>line</em> is one field at all time steps of a node.
 */
final class TimeLines {
    private final GridLevel grid;
    private final double b;
    private final double[][] hjb;
    private final double[][] carried;
    private final double[][] stiffness;

    /** The inverse of each step's block of two by two, with the later steps folded in; u from r is less its sign. */
    private final double[][] mFromR;

    private final double[][] mFromS;
    private final double[][] uFromR;
    private final double[][] uFromS;

    /** For each node, the lines of m and u, or of r and s. */
    record Pair(double[][] first, double[][] second) {
        Pair(int nodes, int steps) {
            this(new double[nodes][steps], new double[nodes][steps]);
        }
    }

    TimeLines(GridLevel grid, int steps, double rate, boolean adjoint) {
        this.grid = grid;
        b = rate;
        hjb = new double[grid.nodes * grid.faces][steps];
        carried = adjoint ? hjb : new double[hjb.length][steps];
        stiffness = new double[hjb.length][steps];
        mFromR = new double[grid.nodes][steps];
        mFromS = new double[grid.nodes][steps];
        uFromR = adjoint ? mFromS : new double[grid.nodes][steps];
        uFromS = new double[grid.nodes][steps];
    }

    /** Sets the slices from {@code first} on. Until {@link #fold}, the inverses hold the blocks themselves. */
    void set(int first, List<FaceWeights> slices) {
        for (int face = 0; face < grid.faces; face++) {
            int side = face;
            transpose(first, slices, weights -> weights.hjb()[side], hjb, face, grid.faces);
            transpose(first, slices, weights -> weights.stiffness()[side], stiffness, face, grid.faces);
            if (carried != hjb) {
                transpose(first, slices, weights -> weights.carried()[side], carried, face, grid.faces);
            }
        }
        List<double[][]> diagonals =
                slices.stream().map(weights -> weights.diagonal(b)).toList();
        transpose(first, diagonals, block -> block[0], uFromS, 0, 1);
        transpose(first, diagonals, block -> block[1], mFromS, 0, 1);
        transpose(first, diagonals, block -> block[2], uFromR, 0, 1);
        transpose(first, diagonals, block -> block[3], mFromR, 0, 1);
    }

    /** Copies a field of each slice into every {@code stride}th line. */
    static <T> void transpose(
            int first, List<T> slices, Function<T, double[]> field, double[][] lines, int offset, int stride) {
        double[][] fields = new double[slices.size()][];
        for (int k = 0; k < fields.length; k++) {
            fields[k] = field.apply(slices.get(k));
        }
        for (int node = 0; node < lines.length / stride; node++) {
            double[] line = lines[offset + stride * node];
            for (int k = 0; k < fields.length; k++) {
                line[first + k] = fields[k][node];
            }
        }
    }

    /** For each face and node, how fast agents leave that way, summed over time. */
    double[][] outflow() {
        double[][] outflow = new double[grid.faces][grid.nodes];
        grid.forEachStrip(hjb[0].length, (from, to) -> {
            for (int slot = from * grid.faces; slot < to * grid.faces; slot++) {
                outflow[slot % grid.faces][slot / grid.faces] = Vectors.sum(hjb[slot], 0, hjb[slot].length);
            }
        });
        return outflow;
    }

    /** Once all slices are set. */
    void fold() {
        grid.forEachStrip(4 * uFromS[0].length, (from, to) -> {
            for (int node = from; node < to; node++) {
                fold(uFromS[node], mFromS[node], uFromR[node], mFromR[node]);
            }
        });
    }

    private void fold(double[] coupling, double[] a, double[] f, double[] e) {
        double later = 0;
        for (int k = coupling.length - 1; k >= 0; k--) {
            double c = FaceWeights.positive(coupling[k]) + b * b * later;
            double inverse = 1 / (c * e[k] + a[k] * f[k]);
            // Without congestion, a and f are one array.
            double ofF = f[k] * inverse;
            later = c * inverse;
            e[k] *= inverse;
            a[k] *= inverse;
            f[k] = ofF;
            coupling[k] = later;
        }
    }

    /** Moves what the neighbours across some faces, a bit each, contribute at their values in x to the right-hand sides r and s. */
    void addNeighbours(int node, int faces, Pair x, double[] r, double[] s, boolean mirrored) {
        double[][] outward = mirrored ? carried : hjb;
        double[][] inward = mirrored ? hjb : carried;
        for (int left = faces; left != 0; left &= left - 1) {
            int face = Integer.numberOfTrailingZeros(left);
            int here = node * grid.faces + face;
            int other = grid.across[face][node];
            add(
                    outward[here],
                    inward[other * grid.faces + (face ^ 1)],
                    stiffness[here],
                    x.first()[other],
                    x.second()[other],
                    r,
                    s);
        }
    }

    private static void add(
            double[] outward, double[] inward, double[] stiffness, double[] m, double[] u, double[] r, double[] s) {
        for (int k = 0; k < r.length; k++) {
            r[k] -= outward[k] * u[k];
            s[k] = s[k] + inward[k] * m[k] + stiffness[k] * u[k];
        }
    }

    /** Sets the node's lines in x from the right-hand sides, of which it overwrites r. */
    void solve(int node, double[] r, double[] s, Pair x, boolean mirrored) {
        double[] mr = mFromR[node];
        double[] ms = (mirrored ? uFromR : mFromS)[node];
        double[] ur = (mirrored ? mFromS : uFromR)[node];
        double[] us = uFromS[node];
        double[] m = x.first()[node];
        double[] u = x.second()[node];
        double later = 0;
        for (int k = r.length - 1; k >= 0; k--) {
            // Grouped so that each step waits for only one product and one sum of the step before.
            double own = us[k] * s[k] - ur[k] * r[k];
            r[k] -= b * later;
            later = own + b * ur[k] * later;
            u[k] = later;
        }
        double previous = 0;
        for (int k = 0; k < r.length; k++) {
            u[k] += b * us[k] * previous;
            previous = mr[k] * r[k] + ms[k] * s[k] + b * ms[k] * previous;
            m[k] = previous;
        }
    }
}
