package org.mfg.inverse.internal.tracks;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/** Says what a user should know about some tracks, however they are fitted. */
record TrackCheck(Tally tally) {
    /** The share of the tracked time in gaps that is worth a warning, and that of the tracks that are lost. */
    private static final double IN_GAPS = 0.05;

    private static final double LOST = 0.15;

    /** With so few points a track, a far smaller loss shows that the frames are too sparse. */
    private static final double FEW_POINTS = 12;

    private static final double SOME_LOST = 0.04;

    /** A pause is no chance if so many would have come in it, and matters if it is this share of the time. */
    private static final double EXPECTED = 20;

    private static final double LONG_PAUSE = 0.05;

    List<String> remarks() {
        return Stream.of(turns(), gaps(), losses().or(this::brevity), pause())
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<String> turns() {
        Grid grid = tally.layout.grid();
        return IntStream.range(0, grid.dimension())
                .filter(tally.turns::hideVelocity)
                .mapToObj(grid.axisNames()::get)
                .reduce((a, b) -> a + " or " + b)
                .map(
                        axes -> "a step along " + axes
                                + " tends to undo the one before, so the points are too far apart in time, or too noisy, to show velocities. The fit leaves those out");
    }

    private Optional<String> gaps() {
        double share = tally.bridged / Vectors.sum(tally.stays[0], 0, tally.stays[0].length);
        return Optional.of(
                        "about " + Math.round(100 * Math.min(1, share))
                                + "% of the tracked time lies in long gaps, which are taken as straight walks. Unless they were, fit a stretch of time without them")
                .filter(unused -> share > IN_GAPS);
    }

    private Optional<String> losses() {
        return Optional.of(
                        tally.lost + " of the " + tally.individuals()
                                + " tracks end early or leave the game, and not within a step and 1.5 cells of an exit, so they pass none. Unless they go on under a new id, the flow comes out too low; put the exits where people leave the tracker's view")
                .filter(unused -> !tally.doors.isEmpty() && tally.lost > LOST * tally.individuals());
    }

    /** Some pass between two frames, or are seen once, or last far from their door. */
    private Optional<String> brevity() {
        double each = (double) tally.points / tally.individuals();
        return Optional.of(
                        "a track has only " + Numbers.digits(each, 2)
                                + " points on average, so some who pass are missed. The flow and the cost can come out 10% to 20% low; use more frames")
                .filter(unused ->
                        !tally.doors.isEmpty() && each < FEW_POINTS && tally.lost > SOME_LOST * tally.individuals());
    }

    /** In a steady flow, as between two recordings. */
    private Optional<String> pause() {
        double reached = tally.watch.from();
        double from = 0;
        double length = 0;
        for (double[] span : tally.spans.stream()
                .sorted(Comparator.comparingDouble(own -> own[0]))
                .toList()) {
            if (Math.min(span[0], tally.watch.to()) - reached > length) {
                from = reached;
                length = Math.min(span[0], tally.watch.to()) - reached;
            }
            reached = Math.max(reached, span[1]);
        }
        double whole = tally.watch.length(0);
        return tally.layout.isStationary()
                        && tally.layout.isOpen()
                        && length > LONG_PAUSE * whole
                        && tally.spans.size() * length > EXPECTED * (whole - length)
                ? Optional.of(
                        "nobody is tracked from t = " + Numbers.brief(from) + " to " + Numbers.brief(from + length)
                                + ", which counts as an empty room. If it was not watched then, take that much off the later times")
                : Optional.empty();
    }
}
