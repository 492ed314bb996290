package org.mfg.discretization.internal.equations;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.mfg.discretization.internal.stencil.Slope;

/** A Hamiltonian in the user's units as the equations see it: a function of the stencil's slopes, in pure numbers. */
public sealed interface Motion permits RadialMotion, FaceMotion {
    /** Sets {@code w.h} and {@code w.velocity} from {@code w.slopes}, which it may change, and {@code w.crowd}. */
    void evaluate(int slice, List<Slope> slopes, SliceWork w, boolean derivatives);

    /** Right after an evaluation with derivatives. */
    Response response(int slice, List<Slope> slopes, SliceWork w);

    /** Turns that response toward {@link org.mfg.core.internal.Chords}, in place, given how each slope has changed. */
    void lean(Response response, IntFunction<double[]> change, SliceWork w);

    /** The share of the chord, where a slope that lies so far from rest has changed by so much. */
    static double chordShare(double change, double fromRest) {
        return Math.abs(change) < fromRest ? Math.abs(change) / fromRest : 1;
    }

    /**
     * How H and the fluxes {@code m velocity[j]} answer a change. In the slopes, the fluxes have the symmetric derivative
     * {@code diag(stiffness) + cross velocity velocity^T + mixed}.
     *
     * @param carry the factor that congestion puts on the fluxes' derivative in m
     * @param crowding the derivative of -H in m
     * @param inputs the derivatives in the crowd that those two leave out
     */
    record Response(
            double[][] velocity,
            double[][] stiffness,
            double @Nullable [] cross,
            List<Mixed> mixed,
            double @Nullable [] carry,
            double @Nullable [] crowding,
            List<Input> inputs) {
        /** The derivative of flux l in slope j, at a node. */
        public double curvature(int l, int j, int node) {
            double sum = (l == j ? stiffness[j][node] : 0)
                    + (cross == null ? 0 : cross[node] * velocity[l][node] * velocity[j][node]);
            for (Mixed pair : mixed) {
                sum += pair.first() == Math.min(l, j) && pair.second() == Math.max(l, j) ? pair.weight()[node] : 0;
            }
            return sum;
        }
    }

    /** For two slopes, the lower first. */
    record Mixed(int first, int second, double[] weight) {}

    /** The derivatives of H and of each flux in a field of the crowd, which is in the user's units. */
    record Input(String name, double[] h, double[][] flux) {}
}
