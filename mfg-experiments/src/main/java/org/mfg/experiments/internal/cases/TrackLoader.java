package org.mfg.experiments.internal.cases;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.discretization.Field;
import org.mfg.experiments.internal.files.DataFile;
import org.mfg.experiments.internal.files.Placement;
import org.mfg.experiments.internal.files.Survey;
import org.mfg.experiments.internal.files.TrackFile;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Trajectories;

/** Reads the files of {@code kind: trajectories}. The game's time begins at the first frame of an initial density, if that is such a file. */
final class TrackLoader {
    static final String KIND = "trajectories";

    /** With a smaller share of its points inside, a file is taken to miss the game. */
    private static final double LEAST_INSIDE = 0.05;

    /** More strays than this share are worth a warning in a game with entrances, outside which people come walking. */
    private static final double APPROACHING = 0.5;

    /** A tracker that loses someone gives them a new id, so a few who appear later are no fault. */
    private static final double LATECOMERS = 0.1;

    private final Settings root;
    private final Inputs inputs;
    private final List<String> warnings;
    private final Grid grid;
    private final ToIntFunction<double[]> nodeOf;
    private final Map<List<Object>, List<TrackFile.Track>> parsed = new HashMap<>();
    private double origin;

    TrackLoader(Settings root, Inputs inputs, GridLoader.Domain domain, List<String> warnings) {
        this.root = root;
        this.inputs = inputs;
        this.warnings = warnings;
        grid = domain.grid();
        Placement placement = new Placement(Layout.stationary(grid), domain.plan());
        ToIntFunction<double[]> plain = Trajectories.View.of(grid, 0, 1).node();
        nodeOf = place -> placement.node(place, plain);
    }

    static boolean isTracks(Settings root, String key) {
        return root.find(key + ".kind").equals(Optional.of(KIND));
    }

    /** Of a section that names another kind of file. */
    static void requireNoTrackKeys(Settings root, String key) {
        Stream.of("frame-rate", "unit")
                .filter(name -> root.has(key + "." + name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InvalidInputException(key + "." + name, "is for kind: trajectories");
                });
    }

    private <T> T read(String key, Function<List<TrackFile.Track>, T> use) {
        Settings keys = root.section(key);
        String name = keys.text("file");
        TrackFile file = new TrackFile(
                grid.axisNames(),
                keys.find("frame-rate").stream()
                        .mapToDouble(rate -> InvalidInputException.requirePositive(key + ".frame-rate", (Double) rate))
                        .findFirst(),
                keys.find("unit").orElse("").toString(),
                text -> warnings.add(name + ": " + text));
        return inputs.read(
                root,
                key,
                bytes -> use.apply(parsed.computeIfAbsent(
                        List.of(
                                bytes,
                                file.frameRate(),
                                file.unit(),
                                keys.find("sheet"),
                                keys.find("array"),
                                keys.find("columns")),
                        unused -> file.read(DataFile.of(bytes, keys)
                                .table(
                                        Stream.concat(Stream.of("id", "frame"), grid.axisNames().stream())
                                                .toList(),
                                        "")))));
    }

    /** The people of the first frame, in people a volume. */
    Field firstFrame(String key) {
        return read(key, tracks -> {
            origin =
                    tracks.stream().mapToDouble(track -> track.times()[0]).min().orElseThrow();
            // Clocks need not agree to the instant.
            double until = origin
                    + tracks.stream()
                                    .filter(track -> track.times().length > 1)
                                    .mapToDouble(track -> track.times()[1] - track.times()[0])
                                    .min()
                                    .orElse(0)
                            / 2;
            Function<TrackFile.Track, double[]> first =
                    track -> track.at(track.times()[0]).orElseThrow();
            List<double[]> all = tracks.stream()
                    .filter(track -> track.times()[0] <= until)
                    .map(first)
                    .toList();
            long later = tracks.stream()
                    .filter(track -> track.times()[0] > until && nodeOf.applyAsInt(first.apply(track)) >= 0)
                    .count();
            List<double[]> inside =
                    all.stream().filter(place -> nodeOf.applyAsInt(place) >= 0).toList();
            if (inside.isEmpty()) {
                long entering = tracks.stream()
                        .filter(track -> DoubleStream.of(track.times())
                                .anyMatch(
                                        time -> nodeOf.applyAsInt(track.at(time).orElseThrow()) >= 0))
                        .count();
                throw entering < LEAST_INSIDE * tracks.size()
                        ? missed(tracks)
                        : new InvalidInputException(
                                "",
                                "nobody is inside the game in its first frame, and " + entering
                                        + " appear there later; cut the frames before all are tracked, or give the game entrances and no initial density");
            }
            if (inside.size() < all.size()) {
                warnings.add(key + ": left out " + (all.size() - inside.size()) + " of the " + all.size()
                        + " people of the first frame, who are outside the game");
            }
            if (later > LATECOMERS * inside.size() && !hasEntrances()) {
                warnings.add(
                        key + ": the first frame holds " + inside.size() + " people, and " + later
                                + " more appear inside later; cut the frames before all are tracked, or give the game entrances");
            }
            return Field.of(grid.toBox(Crowd.density(grid, inside, nodeOf), 0));
        });
    }

    DensityData data(DiscreteMfgSystem system, HoldOut holdOut) {
        String key = DataLoader.DENSITY;
        if (root.has(key + ".noise") || root.has(key + ".outliers") || root.number(key + ".scale") != 1) {
            throw new InvalidInputException(
                    key, "noise, outliers and scale are for values; the noise of trajectories follows from the tracks");
        }
        Layout layout = system.layout();
        if (layout.isOpen() && !Cases.countsPeople(root, layout)) {
            throw new InvalidInputException(
                    key + ".kind",
                    "trajectories count the people who leave, so the game must be in people too; set model.mass to their number, or to as-given");
        }
        return read(key, given -> {
            List<TrackFile.Track> tracks = origin == 0
                    ? given
                    : given.stream()
                            .map(track -> new TrackFile.Track(
                                    DoubleStream.of(track.times())
                                            .map(time -> time - origin)
                                            .toArray(),
                                    track.places()))
                            .toList();
            Trajectories fitted = holdOut.part(system, tracks, nodeOf, false)
                    .filter(part -> part.individuals() > 0 && part.strayShare() < 1 - LEAST_INSIDE)
                    .orElseThrow(() -> missed(tracks));

            if (fitted.strayShare() > (hasEntrances() ? APPROACHING : 0)) {
                warnings.add(key + ": left out " + Numbers.digits(100 * fitted.strayShare(), 2)
                        + "% of the points, which are outside the game and have passed no exit");
            }
            Optional<Measurements> held = holdOut.isGiven()
                    ? holdOut.part(system, tracks, nodeOf, true)
                            .filter(part -> part.individuals() > 0)
                            .map(Trajectories::density)
                    : Optional.empty();
            if (holdOut.isGiven() && held.isEmpty()) {
                warnings.add(
                        HoldOut.KEY
                                + " holds out nobody, so there is no score; the places and times that it names are still left out of the fit");
            }
            return new DensityData(
                    Survey.of(fitted.density()),
                    Optional.of(fitted),
                    held,
                    layout.isStationary()
                            ? Optional.empty()
                            : Optional.of(Crowd.seen(layout, tracks, nodeOf, holdOut)));
        });
    }

    private boolean hasEntrances() {
        return Cases.models(root).values().stream().anyMatch(keys -> keys.has("entrances"));
    }

    private InvalidInputException missed(List<TrackFile.Track> tracks) {
        StringJoiner spans = new StringJoiner("; ");
        for (int axis = 0; axis < grid.dimension(); axis++) {
            int a = axis;
            spans.add(span(
                    grid.axisNames().get(a),
                    tracks.stream().flatMapToDouble(track -> DoubleStream.of(track.places()[a])),
                    grid.axis(a).origin(),
                    grid.axis(a).size()));
        }
        if (root.has("time")) {
            spans.add(span(
                    "t",
                    tracks.stream().flatMapToDouble(track -> DoubleStream.of(track.times())),
                    0,
                    root.number("time.horizon")));
        }
        boolean untimely = root.has("time")
                && tracks.stream()
                        .flatMapToDouble(track -> DoubleStream.of(track.times()))
                        .noneMatch(time -> time >= 0 && time <= root.number("time.horizon"));
        return new InvalidInputException(
                "",
                "misses the game" + (root.has(HoldOut.KEY) ? ", or all of it is held out" : "") + ": " + spans
                        + (untimely
                                ? ". Count its times or frames from 0, or take the initial-density from this file too"
                                : ". Check its unit, as in 'unit: cm' beside file, or move the plan"));
    }

    private static String span(String name, DoubleStream values, double from, double size) {
        DoubleSummaryStatistics span = values.summaryStatistics();
        return "its " + name + " runs from " + Numbers.digits(span.getMin(), 4) + " to "
                + Numbers.digits(span.getMax(), 4) + ", and the game's from " + Numbers.brief(from) + " to "
                + Numbers.brief(from + size);
    }
}
