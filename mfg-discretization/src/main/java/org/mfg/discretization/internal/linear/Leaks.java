package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Terrain;
import org.mfg.discretization.internal.jacobian.SliceJacobian;

/**
 * The diagonal terms of {@link FaceWeights} by which agents, or the worth of their future, leave the grid.
 *
 * @param diffusion the part of {@code hjb} and of {@code carried} that diffusion through an exit causes
 */
record Leaks(double[] hjb, double[] carried, double[] diffusion, double[] stiffness) {
    static Leaks zero(int nodes) {
        return new Leaks(new double[nodes], new double[nodes], new double[nodes], new double[nodes]);
    }

    private void clear() {
        Arrays.fill(hjb, 0);
        Arrays.fill(carried, 0);
        Arrays.fill(diffusion, 0);
        Arrays.fill(stiffness, 0);
    }

    /** What one face of an exit adds to the leaks, and the flow through it. */
    record Face(double hjb, double carried, double stiffness, double flow) {
        static Face of(SliceJacobian slice, Terrain.Gate gate) {
            int node = gate.node();
            double[] carry = slice.response().carry();
            double outflow = -gate.weight() * slice.velocity()[gate.face()][node];
            return new Face(
                    gate.rate() + outflow,
                    gate.rate() + outflow * (carry == null ? 1 : Math.max(0, carry[node])),
                    gate.weight() * gate.weight() * slice.response().curvature(gate.face(), gate.face(), node),
                    (gate.rate() + outflow) * slice.density()[node]);
        }
    }

    /** Sets those of slice k, and adds to its local {@code coupling} what the tolls do. */
    void set(SliceJacobian slice, int k, Tolls tolls, double[] coupling) {
        Terrain terrain = slice.terrain();
        clear();
        Vectors.store(terrain.fading(), hjb, 0);
        Vectors.store(terrain.leaving(), carried, 0);
        for (Terrain.Gate gate : terrain.gates()) {
            int at = gate.node();
            Face face = Face.of(slice, gate);
            double answer = tolls.answer(gate, face, k);
            double open = 1 - answer * face.stiffness();
            // The terrain's rates hold the diffusion through the face already.
            hjb[at] += open * face.hjb() - gate.rate();
            carried[at] += open * face.carried() - gate.rate();
            diffusion[at] += open * gate.rate();
            stiffness[at] += open * face.stiffness();
            coupling[gate.node()] += answer * face.hjb() * face.carried();
        }
    }

    /** Adds each node's to its parent's, in the way that {@link FaceWeights} are coarsened. */
    void coarsen(int[] parent, double[] share, double part, Leaks coarse) {
        coarse.clear();
        for (int node = 0; node < share.length; node++) {
            if (hjb[node] != 0 || stiffness[node] != 0) {
                int to = parent[node];
                double viscous = part * diffusion[node] / 2;
                coarse.diffusion[to] += viscous;
                coarse.hjb[to] += viscous + part * share[node] * (hjb[node] - diffusion[node]);
                coarse.carried[to] += viscous + part * share[node] * (carried[node] - diffusion[node]);
                coarse.stiffness[to] += part * stiffness[node] / 2;
            }
        }
    }
}
