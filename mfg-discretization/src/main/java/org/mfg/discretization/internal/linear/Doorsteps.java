package org.mfg.discretization.internal.linear;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.Patch;

/**
 * Follows a preconditioner by exact solves in front of each door with a capacity, at all times. {@link Tolls} pins the flow through
 * each face of a full door, though only their sum is pinned, and the error of that fades over about the door's width.
 */
record Doorsteps(Preconditioner first, List<Patch> patches) implements Preconditioner {
    /** The cubes of the patches' unknowns on a slice sum to at most this many times the game's; their LUs then cost some ten iterations. */
    private static final double EFFORT = 1000;

    /** On a line, a door has one face. */
    static boolean suit(Layout layout) {
        return layout.grid().dimension() > 1 && layout.has(Layout.Scalar.Kind.TOLL);
    }

    static Preconditioner after(Preconditioner first, Jacobian jacobian) {
        Map<Integer, BitSet> doors = doors(jacobian);
        Layout layout = jacobian.layout();
        int fields = 2 * layout.populations().size();
        double most = Math.cbrt(EFFORT * fields * layout.grid().size() / doors.size()) / fields;
        List<int[]> unknowns = doors.entrySet().stream()
                .filter(door -> door.getValue().cardinality() <= most)
                .map(door -> unknowns(jacobian, door.getKey(), around(door.getValue(), layout.grid(), most)))
                .toList();
        return unknowns.isEmpty() ? first : new Doorsteps(first, Patch.of(jacobian, unknowns));
    }

    /** The nodes at each toll's door, if they are more than one. */
    private static Map<Integer, BitSet> doors(Jacobian jacobian) {
        Map<Integer, BitSet> doors = new TreeMap<>();
        jacobian.populations().stream()
                .flatMap(own -> own.slices().stream())
                .flatMap(slice -> slice.terrain().gates().stream())
                .filter(gate -> gate.toll() >= 0)
                .forEach(gate ->
                        doors.computeIfAbsent(gate.toll(), toll -> new BitSet()).set(gate.node()));
        doors.values().removeIf(nodes -> nodes.cardinality() == 1);
        return doors;
    }

    /** As deep as the door has nodes, or as the {@code most} nodes reach. */
    private static int[] around(BitSet door, Grid grid, double most) {
        BitSet nodes = door;
        for (int depth = 0; depth < door.cardinality(); depth++) {
            BitSet wider = (BitSet) nodes.clone();
            nodes.stream().forEach(node -> {
                for (int axis = 0; axis < grid.dimension(); axis++) {
                    wider.set(grid.neighbour(node, axis, -1));
                    wider.set(grid.neighbour(node, axis, 1));
                }
            });
            if (wider.cardinality() > most) {
                break;
            }
            nodes = wider;
        }
        return nodes.stream().toArray();
    }

    /** Slice by slice, which keeps their matrix banded. */
    private static int[] unknowns(Jacobian jacobian, int toll, int[] nodes) {
        Layout layout = jacobian.layout();
        IntStream.Builder unknowns = IntStream.builder();
        for (int k = 0; k < layout.slices(); k++) {
            unknowns.add(jacobian.blocks().at(toll, k));
            for (int field = 2 * layout.populations().size() - 1; field >= 0; field--) {
                for (int node : nodes) {
                    unknowns.add(layout.start(field, k) + node);
                }
            }
        }
        return unknowns.build().toArray();
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        first.apply(in, out, mirrored);
        patches.forEach(patch -> patch.solve(in, out, mirrored));
    }
}
