package org.mfg.experiments.internal.cases;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Copies;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.files.Survey;
import org.mfg.experiments.internal.files.TrackFile;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Trajectories;

/** Which data {@code inverse.hold-out} keeps from the fit: those that meet a condition, or a random share. */
record HoldOut(Optional<Formula> condition, double share, long seed) {
    static final String KEY = "inverse.hold-out";
    static final String NOTHING = KEY + " holds out none of the data, so all are fitted and there is no score";

    static HoldOut of(Settings root) {
        boolean random = root.has(KEY + ".share");
        if (random && !(root.number(KEY + ".share") > 0 && root.number(KEY + ".share") < 1)) {
            throw new InvalidInputException(KEY + ".share", "must be between 0 and 1");
        }
        return new HoldOut(
                root.find(KEY).filter(unused -> !random).map(text -> Formula.parse(text.toString())),
                random ? root.number(KEY + ".share") : 0,
                (Long) root.get("seed"));
    }

    boolean isGiven() {
        return condition.isPresent() || share > 0;
    }

    /** Before any file is read, so that a fault is placed at this key. */
    void check(Grid grid, boolean timed) {
        InvalidInputException.under(
                KEY, () -> held(grid, new double[grid.dimension()][1], timed ? new double[1] : new double[0]));
    }

    private BitSet held(Grid grid, double[][] places, double[] times) {
        Map<String, double[]> arrays = new HashMap<>(times.length > 0 ? Map.of("t", times) : Map.of());
        IntStream.range(0, places.length)
                .forEach(a -> arrays.put(grid.axisNames().get(a), places[a]));
        double[] truth = condition
                .map(formula -> formula.values(Map.of(), arrays, places[0].length))
                .orElseGet(() -> new double[0]);
        BitSet held = new BitSet();
        IntStream.range(0, truth.length).filter(i -> truth[i] > 0).forEach(held::set);
        return held;
    }

    /** Exactly that share of so many, and one at least. */
    private BitSet drawn(int count) {
        BitSet held = new BitSet();
        Seeds.random(-seed)
                .ints(0, count)
                .distinct()
                .limit(share == 0 ? 0 : Math.max(1, Math.round(share * count)))
                .forEach(held::set);
        return held;
    }

    /** Copies of a row stay on one side, or the rivals would know the held-out values. */
    private BitSet drawnWithCopies(Grid grid, Measurements data) {
        int[] places = Copies.places(grid, data.points(), data::population);
        Map<Integer, Integer> distinct = new HashMap<>();
        int[] kinds = IntStream.of(Copies.originals(places, data.values(), data.isCounts()))
                .map(original -> distinct.computeIfAbsent(original, unused -> distinct.size()))
                .toArray();
        BitSet drawn = drawn(distinct.size());
        BitSet held = new BitSet();
        IntStream.range(0, kinds.length).filter(i -> drawn.get(kinds[i])).forEach(held::set);
        return held;
    }

    /** The nodes that the fit, or if {@code ofHeld} the score, does not see at a time. A cell that the condition cuts is left to neither. */
    BitSet hidden(Grid grid, double time, boolean ofHeld) {
        BitSet hidden = new BitSet();
        boolean placed = condition
                .filter(formula -> grid.axisNames().stream().anyMatch(formula::uses))
                .isPresent();
        int count = placed ? grid.size() : 1;
        for (int corner = 0; corner < 1 << grid.dimension() && condition.isPresent(); corner++) {
            int bits = corner;
            double[][] places = IntStream.range(0, grid.dimension())
                    .mapToObj(a -> IntStream.range(0, count)
                            .mapToDouble(node -> grid.axis(a).coordinate(grid.index(node, a))
                                    + ((bits >> a & 1) - 0.5)
                                            * 0.99
                                            * grid.axis(a).spacing())
                            .toArray())
                    .toArray(double[][]::new);
            BitSet held = held(grid, places, Vectors.filled(count, time));
            held.flip(0, ofHeld ? count : 0);
            hidden.or(held);
        }
        hidden.set(0, placed || hidden.isEmpty() ? 0 : grid.size());
        return hidden;
    }

    /** The tracks to fit, or if {@code ofHeld} those to score; empty if there are none. All else is as if it were not in the file. */
    Optional<Trajectories> part(
            DiscreteMfgSystem system, List<TrackFile.Track> tracks, ToIntFunction<double[]> nodeOf, boolean ofHeld) {
        Grid grid = system.layout().grid();
        BitSet drawn = drawn(tracks.size());
        List<TrackFile.Track> kept = IntStream.range(0, tracks.size())
                .filter(i -> share == 0 || drawn.get(i) == ofHeld)
                .mapToObj(tracks::get)
                .toList();
        List<BitSet> rows = kept.stream()
                .map(track -> {
                    BitSet held = held(grid, track.places(), track.times());
                    held.flip(0, ofHeld && condition.isPresent() ? 0 : track.times().length);
                    return held;
                })
                .toList();
        // With a share, the others show for how long the room was watched.
        DoubleSummaryStatistics span = (share > 0
                        ? tracks.stream().flatMapToDouble(track -> DoubleStream.of(track.times()))
                        : IntStream.range(0, kept.size())
                                .boxed()
                                .flatMapToDouble(i -> rows.get(i).stream()
                                        .mapToDouble(row -> kept.get(i).times()[row])))
                .summaryStatistics();
        if (kept.isEmpty() || span.getCount() == 0) {
            return Optional.empty();
        }
        Trajectories part = Trajectories.in(
                system,
                new Trajectories.View(
                        span.getMin(),
                        span.getMax(),
                        kept.size() / (double) tracks.size(),
                        time -> hidden(grid, time, ofHeld),
                        nodeOf));
        for (int i = 0; i < kept.size(); i++) {
            double[][] places = kept.get(i).places().clone();
            double[] first = places[0];
            BitSet known = rows.get(i);
            places[0] = IntStream.range(0, first.length)
                    .mapToDouble(row -> known.get(row) ? first[row] : Double.NaN)
                    .toArray();
            part.add(kept.get(i).times(), places);
        }
        return Optional.of(part);
    }

    /** Of rows, or with {@code positions} of the individuals behind the counts. */
    DensityData split(Layout layout, Survey all, boolean positions, Consumer<String> warn) {
        Measurements data = all.data();
        if (!isGiven()) {
            return DensityData.of(all);
        }
        if (positions && share > 0) {
            return thinned(data);
        }
        int axes = layout.grid().dimension();
        IntFunction<double[]> column =
                c -> Stream.of(data.points()).mapToDouble(point -> point[c]).toArray();
        int count = data.values().length;
        BitSet held = share > 0
                ? drawnWithCopies(layout.grid(), data)
                : held(
                        layout.grid(),
                        IntStream.range(0, axes).mapToObj(column).toArray(double[][]::new),
                        layout.isStationary() ? new double[0] : column.apply(axes));
        int[] fitted = IntStream.range(0, count).filter(row -> !held.get(row)).toArray();
        if (held.isEmpty()) {
            warn.accept(NOTHING);
            return DensityData.of(all);
        }
        if (IntStream.of(fitted).noneMatch(row -> !data.isCounts() || data.values()[row] > 0)) {
            throw new InvalidInputException(KEY, "leaves nothing to fit");
        }
        return new DensityData(
                new Survey(
                        data.select(fitted),
                        all.sensors().isEmpty()
                                ? List.of()
                                : IntStream.of(fitted)
                                        .mapToObj(all.sensors()::get)
                                        .toList()),
                Optional.empty(),
                Optional.of(data.select(held.stream().toArray())),
                Optional.empty());
    }

    /** Each part counts its own individuals, in that share of each cell's volume. */
    private DensityData thinned(Measurements data) {
        int total = (int) DoubleStream.of(data.values()).sum();
        BitSet drawn = drawn(total);
        if (drawn.cardinality() == total) {
            throw new InvalidInputException(KEY, "leaves nothing to fit");
        }
        double[] held = new double[data.values().length];
        int first = 0;
        for (int i = 0; i < held.length; i++) {
            held[i] = drawn.get(first, first + (int) data.values()[i]).cardinality();
            first += (int) data.values()[i];
        }
        BiFunction<double[], Double, Measurements> part = (counts, factor) -> {
            Measurements counted = Measurements.counts(data.points(), counts, Vectors.times(factor, data.volumes()))
                    .named(data::name)
                    .ofPopulations(IntStream.range(0, counts.length)
                            .mapToObj(data::population)
                            .toList());
            return data.isHeadCount() ? counted.asHeadCount() : counted;
        };
        double portion = drawn.cardinality() / (double) total;
        return new DensityData(
                Survey.of(part.apply(Vectors.plus(data.values(), -1, held), 1 - portion)),
                Optional.empty(),
                Optional.of(part.apply(held, portion)),
                Optional.empty());
    }
}
