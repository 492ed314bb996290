package org.mfg.discretization.internal.linear;

import java.util.Optional;
import org.mfg.core.Layout;
import org.mfg.discretization.internal.algebra.Dissection;
import org.mfg.discretization.internal.algebra.SparseLu;
import org.mfg.discretization.internal.stencil.GridLevel;

/** The equations of {@link FaceWeights} without time, on one grid. A vector holds m and then u, or r and then s. */
final class SteadyLevel {
    private static final int WORK = 8;

    private final GridLevel grid;
    private final int nodes;
    private final double[] share;

    /** The block of two by two on each node: {@code r = c m - a u} and {@code s = f m + e u}. */
    private final double[] c;

    private final double[] a;
    private final double[] f;
    private final double[] e;
    private final double[] inverseDeterminant;

    /** For each node and face, side by side: the node across, and the weights of its u in r, and of its m and u in s. */
    private final int[] across;

    private final double[] weights;

    SteadyLevel(FaceWeights own) {
        grid = own.grid();
        nodes = grid.nodes;
        share = own.share();
        double[][] block = own.diagonal(0);
        c = block[0].clone();
        a = block[1];
        f = block[2];
        e = block[3];
        inverseDeterminant = new double[nodes];
        across = new int[nodes * grid.faces];
        weights = new double[3 * across.length];
        grid.forEachStrip(WORK, (from, to) -> {
            for (int node = from; node < to; node++) {
                set(node, own);
            }
        });
    }

    private void set(int node, FaceWeights own) {
        c[node] = FaceWeights.positive(c[node]);
        inverseDeterminant[node] = 1 / (c[node] * e[node] + a[node] * f[node]);
        for (int face = 0; face < grid.faces; face++) {
            int slot = node * grid.faces + face;
            int other = grid.across[face][node];
            across[slot] = other;
            if (other != node) {
                weights[3 * slot] = own.hjb()[face][node];
                weights[3 * slot + 1] = own.carried()[face ^ 1][other];
                weights[3 * slot + 2] = own.stiffness()[face][node];
            }
        }
    }

    /** Gauss-Seidel through the nodes and back, with a constant taken off r. */
    void relax(double[] rhs, double constant, double[] x) {
        for (int turn = 0; turn < 4; turn++) {
            boolean forward = turn < 2;
            grid.forEachStrip(forward ? turn : 3 - turn, WORK, (from, to) -> {
                for (int i = 0; i < to - from; i++) {
                    relax(forward ? from + i : to - 1 - i, rhs, constant, x);
                }
            });
        }
    }

    private void relax(int node, double[] rhs, double constant, double[] x) {
        double r = rhs[node] - constant;
        double s = rhs[nodes + node];
        for (int slot = node * grid.faces, end = slot + grid.faces; slot < end; slot++) {
            double u = x[nodes + across[slot]];
            r -= weights[3 * slot] * u;
            s += weights[3 * slot + 1] * x[across[slot]] + weights[3 * slot + 2] * u;
        }
        x[node] = (e[node] * r + a[node] * s) * inverseDeterminant[node];
        x[nodes + node] = (c[node] * s - f[node] * r) * inverseDeterminant[node];
    }

    /** Adds the residual to a vector of the coarser grid. */
    void restrict(double[] rhs, double[] x, double[] coarse) {
        double part = 1.0 / grid.children();
        int parents = grid.members.length;
        grid.forEachStrip(WORK, (from, to) -> {
            for (int node = from; node < to; node++) {
                double r = rhs[node] - c[node] * x[node] + a[node] * x[nodes + node];
                double s = rhs[nodes + node] - f[node] * x[node] - e[node] * x[nodes + node];
                for (int slot = node * grid.faces, end = slot + grid.faces; slot < end; slot++) {
                    double u = x[nodes + across[slot]];
                    r -= weights[3 * slot] * u;
                    s += weights[3 * slot + 1] * x[across[slot]] + weights[3 * slot + 2] * u;
                }
                coarse[grid.parent[node]] += part * share[node] * r;
                coarse[parents + grid.parent[node]] += part * s;
            }
        });
    }

    /** Adds a vector of the coarser grid to x. */
    void prolong(double[] coarse, double[] x) {
        int parents = grid.members.length;
        for (int node = 0; node < nodes; node++) {
            x[node] += share[node] * coarse[grid.parent[node]];
            x[nodes + node] += coarse[parents + grid.parent[node]];
        }
    }

    /**
     * Empty if the matrix is singular. Its border has two more unknowns {@code withLambda}: that constant in r, whose row is the
     * sum of m, and one in s, whose row is the sum of u.
     */
    Optional<SparseLu> factor(boolean withLambda) {
        int border = withLambda ? 2 : 0;
        SparseLu.Assembly matrix = new SparseLu.Assembly(
                nodes == grid.grid.size()
                        ? Dissection.of(Layout.stationary(grid.grid), 2, 1, border)
                        : Dissection.none(2 * nodes + border));
        for (int node = 0; node < nodes; node++) {
            matrix.add(node, node, c[node]);
            matrix.add(node, nodes + node, -a[node]);
            matrix.add(nodes + node, node, f[node]);
            matrix.add(nodes + node, nodes + node, e[node]);
            for (int slot = node * grid.faces; slot < (node + 1) * grid.faces; slot++) {
                matrix.add(node, nodes + across[slot], weights[3 * slot]);
                matrix.add(nodes + node, across[slot], -weights[3 * slot + 1]);
                matrix.add(nodes + node, nodes + across[slot], -weights[3 * slot + 2]);
            }
            if (withLambda) {
                matrix.add(node, 2 * nodes, 1);
                matrix.add(2 * nodes, node, 1);
                matrix.add(nodes + node, 2 * nodes + 1, share[node]);
                matrix.add(2 * nodes + 1, nodes + node, share[node]);
            }
        }
        return matrix.factor();
    }
}
