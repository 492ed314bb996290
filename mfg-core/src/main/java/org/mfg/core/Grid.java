package org.mfg.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Pieces;

/**
 * A box of one to three axes, named x, y and z, less its solid nodes. Immutable.
 *
 * <p>A field is an array over the free <em>nodes</em>, numbered in C order (the last axis runs fastest). A <em>box</em>
 * array has the solid nodes too. Every array returned is the caller's own.
 */
public final class Grid {
    private static final List<String> NAMES = List.of("x", "y", "z");

    private final List<Axis> axes;
    private final int[] boxOfNode;
    private final int[] nodeOfBox;

    private Grid(List<Axis> axes, int boxSize, IntPredicate free) {
        this.axes = axes;
        nodeOfBox = new int[boxSize];
        int[] boxes = new int[boxSize];
        int count = 0;
        for (int box = 0; box < boxSize; box++) {
            boxes[count] = box;
            nodeOfBox[box] = free.test(box) ? count++ : -1;
        }
        boxOfNode = Arrays.copyOf(boxes, count);
    }

    /** The grid of these axes, without obstacles. */
    public static Grid of(Axis... axes) {
        if (axes.length < 1 || axes.length > NAMES.size()) {
            throw new InvalidInputException("points", "a grid has one to three axes, not " + axes.length);
        }
        double nodes = 1;
        for (Axis axis : axes) {
            nodes *= axis.points();
        }
        if (nodes > Layout.MOST_NODES) {
            throw new InvalidInputException("points", "more than " + Layout.MOST_NODES + " nodes");
        }
        return new Grid(List.of(axes), (int) nodes, box -> true);
    }

    /** This grid with the nodes made solid at which the field {@code level} is positive. The rest must be connected. */
    public Grid withObstacle(double[] level) {
        double[] box = toBox(level, 1);
        Grid grid = new Grid(axes, box.length, index -> box[index] <= 0);
        if (grid.size() < 2) {
            throw new InvalidInputException("obstacle", "leaves no room: nodes where it is positive are solid");
        }
        BitSet all = new BitSet();
        all.set(0, grid.size());
        List<int[]> pieces = Pieces.of(grid, all);
        if (pieces.size() > 1) {
            int cutOff = pieces.get(1)[0];
            throw new InvalidInputException(
                    "obstacle",
                    "cuts the domain in pieces: no path leads from " + grid.describe(0) + " to " + grid.describe(cutOff)
                            + ". Each piece is a game of its own; open a gap or fill the other pieces");
        }
        return grid;
    }

    /** The same nodes, with the lengths along each axis divided by its {@code unit}. */
    public Grid inUnitsOf(IntToDoubleFunction unit) {
        return new Grid(
                IntStream.range(0, dimension())
                        .mapToObj(a -> axis(a).over(
                                        axis(a).origin() / unit.applyAsDouble(a),
                                        axis(a).size() / unit.applyAsDouble(a)))
                        .toList(),
                boxSize(),
                box -> nodeOfBox[box] >= 0);
    }

    /** The number of axes. */
    public int dimension() {
        return axes.size();
    }

    /** An axis, counted from 0. */
    public Axis axis(int axis) {
        return axes.get(axis);
    }

    /** The names of the axes: x, then y, then z. */
    public List<String> axisNames() {
        return NAMES.subList(0, dimension());
    }

    /** The points on each axis: the shape of a box array. */
    public int[] shape() {
        return axes.stream().mapToInt(Axis::points).toArray();
    }

    /** The number of free nodes: the length of a field. */
    public int size() {
        return boxOfNode.length;
    }

    /** The number of nodes, solid ones included. */
    public int boxSize() {
        return nodeOfBox.length;
    }

    /** The volume of one cell: the weight of a node in an integral. */
    public double cellVolume() {
        double volume = 1;
        for (Axis axis : axes) {
            volume *= axis.spacing();
        }
        return volume;
    }

    /** A node's index along one axis. */
    public int index(int node, int axis) {
        return boxOfNode[node] / stride(axis) % axis(axis).points();
    }

    /** The node with these indices, which wrap on periodic axes; -1 if it is solid or beyond a wall. */
    public int node(int... indices) {
        int box = 0;
        for (int a = 0; a < dimension(); a++) {
            int points = axis(a).points();
            if (!axis(a).isPeriodic() && (indices[a] < 0 || indices[a] >= points)) {
                return -1;
            }
            box = box * points + Math.floorMod(indices[a], points);
        }
        return nodeOfBox[box];
    }

    /** The adjacent node on {@code side} (+1 or -1) of an axis; the node itself where a wall or solid closes the face. */
    public int neighbour(int node, int axis, int side) {
        int from = index(node, axis);
        int to = Math.floorMod(from + side, axis(axis).points());
        if (to != from + side && !axis(axis).isPeriodic()) {
            return node;
        }
        int other = nodeOfBox[boxOfNode[node] + (to - from) * stride(axis)];
        return other < 0 ? node : other;
    }

    private int stride(int axis) {
        int stride = 1;
        for (int a = axis + 1; a < dimension(); a++) {
            stride *= axis(a).points();
        }
        return stride;
    }

    /** A node's coordinates. */
    public double[] position(int node) {
        double[] position = new double[dimension()];
        for (int a = 0; a < position.length; a++) {
            position[a] = axis(a).coordinate(index(node, a));
        }
        return position;
    }

    /** A node's coordinates as text, such as {@code x = 0.5, y = 0.25}. */
    public String describe(int node) {
        StringJoiner text = new StringJoiner(", ");
        for (int a = 0; a < dimension(); a++) {
            double at = position(node)[a];
            // Map coordinates need more digits to tell one node from the next.
            int digits = (int) Math.max(6, Math.log10(Math.abs(at) / axis(a).spacing()) + 4);
            text.add(NAMES.get(a) + " = " + Numbers.digits(at, digits));
        }
        return text.toString();
    }

    /** One or more fields, end to end, as box arrays with {@code solid} on the solid nodes. */
    public double[] toBox(double[] fields, double solid) {
        int count = wholeFields(fields.length, size());
        double[] box = new double[count * boxSize()];
        Arrays.fill(box, solid);
        for (int k = 0; k < count; k++) {
            for (int node = 0; node < size(); node++) {
                box[k * boxSize() + boxOfNode[node]] = fields[k * size() + node];
            }
        }
        return box;
    }

    /** The inverse of {@link #toBox}. */
    public double[] fromBox(double[] box) {
        int count = wholeFields(box.length, boxSize());
        double[] fields = new double[count * size()];
        for (int k = 0; k < count; k++) {
            for (int node = 0; node < size(); node++) {
                fields[k * size() + node] = box[k * boxSize() + boxOfNode[node]];
            }
        }
        return fields;
    }

    private static int wholeFields(int length, int each) {
        if (length == 0 || length % each != 0) {
            throw new InvalidInputException("", length + " values do not fit a grid of " + each + " nodes");
        }
        return length / each;
    }
}
