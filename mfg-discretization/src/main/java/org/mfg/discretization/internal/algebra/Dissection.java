package org.mfg.discretization.internal.algebra;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;

/**
 * A geometric nested dissection of space and time: each half is numbered before the plane that separates them, which
 * keeps an LU factorization sparse.
 */
public final class Dissection {
    /** A part with no more unknowns is not cut further. */
    private static final int LEAF = 16;

    /** The border is eliminated in groups of this size, so that a band in it stays sparse. */
    private static final int BORDER_GROUP = 32;

    private final Layout layout;
    private final int fields;
    private final int reach;
    private final int[] place;
    private final int[] group;
    private final int[] starts;
    private int groups;
    private int placed;

    private Dissection(Layout layout, int fields, int reach, int border) {
        this.layout = layout;
        this.fields = fields;
        this.reach = reach;
        place = new int[fields * layout.size() + border];
        group = new int[place.length];
        starts = new int[place.length + 1];
    }

    /** Orders {@code fields} unknowns a node of a plain layout, linked over {@code reach} cells, and then a dense border. */
    public static Dissection of(Layout layout, int fields, int reach, int border) {
        Dissection order = new Dissection(layout, fields, reach, border);
        int[] extent = extent(layout);
        order.dissect(new int[extent.length], extent, rings(layout));
        for (int i = 0; i < border; i++) {
            order.append(fields * layout.size() + i);
            if ((i + 1) % BORDER_GROUP == 0) {
                order.endGroup();
            }
        }
        order.endGroup();
        return order;
    }

    /** Leaves so many unknowns in their order. */
    public static Dissection none(int size) {
        return of(Layout.stationary(Grid.of(Axis.walled(2))), 0, 1, size);
    }

    /** The slices, then the points on each axis. */
    private static int[] extent(Layout layout) {
        return IntStream.concat(
                        IntStream.of(layout.slices()),
                        IntStream.of(layout.grid().shape()))
                .toArray();
    }

    private static boolean[] rings(Layout layout) {
        boolean[] ring = new boolean[1 + layout.grid().dimension()];
        for (int a = 1; a < ring.length; a++) {
            ring[a] = layout.grid().axis(a - 1).isPeriodic();
        }
        return ring;
    }

    /** The multiplications of a factorization, and the numbers that it stores. */
    public record Effort(double products, double fill) {
        /** Rough nanoseconds of a factorization: for each unknown, each multiplication and each number stored. */
        private static final double UNKNOWN_COST = 800;

        private static final double PRODUCT_COST = 0.09;
        private static final double FILL_COST = 8;

        /** The bytes of a stored number, with the fronts that are open at once, and the share of the heap that they may take. */
        private static final double FILL_BYTES = 14;

        private static final double HEAP_SHARE = 0.5;

        /** About how long it takes for so many unknowns; infinite if the heap cannot hold it. */
        public double nanoseconds(int unknowns) {
            return FILL_BYTES * fill > HEAP_SHARE * Runtime.getRuntime().maxMemory()
                    ? Double.POSITIVE_INFINITY
                    : UNKNOWN_COST * unknowns + PRODUCT_COST * products + FILL_COST * fill;
        }
    }

    /** About what the order {@link #of} these would take, from the average part on each level. */
    public static Effort effort(Layout layout, int fields, int reach, int border) {
        double[] extent = IntStream.of(extent(layout)).asDoubleStream().toArray();
        boolean[] ring = rings(layout);
        double[] cutSides = new double[extent.length];
        double parts = (double) layout.grid().size() / layout.grid().boxSize();
        double products = Math.pow(border, 3) / 3;
        double fill = Math.pow(border, 2);
        for (boolean leaf = false; !leaf; ) {
            double unknowns = fields * DoubleStream.of(extent).reduce(1, (a, b) -> a * b);
            double around = border * extent[0] / layout.slices();
            int axis = 0;
            for (int a = 0; a < extent.length; a++) {
                // Each field looks only one way in time.
                around += cutSides[a] * (a == 0 ? 0.5 : reach) * unknowns / extent[a];
                axis = extent[a] / width(a, reach) > extent[axis] / width(axis, reach) ? a : axis;
            }
            leaf = unknowns <= LEAF || extent[axis] <= width(axis, reach);
            double own = leaf ? unknowns : unknowns * width(axis, reach) / extent[axis];
            products += parts * own * (own * own / 3 + own * around + around * around);
            fill += parts * own * (own + 2 * around);
            int halves = ring[axis] ? 1 : 2;
            extent[axis] = (extent[axis] - width(axis, reach)) / halves;
            cutSides[axis] = ring[axis] ? 2 : cutSides[axis] / 2 + 1;
            parts *= halves;
            ring[axis] = false;
        }
        return new Effort(products, fill);
    }

    public int size() {
        return place.length;
    }

    /** Where an unknown comes in the order. */
    public int place(int unknown) {
        return place[unknown];
    }

    int groups() {
        return groups;
    }

    /** The group of a place: a plane, a part too small to cut, or a piece of the border. */
    int group(int at) {
        return group[at];
    }

    /** The first place of a group, which is also the end of the one before. */
    int start(int ofGroup) {
        return starts[ofGroup];
    }

    private void append(int unknown) {
        group[placed] = groups;
        place[unknown] = placed++;
    }

    private void endGroup() {
        if (placed > starts[groups]) {
            starts[++groups] = placed;
        }
    }

    private void dissect(int[] from, int[] to, boolean[] ring) {
        int axis = 0;
        long cells = 1;
        for (int a = 0; a < from.length; a++) {
            cells *= Math.max(0, to[a] - from[a]);
            axis = (to[a] - from[a]) * width(axis) > (to[axis] - from[axis]) * width(a) ? a : axis;
        }
        if (cells * fields <= LEAF || to[axis] - from[axis] <= width(axis)) {
            number(from, to, from.clone(), 0);
            endGroup();
            return;
        }
        // The first cut through a periodic axis only opens the ring.
        int cut = ring[axis] ? from[axis] : (from[axis] + to[axis] - width(axis)) / 2;
        boolean[] opened = ring.clone();
        opened[axis] = false;
        dissect(from, with(to, axis, cut), opened);
        dissect(with(from, axis, cut + width(axis)), to, opened);
        number(with(from, axis, cut), with(to, axis, cut + width(axis)), from.clone(), 0);
        endGroup();
    }

    private int width(int axis) {
        return width(axis, reach);
    }

    private static int width(int axis, int reach) {
        return axis == 0 ? 1 : reach;
    }

    private static int[] with(int[] corner, int axis, int value) {
        int[] moved = corner.clone();
        moved[axis] = value;
        return moved;
    }

    private void number(int[] from, int[] to, int[] at, int axis) {
        if (axis < at.length) {
            for (int i = from[axis]; i < to[axis]; i++) {
                at[axis] = i;
                number(from, to, at, axis + 1);
            }
            return;
        }
        int node = layout.grid().node(Arrays.copyOfRange(at, 1, at.length));
        for (int field = 0; field < fields && node >= 0; field++) {
            append(field * layout.size() + at[0] * layout.grid().size() + node);
        }
    }
}
