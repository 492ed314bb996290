package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.jacobian.SliceJacobian;
import org.mfg.discretization.internal.stencil.GridLevel;

/**
 * One slice of Godunov's Jacobian, as weights on the faces of one {@link GridLevel}. With sums over a node's
 * faces, primes for the node across, and b for {@code 1 / dt}:
 *
 * <pre>
 * r = coupling m - b (u - u_next) - sum hjb (u - u')
 * s = b (m - m_previous) + sum (carried m - carried' m') + sum stiffness (u - u') + shift u
 * </pre>
 *
 * What does not fit this form is left out: couplings between nodes, and mixed second derivatives of H.
 *
 * @param diffusion for each face and node, the part of {@code hjb} and of {@code carried} that the viscosity causes
 * @param carried the same arrays as {@code hjb} unless there is congestion or a discount
 * @param leaks what the exits, the switches and the discount add on the nodes themselves
 * @param share each node's part in a change of its parent's density, where 1 is an even part
 */
record FaceWeights(
        GridLevel grid,
        double[] coupling,
        double[] shift,
        double[][] diffusion,
        double[][] hjb,
        double[][] carried,
        double[][] stiffness,
        Leaks leaks,
        double[] share,
        @Nullable FaceWeights coarser) {
    private static final double LEAST_COUPLING = 1e-12;

    /** Room for one slice at a time, on a grid and on all coarser ones. */
    static FaceWeights on(GridLevel grid, boolean adjoint) {
        int n = grid.nodes;
        double[][] hjb = new double[grid.faces][n];
        return new FaceWeights(
                grid,
                new double[n],
                new double[n],
                new double[grid.faces][n],
                hjb,
                adjoint ? hjb : new double[grid.faces][n],
                new double[grid.faces][n],
                Leaks.zero(n),
                new double[n],
                grid.coarser == null ? null : on(grid.coarser, adjoint));
    }

    /** Makes them those of slice k. */
    FaceWeights set(PopulationJacobian jacobian, int k, Tolls tolls) {
        SliceJacobian slice = jacobian.slices().get(k);
        slice.densityDiagonal(jacobian.shift(), coupling);
        Vectors.times(jacobian.valueShift(), slice.valueMetric(), shift);
        leaks.set(slice, k, tolls, coupling);
        double[][] along = slice.stiffnessAlong();
        for (int face = 0; face < grid.faces; face++) {
            setFace(face, slice, along[face], along[face ^ 1]);
        }
        // Without congestion, a coupling such as m^3 makes a vacuum the cheapest place, though nothing flows there.
        if (slice.response().crowding() == null) {
            Vectors.store(slice.density(), share, 0);
        } else {
            Arrays.setAll(share, node -> 1 / positive(coupling[node]));
        }
        for (FaceWeights level = this; level.coarser != null; level = level.coarser) {
            level.coarsen(level.coarser);
        }
        return this;
    }

    /** Godunov's slopes are numbered as the faces are. */
    private void setFace(int face, SliceJacobian slice, double[] along, double[] back) {
        double inverseSquare = slice.terrain().diffusion().stencil().inverseSquare(face / 2);
        double inverse = Math.sqrt(inverseSquare);
        double[] viscosity = slice.terrain().diffusion().viscosity()[face / 2];
        int stride = viscosity.length == 1 ? 0 : 1;
        double[] velocity = slice.velocity()[face];
        double[] carry = slice.response().carry();
        int[] across = grid.across[face];
        for (int node = 0; node < across.length; node++) {
            if (across[node] != node) {
                double outflow = inverse * Math.abs(velocity[node]);
                double viscous = inverseSquare * viscosity[stride * node];
                diffusion[face][node] = viscous;
                hjb[face][node] = viscous + outflow;
                carried[face][node] = viscous + (carry == null ? outflow : outflow * Math.max(0, carry[node]));
                stiffness[face][node] = inverseSquare * (along[node] + back[across[node]]);
            }
        }
    }

    /** The weights of a node's own m and u in its r, of which the second is less its sign, and then of those in its s. */
    double[][] diagonal(double rate) {
        return new double[][] {
            coupling,
            total(rate, leaks.hjb(), hjb),
            leaving(rate),
            total(0, Vectors.plus(shift, 1, leaks.stiffness()), stiffness)
        };
    }

    /** The weight of a node's own m in its s. */
    double[] leaving(double rate) {
        return total(rate, leaks.carried(), carried);
    }

    private static double[] total(double constant, double[] own, double[][] faces) {
        double[] sum = own.clone();
        Vectors.addConstant(constant, sum, 0, sum.length);
        for (double[] face : faces) {
            Vectors.axpy(1, face, sum);
        }
        return sum;
    }

    /** A view of those of the mirrored transpose, in which {@code hjb} and {@code carried} change places. */
    @SuppressWarnings("ArgumentSelectionDefectChecker")
    FaceWeights mirrored() {
        Leaks exchanged = new Leaks(leaks.carried(), leaks.hjb(), leaks.diffusion(), leaks.stiffness());
        return new FaceWeights(
                grid,
                coupling,
                shift,
                diffusion,
                carried,
                hjb,
                stiffness,
                exchanged,
                share,
                coarser == null ? null : coarser.mirrored());
    }

    /** A coupling as the preconditioner takes it, so that every time line is regular. */
    static double positive(double coupling) {
        return coupling > LEAST_COUPLING ? coupling : LEAST_COUPLING;
    }

    /**
     * The Galerkin operator for a u that is constant on each coarse cell, and an m that is dealt out in proportion to
     * {@code share}, which this scales. Second differences across a joined axis are halved, as they would be on a grid of that size.
     */
    private void coarsen(FaceWeights coarse) {
        double part = 1.0 / grid.children();
        Arrays.fill(coarse.share, 0);
        Arrays.fill(coarse.shift, 0);
        Arrays.fill(coarse.coupling, 0);
        for (int node = 0; node < share.length; node++) {
            coarse.share[grid.parent[node]] += part * share[node];
            coarse.shift[grid.parent[node]] += part * shift[node];
        }
        for (int node = 0; node < share.length; node++) {
            share[node] /= coarse.share[grid.parent[node]];
            coarse.coupling[grid.parent[node]] += part * share[node] * share[node] * positive(coupling[node]);
        }
        leaks.coarsen(grid.parent, share, part, coarse.leaks);
        for (int face = 0; face < coarse.grid.faces; face++) {
            Arrays.fill(coarse.diffusion[face], 0);
            Arrays.fill(coarse.stiffness[face], 0);
            Arrays.fill(coarse.hjb[face], 0);
            Arrays.fill(coarse.carried[face], 0);
        }
        for (int face = 0; face < grid.faces; face++) {
            coarsenFace(face, part, coarse);
        }
    }

    private void coarsenFace(int face, double part, FaceWeights coarse) {
        double halved = 1.0 / grid.joinedAcross(face);
        for (int node : grid.outermost[face]) {
            int parent = grid.parent[node];
            int side = grid.parentFace[face][node];
            double own = diffusion[face][node];
            double viscous = own * halved / grid.members[parent];
            coarse.diffusion[side][parent] += viscous;
            coarse.stiffness[side][parent] += part * halved * stiffness[face][node];
            coarse.hjb[side][parent] += viscous + part * share[node] * (hjb[face][node] - own);
            if (carried != hjb) {
                coarse.carried[side][parent] += viscous + part * share[node] * (carried[face][node] - own);
            }
        }
    }
}
