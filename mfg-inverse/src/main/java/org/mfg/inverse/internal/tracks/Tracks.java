package org.mfg.inverse.internal.tracks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;

/**
 * A {@link Tally} as three kinds of reading, in this order: each cell's occupancy in each time step, the people out of each door so far, and the mean velocity in each cell that somebody was in. Their noise levels come from the tracks alone.
 */
public final class Tracks {
    /** The least variance of a number of people: that of rounding it. */
    private static final double ROUNDING = 1.0 / 12;

    /**
     * Factors on the noise of these two kinds. A door's count means the same in the model and in life, while a velocity within a cell is right only to the order of the scheme, and would otherwise outvote it. The error bars hold under any such weights.
     */
    private static final double PASSAGES = 0.3;

    private static final double SPEEDS = 2;

    public final List<Passage> passages = new ArrayList<>();
    public final List<Speed> speeds = new ArrayList<>();
    private final Tally tally;
    private final Layout layout;
    private final int nodes;
    private final double share;

    /** The time of a typical visit to a cell, which is the unit of the occupancy, so that one visit counts once. */
    private final double visit;

    /** The keys of the cells that were watched. */
    private final int[] cells;

    /** The people out of a door in some time steps, of each of which {@code times} says how long it was watched. */
    public record Passage(int door, int first, double[] times, double value, double noise) {}

    /** {@code cell} is {@code slice * nodes + node}. */
    public record Speed(int cell, int axis, double value, double noise) {}

    /** {@code share} of the crowd was tracked. */
    public Tracks(Tally tally, double share) {
        this.tally = tally;
        this.share = share;
        layout = tally.layout;
        nodes = layout.grid().size();
        visit = tally.squaredDwelling / Vectors.sum(tally.stays[0], 0, tally.stays[0].length);
        cells = IntStream.range(0, tally.stays[0].length)
                .filter(key -> exposure(key) > 0)
                .toArray();
        IntStream.range(0, tally.doors.size()).forEach(this::addPassages);
        addSpeeds();
    }

    private double exposure(int key) {
        return tally.watch.exposure(key / nodes, key % nodes);
    }

    public double[][] points() {
        return IntStream.of(cells)
                .mapToObj(key -> {
                    double[] place = layout.grid().position(key % nodes);
                    return layout.isStationary()
                            ? place
                            : Vectors.concat(place, new double[] {
                                tally.watch.start(key / nodes) + tally.watch.length(key / nodes) / 2
                            });
                })
                .toArray(double[][]::new);
    }

    public double[] counts() {
        return IntStream.of(cells)
                .mapToDouble(key -> tally.stays[0][key] / visit)
                .toArray();
    }

    public double[] volumes() {
        return IntStream.of(cells)
                .mapToDouble(key -> share * layout.grid().cellVolume() * exposure(key) / visit)
                .toArray();
    }

    /** Each stretch of time in which the whole door is seen counts from its own start. */
    private void addPassages(int door) {
        int faces = 2 * layout.grid().dimension();
        int[] beside = IntStream.of(tally.doors.get(door).faces())
                .map(slot -> slot / faces)
                .toArray();
        double[] times = IntStream.range(0, layout.slices())
                .mapToDouble(k -> IntStream.of(beside)
                                .allMatch(node -> tally.watch.exposure(k, node) >= 0.999 * tally.watch.length(k))
                        ? share * tally.watch.length(k)
                        : 0)
                .toArray();
        double[] counts = IntStream.range(0, times.length)
                .mapToDouble(k -> tally.groups.stream()
                        .mapToDouble(group -> passed(group, door, k, k + 1))
                        .sum())
                .toArray();
        double variance = unevenness(times, counts);
        int first = 0;

        for (int k = 0; k < times.length; k++) {
            first = times[k] > 0 ? first : k + 1;
            if (times[k] > 0) {
                passages.add(new Passage(
                        door,
                        first,
                        Arrays.copyOfRange(times, first, k + 1),
                        Vectors.sum(counts, first, k + 1),
                        PASSAGES * Math.sqrt(variance)));
            }
        }
    }

    /** The variance of one step's count, from how far the steps lie off the line between their neighbours; Poisson's if there are too few. */
    private static double unevenness(double[] times, double[] counts) {
        double[] bends = IntStream.range(1, counts.length - 1)
                .filter(k -> times[k] > 0
                        && Math.abs(times[k - 1] - times[k + 1]) < 1e-6 * times[k]
                        && counts[k - 1] + counts[k] + counts[k + 1] > 0)
                .mapToDouble(k -> counts[k - 1] - 2 * counts[k] + counts[k + 1])
                .toArray();
        return ROUNDING
                + (bends.length < 3 ? Math.max(1, Vectors.maxAbs(counts)) : Math.pow(Vectors.rms(bends), 2) / 6);
    }

    private double passed(Tally.Group group, int door, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(k -> group.passages.getOrDefault(k * tally.doors.size() + door, 0.0))
                .sum();
    }

    /** Beside a wall the way across it is mostly the wall's doing, and is left out. */
    private void addSpeeds() {
        Grid grid = layout.grid();
        int[] visited =
                IntStream.of(cells).filter(key -> tally.visitors[key] > 0).toArray();
        double freedom =
                IntStream.of(visited).map(key -> tally.visitors[key] - 1).sum();
        for (int axis = 0; axis < grid.dimension(); axis++) {
            int a = axis;
            // Among the visitors of one cell; with too few of them, about zero.
            double shared = freedom < 10
                    ? 0
                    : IntStream.of(visited)
                            .mapToDouble(key -> Math.pow(tally.stays[1 + a][key], 2) / tally.stays[0][key])
                            .sum();
            double scatter = Math.max(tally.wayOverTime[a] - shared, 1e-3 * Vectors.maxAbs(tally.wayOverTime))
                    / (freedom < 10 ? freedom + visited.length : freedom);
            IntStream.of(visited)
                    .filter(key -> scatter > 0
                            && !tally.turns.hideVelocity(a)
                            && grid.neighbour(key % nodes, a, 1) != key % nodes
                            && grid.neighbour(key % nodes, a, -1) != key % nodes)
                    .forEach(key -> speeds.add(new Speed(
                            key,
                            a,
                            tally.stays[1 + a][key] / tally.stays[0][key],
                            SPEEDS * Math.sqrt(scatter / tally.stays[0][key]))));
        }
    }

    public List<String> remarks() {
        return new TrackCheck(tally).remarks();
    }

    /** The readings beyond the occupancies. */
    public double[] motion() {
        return DoubleStream.concat(
                        passages.stream().mapToDouble(Passage::value),
                        speeds.stream().mapToDouble(Speed::value))
                .toArray();
    }

    public double[] motionNoise() {
        return DoubleStream.concat(
                        passages.stream().mapToDouble(Passage::noise),
                        speeds.stream().mapToDouble(Speed::noise))
                .toArray();
    }

    /** The sizes of the independent groups of individuals. */
    public int[] groups() {
        return tally.groups.stream().mapToInt(group -> group.members).toArray();
    }

    /** What one group adds to each reading; to a mean velocity, by how far it is from the {@code fitted} one. */
    public double[] contribution(int index, double[] fitted) {
        Tally.Group group = tally.groups.get(index);
        double[] part = new double[fitted.length];
        group.stays.forEach((key, sums) -> part[Arrays.binarySearch(cells, key)] = sums[0] / visit);
        int row = cells.length;
        for (Passage passage : passages) {
            part[row++] = passed(group, passage.door(), passage.first(), passage.first() + passage.times().length);
        }
        for (Speed speed : speeds) {
            double[] sums = group.stays.get(speed.cell());
            part[row] =
                    sums == null ? 0 : (sums[1 + speed.axis()] - sums[0] * fitted[row]) / tally.stays[0][speed.cell()];
            row++;
        }
        return part;
    }
}
