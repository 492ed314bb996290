package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.discretization.internal.equations.Terrain;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.jacobian.SliceJacobian;

/**
 * Eliminates the tolls for a preconditioner, as if each face of a door had a toll of its own and a fixed share of the flow. A full door then acts as the wall that it is to a change of the flow. Left open, it would leave the preconditioner wrong on the longest waves of every slice. A door that several populations share stays, since one can take what another leaves.
 */
final class Tolls {
    /** Keeps a full door at which no speed answers the toll from being singular. */
    private static final double LEAST_GIVE = 1e-6;

    /** Of a door's mean. A face that hardly anyone uses stays open, since a toll of its own would have to be huge. */
    private static final double LEAST_STIFFNESS = 0.03;

    /** Of a game without any. */
    static final Tolls NONE = new Tolls();

    private final int[] scalars;

    /** For each scalar and slice: the flow, the number of faces, their stiffness, and what the toll's own equation adds to that. */
    private final double[][] flow;

    private final double[][] faces;
    private final double[][] stiffness;
    private final double[][] give;
    private final double[][] pivots;

    private Tolls() {
        scalars = new int[0];
        flow = new double[0][];
        faces = flow;
        stiffness = flow;
        give = flow;
        pivots = flow;
    }

    Tolls(Jacobian jacobian) {
        Layout layout = jacobian.layout();
        scalars = IntStream.range(0, layout.scalars().size())
                .filter(z -> jacobian.populations().stream()
                                .filter(own -> passes(own, z))
                                .count()
                        == 1)
                .toArray();
        flow = new double[layout.scalars().size()][layout.slices()];
        faces = new double[flow.length][layout.slices()];
        stiffness = new double[flow.length][layout.slices()];
        give = new double[flow.length][layout.slices()];
        pivots = new double[flow.length][layout.slices()];
        for (int k = 0; k < layout.slices() && scalars.length > 0; k++) {
            for (PopulationJacobian own : jacobian.populations()) {
                add(own.slices().get(k), k);
            }
            for (int z : scalars) {
                Jacobian.TollRow row = jacobian.toll(z, k);
                give[z][k] = row.weight() > 0
                        ? Math.max(row.own() / row.weight(), LEAST_GIVE * flow[z][k])
                        : Double.POSITIVE_INFINITY;
                pivots[z][k] =
                        Math.max(row.own(), row.weight() * LEAST_GIVE * flow[z][k]) + row.weight() * stiffness[z][k];
            }
        }
    }

    private static boolean passes(PopulationJacobian own, int toll) {
        return own.slices().stream()
                .flatMap(slice -> slice.terrain().gates().stream())
                .anyMatch(gate -> gate.toll() == toll);
    }

    boolean has(int scalar) {
        return Arrays.binarySearch(scalars, scalar) >= 0;
    }

    private void add(SliceJacobian slice, int k) {
        for (Terrain.Gate gate : slice.terrain().gates()) {
            if (gate.toll() >= 0) {
                Leaks.Face face = Leaks.Face.of(slice, gate);
                flow[gate.toll()][k] += face.flow();
                faces[gate.toll()][k]++;
                stiffness[gate.toll()][k] += face.stiffness();
            }
        }
    }

    /** By their index in the layout. */
    int[] scalars() {
        return scalars;
    }

    /** The diagonal entry of a toll's row. */
    double pivot(int scalar, int slice) {
        return pivots[scalar][slice];
    }

    /** The rise of a face's own toll for a unit more of flow through it; 0 where it has none. */
    double answer(Terrain.Gate gate, Leaks.Face face, int slice) {
        int z = gate.toll();
        if (!has(z) || !(face.flow() > 0)) {
            return 0;
        }
        double least = LEAST_STIFFNESS * stiffness[z][slice] / faces[z][slice];
        return 1 / (Math.max(face.stiffness(), least) + give[z][slice] * face.flow() / flow[z][slice]);
    }
}
