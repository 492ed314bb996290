package org.mfg.experiments.internal.refine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mfg.core.internal.Numbers;

/** What may mislead all of some levels alike; {@code edges} are the keys that have one inside a cell. */
record Pitfalls(List<Level> levels, List<String> edges) {
    List<String> warnings() {
        return Stream.of(edge().or(this::width), rush(), missing())
                .flatMap(Optional::stream)
                .toList();
    }

    private Level finest() {
        return levels.get(levels.size() - 1);
    }

    private static Optional<String> listed(Stream<String> names) {
        return names.reduce((a, b) -> a + ", " + b);
    }

    private Optional<String> edge() {
        return listed(edges.stream())
                .map(
                        keys -> "an edge of " + keys
                                + " lies inside the first grid's cells. All grids may round it alike, so the errors can be too small; put it a whole number of cells from the origin, or smooth it");
    }

    private Optional<String> width() {
        return finest().widths().keySet().stream()
                .filter(door -> widths(door).distinct().count() > 1)
                .map(door -> "the exit " + door + " is " + widths(door).collect(Collectors.joining(", ")) + " wide")
                .reduce((a, b) -> a + " and " + b)
                .map(
                        doors -> doors
                                + " on these grids, so they are different games and the errors can be too small. Unless its wall is slanted or curved, keep a door from wrapping round a corner by a where that holds only on its wall");
    }

    private Stream<String> widths(String door) {
        return levels.stream()
                .map(level -> Numbers.digits(requireNonNull(level.widths().get(door)), 6));
    }

    private Optional<String> rush() {
        return listed(finest().rushed().stream())
                .map(
                        doors -> "even on the finest grid, " + doors
                                + " is full from the first time step, though nobody starts there."
                                + " All grids then miss the wait for the first people, so the errors can be too small; add time steps");
    }

    private Optional<String> missing() {
        return listed(levels.stream()
                        .flatMap(level -> level.numbers().keySet().stream())
                        .distinct()
                        .filter(name -> !levels.stream()
                                .allMatch(level -> level.numbers().containsKey(name))))
                .map(names -> names + " is left out, since some of these grids do not reach it by the horizon");
    }
}
