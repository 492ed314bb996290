package org.mfg.inverse.internal.tracks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.internal.Sides;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.numerics.Statistics;

/** Follows individuals through a game, and sums their time and their way in each cell, and their passages of the exits. */
public final class Tally {
    /** Individuals beyond so many share their sums, which keeps those independent and bounds the memory. */
    private static final int MOST_GROUPS = 256;

    /** An interval so many times a track's usual one is a gap. */
    private static final double GAP = 8;

    /** Whoever vanishes or steps outside within so many cells of an exit's face has passed it. */
    private static final double NEAR_DOOR = 1.5;

    final Layout layout;
    final Watch watch;
    final List<Observables.Door> doors;
    final List<Group> groups = new ArrayList<>();

    /** For each time step and node: the time spent there and then the way along each axis; and how many individuals that is of. */
    final double[][] stays;

    final int[] visitors;

    /** Over all individuals, time steps and nodes, for each axis: the squared way over the time. */
    final double[] wayOverTime;

    /** Over all individuals and nodes: the square of all the time spent there. */
    double squaredDwelling;

    final Turns turns;

    /** The time of the gaps that were walked in a straight line. */
    double bridged;

    /** The tracks that end early, and not at an exit. */
    int lost;

    /** Those of the individuals who were seen inside. */
    long points;

    /** The first and the last time of each track. */
    final List<double[]> spans = new ArrayList<>();

    private final boolean headCount;
    private final Grid grid;
    private final ToIntFunction<double[]> nodeOf;
    private int individuals;
    private long inside;
    private long strays;

    /** The sums of some individuals, under {@code slice * nodes + node} and {@code slice * doors + door}. */
    static final class Group {
        final Map<Integer, double[]> stays = new HashMap<>();
        final Map<Integer, Double> passages = new HashMap<>();
        int members;
    }

    /** {@code nodeOf} gives -1 for a point outside the game. With a {@code headCount} the game's density is in people. */
    public Tally(DiscreteMfgSystem system, Watch watch, ToIntFunction<double[]> nodeOf, boolean headCount) {
        this.headCount = headCount;
        this.watch = watch;
        this.nodeOf = nodeOf;
        layout = system.layout();
        grid = layout.grid();
        doors = system.capability(Observables.class).map(Observables::doors).orElse(List.of());
        stays = new double[1 + grid.dimension()][layout.slices() * grid.size()];
        visitors = new int[stays[0].length];
        wayOverTime = new double[grid.dimension()];
        turns = new Turns(grid.dimension());
    }

    /** One individual at rising times, with an array an axis. A place that is NaN is not known, and breaks the track. */
    public void add(double[] times, double[][] places) {
        Group own = new Group();
        if (times.length > 0) {
            spans.add(new double[] {times[0], times[times.length - 1]});
        }
        double[] last = new double[places.length];
        double[] point = new double[places.length];
        double usual = usualInterval(times);
        double[] before = new double[0];
        int node = -1;
        boolean strayed = false;
        for (int i = 0; i < times.length; i++) {
            for (int a = 0; a < point.length; a++) {
                point[a] = places[a][i];
            }
            boolean known = !Double.isNaN(point[0]);
            int next = known ? nodeOf.applyAsInt(point) : -1;
            boolean gap = i > 0 && times[i] - times[i - 1] > GAP * usual;
            double[] way = (node >= 0 && known) ? way(last, point) : new double[0];

            if (way.length > 0 && !(gap && isAway(node, times[i - 1]))) {
                walk(own, node, last, way, times[i - 1], times[i], gap ? usual : Double.POSITIVE_INFINITY);
                bridged += gap ? times[i] - times[i - 1] : 0;
            }
            double[] step = gap ? new double[0] : way;
            turns.add(before, step);
            before = step;
            if (node >= 0 && known && next < 0 && passes(own, node, last, point, (times[i - 1] + times[i]) / 2, true)) {
                node = -1;
                break;
            }
            strayed = next < 0 && (strayed || (node >= 0 && known && times[i] < watch.to()));
            inside += next >= 0 ? 1 : 0;
            strays += known && next < 0 ? 1 : 0;
            node = next;
            System.arraycopy(point, 0, last, 0, point.length);
        }
        if (node >= 0 && times[times.length - 1] < watch.to()) {
            vanish(
                    own,
                    node,
                    last,
                    before.length > 0 ? before : new double[last.length],
                    times[times.length - 1],
                    usual);
        }
        lost += strayed && !own.stays.isEmpty() ? 1 : 0;
        points += own.stays.isEmpty() ? 0 : times.length;
        merge(own);
    }

    /** One who is last seen within a step of an exit is taken to have made that step, like the one before. */
    private void vanish(Group own, int node, double[] last, double[] way, double time, double interval) {
        if (passes(own, node, last, Vectors.plus(last, 1, way), time, false)) {
            if (!Vectors.isZero(way)) {
                walk(own, node, last, way, time, time + interval, Double.POSITIVE_INFINITY);
            }
        } else if (time + 2 * interval < watch.to() && !own.stays.isEmpty() && !isBesideHidden(node, time)) {
            lost++;
        }
    }

    /**
     * Whether a gap from this node counts as time spent elsewhere. So it does beside a place that is not watched, and where only a stationary
     * crowd's shape is fitted. Otherwise the lost time would thin the crowd.
     */
    private boolean isAway(int node, double time) {
        return (layout.isStationary() && !headCount) || isBesideHidden(node, time);
    }

    private boolean isBesideHidden(int node, double time) {
        return IntStream.range(0, 2 * grid.dimension())
                .anyMatch(face -> !watch.sees(Sides.across(grid, node, face), time));
    }

    private static double usualInterval(double[] times) {
        return times.length < 2
                ? 0
                : Statistics.median(IntStream.range(1, times.length)
                        .mapToDouble(i -> times[i] - times[i - 1])
                        .toArray());
    }

    private double[] way(double[] from, double[] to) {
        double[] way = new double[from.length];
        for (int a = 0; a < way.length; a++) {
            way[a] = grid.axis(a).isPeriodic()
                    ? Math.IEEEremainder(to[a] - from[a], grid.axis(a).size())
                    : to[a] - from[a];
        }
        return way;
    }

    /** The way counts where it begins, as the velocity of a diffusion must. A long one is cut, so that each time step has its part, and none is over {@code longest}. */
    private void walk(Group own, int first, double[] from, double[] way, double start, double end, double longest) {
        double cut = Math.min(longest, layout.isStationary() ? Double.POSITIVE_INFINITY : layout.timeStep() / 4);
        int pieces = (int) Math.max(1, Math.min(1000, Math.ceil((end - start) / cut)));
        for (int piece = 0; piece < pieces; piece++) {
            int node = piece == 0 ? first : nodeOf.applyAsInt(Vectors.plus(from, (double) piece / pieces, way));
            double time = start + (piece + 0.5) * (end - start) / pieces;
            if (node >= 0 && watch.sees(node, time)) {
                double[] sums = own.stays.computeIfAbsent(
                        watch.slice(time) * grid.size() + node, unused -> new double[stays.length]);
                sums[0] += (end - start) / pieces;
                for (int a = 0; a < way.length; a++) {
                    sums[1 + a] += way[a] / pieces;
                }
            }
        }
    }

    /** Whether a step from inside to {@code beyond} goes through an exit; one that was not {@code seen} need only end near it. */
    private boolean passes(Group own, int node, double[] within, double[] beyond, double time, boolean seen) {
        int axes = grid.dimension();
        int nearest = -1;
        double least = NEAR_DOOR;
        for (int d = 0; d < doors.size(); d++) {
            for (int slot : doors.get(d).faces()) {
                int axis = slot / 2 % axes;
                int side = slot % 2 == 0 ? 1 : -1;
                double[] middle = grid.position(slot / (2 * axes));
                middle[axis] += side * grid.axis(axis).spacing() / 2;
                double cells = Math.sqrt(IntStream.range(0, axes)
                        .mapToDouble(a ->
                                Math.pow((within[a] - middle[a]) / grid.axis(a).spacing(), 2))
                        .sum());
                // Between two frames a fast walker may cover several cells.
                cells -= Math.max(
                        0,
                        side * (beyond[axis] - within[axis]) / grid.axis(axis).spacing());
                if (cells < least
                        && (!seen
                                || side * (beyond[axis] - middle[axis])
                                        >= -1e-9 * grid.axis(axis).spacing())) {
                    least = cells;
                    nearest = d;
                }
            }
        }
        if (nearest >= 0 && watch.sees(node, time)) {
            own.passages.put(watch.slice(time) * doors.size() + nearest, 1.0);
        }
        return nearest >= 0;
    }

    private void merge(Group own) {
        if (own.stays.isEmpty()) {
            return;
        }
        if (groups.size() < MOST_GROUPS) {
            groups.add(new Group());
        }
        Group group = groups.get(individuals++ % MOST_GROUPS);
        group.members++;
        Map<Integer, Double> dwelling = new HashMap<>();
        own.stays.forEach((key, sums) -> {
            Vectors.axpy(1, sums, group.stays.computeIfAbsent(key, unused -> new double[sums.length]));
            dwelling.merge(key % grid.size(), sums[0], Double::sum);
            visitors[key]++;
            for (int j = 0; j < sums.length; j++) {
                stays[j][key] += sums[j];
            }
            for (int a = 0; a < wayOverTime.length; a++) {
                wayOverTime[a] += sums[1 + a] * sums[1 + a] / sums[0];
            }
        });
        squaredDwelling +=
                dwelling.values().stream().mapToDouble(time -> time * time).sum();
        own.passages.forEach((key, count) -> group.passages.merge(key, count, Double::sum));
    }

    /** Those who were seen inside. */
    public int individuals() {
        return individuals;
    }

    /** The points inside the game. */
    public long inside() {
        return inside;
    }

    /** The points outside it, but for those of individuals who have passed an exit. */
    public long strays() {
        return strays;
    }
}
