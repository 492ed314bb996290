package org.mfg.experiments.internal.cases;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.files.FloorPlan;

/**
 * Finds a wall that passes between free nodes.
 *
 * @param walled for each axis, the nodes whose open face up that axis it crosses
 */
record LostWall(Grid room, List<BitSet> walled) {
    /** An obstacle is looked for at so many steps from one node to the next. */
    private static final int LOOKS = 7;

    static Optional<String> of(Grid room, FloorPlan plan) {
        return warning(
                room,
                axis -> faces(room, axis)
                        .filter(node ->
                                plan.separates(room.position(node), room.position(room.neighbour(node, axis, 1)))));
    }

    static Optional<String> of(Grid room, Formula obstacle, Map<String, Double> parameters) {
        return warning(
                room,
                axis -> IntStream.range(1, LOOKS).flatMap(look -> {
                    double[] level =
                            obstacle.values(parameters, shifted(room, axis, (double) look / LOOKS), room.size());
                    return faces(room, axis).filter(node -> level[node] > 0);
                }));
    }

    private static IntStream faces(Grid room, int axis) {
        return IntStream.range(0, room.size()).filter(node -> room.neighbour(node, axis, 1) > node);
    }

    private static Map<String, double[]> shifted(Grid room, int along, double cells) {
        Map<String, double[]> coordinates = new HashMap<>();
        IntStream.range(0, room.dimension())
                .forEach(a -> coordinates.put(
                        room.axisNames().get(a),
                        IntStream.range(0, room.size())
                                .mapToDouble(node -> room.axis(a).coordinate(room.index(node, a))
                                        + (a == along ? cells * room.axis(a).spacing() : 0))
                                .toArray()));
        return coordinates;
    }

    private static Optional<String> warning(Grid room, IntFunction<IntStream> crossed) {
        LostWall wall = new LostWall(
                room,
                IntStream.range(0, room.dimension())
                        .mapToObj(axis -> crossed.apply(axis).collect(BitSet::new, BitSet::set, BitSet::or))
                        .toList());
        return IntStream.range(0, room.dimension())
                .flatMap(axis -> wall.walled.get(axis).stream().filter(node -> wall.goesOn(node, axis)))
                .mapToObj(node -> "a wall beside " + room.describe(node)
                        + " passes between the nodes, so people walk through it; use smaller cells, or thicken it")
                .findFirst();
    }

    /** Whether along each other axis it crosses a face that touches this one, straight on or at an angle. A clipped corner or edge does not. */
    private boolean goesOn(int node, int axis) {
        int next = room.neighbour(node, axis, 1);
        return IntStream.range(0, room.dimension())
                .filter(other -> other != axis)
                .allMatch(other -> isWalledBeside(node, other, axis)
                        || isWalledBeside(node, other, other)
                        || isWalledBeside(next, other, other)
                        || walled.get(other).get(node)
                        || walled.get(other).get(next));
    }

    /** Of the node before this one {@code along} an axis. */
    private boolean isWalledBeside(int node, int along, int axis) {
        int before = room.neighbour(node, along, -1);
        return before != node && walled.get(axis).get(before);
    }
}
