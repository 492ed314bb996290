package org.mfg.discretization.internal.model;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Sides;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;

/** The faces of a grid's free nodes that lie at a wall or a solid node. */
final class ClosedFaces {
    /** Of a face's coordinate, counted from the largest on its axis. */
    private static final int DIGITS = 14;

    private final Grid grid;
    private final int faces;
    private final int[] slots;
    private final Map<String, double[]> midpoints = new LinkedHashMap<>();

    private final Optional<Finer> finer;
    private @Nullable ClosedFaces finerFaces;

    ClosedFaces(Grid grid, Optional<Finer> finer) {
        this.grid = grid;
        this.finer = finer;
        faces = 2 * grid.dimension();
        slots = IntStream.range(0, grid.size() * faces)
                .filter(slot -> Sides.across(grid, slot / faces, slot % faces) == slot / faces)
                .toArray();
        for (int a = 0; a < grid.dimension(); a++) {
            int axis = a;
            midpoints.put(
                    grid.axisNames().get(a),
                    IntStream.of(slots)
                            .mapToDouble(slot -> slot % faces / 2 == axis
                                    ? asWritten(beyond(slot, 0.5)[axis], grid.axis(axis))
                                    : beyond(slot, 0)[axis])
                            .toArray());
        }
    }

    /** Without the rounding of its sum, so that {@code x >= 10} holds on a wall at 10 for any number of cells. */
    private static double asWritten(double coordinate, Axis axis) {
        int places = DIGITS - (int) Math.ceil(Math.log10(Math.abs(axis.origin()) + axis.size()));
        double wall = axis.origin() + (coordinate > axis.origin() + axis.size() / 2 ? axis.size() : 0);
        double decimal = BigDecimal.valueOf(coordinate)
                .setScale(places, RoundingMode.HALF_EVEN)
                .doubleValue();
        // A size such as 2*pi has no short decimal.
        return (Math.abs(coordinate - wall) < Math.pow(10, -places)
                        && Math.abs(decimal - wall) > 4 * Math.ulp(Math.abs(axis.origin()) + axis.size()))
                ? wall
                : decimal;
    }

    /** The point so many cells out from the node, through the face. */
    private double[] beyond(int slot, double cells) {
        double[] point = grid.position(slot / faces);
        int axis = slot % faces / 2;
        point[axis] += (slot % 2 == 0 ? cells : -cells) * grid.axis(axis).spacing();
        return point;
    }

    int count() {
        return slots.length;
    }

    int slot(int face) {
        return slots[face];
    }

    double[] values(Formula formula, Map<String, Double> constants) {
        return formula.values(constants, midpoints, slots.length);
    }

    /** Positive on the faces of this place. */
    double[] level(ExitRule.Place place, Map<String, Double> constants) {
        double[] own = ownLevel(place, constants);
        return finer.isEmpty() || DoubleStream.of(own).anyMatch(level -> level > 0)
                ? own
                : inherited(finer.get(), place, constants);
    }

    /** Each of the finer grid's faces goes to the one that looks the same way from its home, or from the node after it. */
    private double[] inherited(Finer from, ExitRule.Place place, Map<String, Double> constants) {
        if (finerFaces == null) {
            finerFaces = new ClosedFaces(from.grid(), from.next());
        }
        double[] theirs = finerFaces.level(place, constants);
        double[] level = new double[slots.length];
        for (int f = 0; f < theirs.length; f++) {
            if (theirs[f] > 0) {
                int side = finerFaces.slots[f] % faces;
                int node = Sides.across(grid, from.homes()[finerFaces.slots[f] / faces], side);
                int face = Arrays.binarySearch(slots, node * faces + side);
                if (face >= 0) {
                    level[face] = 1;
                }
            }
        }
        return level;
    }

    private double[] ownLevel(ExitRule.Place place, Map<String, Double> constants) {
        if (place instanceof ExitRule.Across line) {
            return IntStream.of(slots)
                    .mapToDouble(slot -> line.crosses().test(beyond(slot, 0), beyond(slot, 1)) ? 1 : 0)
                    .toArray();
        }
        return values(((ExitRule.Where) place).level(), constants);
    }

    /** Why a place may have no face. */
    String advice(ExitRule.Place place) {
        if (slots.length == 0) {
            return ", since the grid has no wall and no obstacle; set grid.boundary: wall";
        }
        String span = midpoints.entrySet().stream()
                .map(axis -> axis.getKey() + " from " + Numbers.brief(Vectors.min(axis.getValue())) + " to "
                        + Numbers.brief(DoubleStream.of(axis.getValue()).max().orElseThrow()))
                .collect(Collectors.joining(", "));
        return (place instanceof ExitRule.Across
                        ? ": the line must run along a wall or an obstacle, within half a cell of it"
                        : ": it must be positive at the midpoint of a cell's face on a wall or an obstacle")
                + ". Those faces have " + span + "; a door narrower than a cell needs a finer grid";
    }
}
