package org.mfg.experiments.internal.cases;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Grid;
import org.mfg.core.internal.Sides;
import org.mfg.experiments.internal.files.FloorPlan;

/** Finds a passage of a floor plan that is too narrow for the grid that was cut from it. */
record LostPassage(Grid room, FloorPlan plan) {
    /** Passages are sought on a lattice with so many points a cell; odd, so that the nodes are on it. */
    private static final int FINE = 7;

    /** A way round is a detour if it is twice the passage, and so many cells more. */
    private static final int DETOUR = 6;

    Optional<String> warning() {
        return passage()
                .map(
                        node -> "a passage beside " + room.describe(node)
                                + " has no node in it, so it is closed and people go round; if they should not, use smaller cells");
    }

    /** A point of the fine lattice, reached from a node in so many steps. */
    private record Reached(
            int i, int j, int node, int steps, @Nullable Reached from) {}

    /** Floods the plan from the nodes beside solid ones, until two floods meet whose nodes are far apart on the grid. */
    private Optional<Integer> passage() {
        Map<Long, Reached> flooded = new HashMap<>();
        Deque<Reached> front = new ArrayDeque<>();
        IntStream.range(0, room.size()).filter(this::isRim).forEach(node -> {
            front.add(new Reached(
                    FINE * room.index(node, 0) + FINE / 2, FINE * room.index(node, 1) + FINE / 2, node, 0, null));
            flooded.put(key(front.getLast()), front.getLast());
        });
        Set<Long> tried = new HashSet<>();
        while (!front.isEmpty()) {
            Reached at = front.remove();
            for (Reached next : around(at)) {
                Reached other = flooded.get(key(next));
                if (other == null && isOpenTo(next) && plan.contains(place(next)[0], place(next)[1])) {
                    flooded.put(key(next), next);
                    front.add(next);
                } else if (other != null
                        && other.node() != at.node()
                        && tried.add((long) at.node() * room.size() + other.node())
                        && !Sides.isWithin(
                                room,
                                at.node(),
                                other.node(),
                                2 * (next.steps() + other.steps()) / FINE + DETOUR,
                                unused -> true)
                        && isClear(next)
                        && isClear(other)) {
                    return Optional.of(at.node());
                }
            }
        }
        return Optional.empty();
    }

    private boolean isRim(int node) {
        return IntStream.range(0, 4)
                .anyMatch(face -> isSolid(room.index(node, 0) + across(face), room.index(node, 1) + up(face)));
    }

    private boolean isSolid(int i, int j) {
        return i >= 0 && j >= 0 && i < room.axis(0).points() && j < room.axis(1).points() && room.node(i, j) < 0;
    }

    private List<Reached> around(Reached at) {
        return IntStream.range(0, 4)
                .mapToObj(face -> new Reached(at.i() + across(face), at.j() + up(face), at.node(), at.steps() + 1, at))
                .filter(next -> next.j() >= 0 && next.j() < FINE * room.axis(1).points())
                .toList();
    }

    /** A flood keeps to the solid cells, and to that of its own node. */
    private boolean isOpenTo(Reached point) {
        int i = Math.floorDiv(point.i(), FINE);
        int j = Math.floorDiv(point.j(), FINE);
        return isSolid(i, j) || (i == room.index(point.node(), 0) && j == room.index(point.node(), 1));
    }

    private static int across(int face) {
        return face < 2 ? 2 * face - 1 : 0;
    }

    private static int up(int face) {
        return face < 2 ? 0 : 2 * face - 5;
    }

    private long key(Reached point) {
        return (long) point.i() * FINE * room.axis(1).points() + point.j();
    }

    private double[] place(Reached point) {
        return new double[] {
            room.axis(0).coordinate(0)
                    + ((point.i() + 0.5) / FINE - 0.5) * room.axis(0).spacing(),
            room.axis(1).coordinate(0)
                    + ((point.j() + 0.5) / FINE - 0.5) * room.axis(1).spacing()
        };
    }

    /** The flood can step over a wall that is thinner than its lattice. */
    private boolean isClear(Reached end) {
        Reached at = end;
        while (at.from() != null && !plan.separates(place(at.from()), place(at))) {
            at = at.from();
        }
        return at.from() == null;
    }
}
