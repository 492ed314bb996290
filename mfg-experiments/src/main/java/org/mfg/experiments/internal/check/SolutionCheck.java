package org.mfg.experiments.internal.check;

import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Caveat;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.cases.Case;

/** Looks for what a small residual does not rule out in a solution of a case's game. */
public record SolutionCheck(Case loaded, DiscreteMfgSystem system, State state) {
    /** The densities tried, from the usual one to the peak. */
    private static final int RUNGS = 8;

    private static final double ROUNDING = 1e-9;

    /** Those that add to the case's {@link Uniqueness#doubt}. */
    public Stream<String> doubts(Optional<String> known) {
        return Stream.concat(
                Stream.of(
                                new Basins(system, state).doubt(),
                                new Minority(system, state).doubt(),
                                system.capability(Caveat.class).flatMap(caveat -> caveat.of(state)))
                        .flatMap(Optional::stream),
                known.filter(text -> text.startsWith(Uniqueness.FALLS)).isPresent() ? Stream.empty() : fall().stream());
    }

    /** A step can jump a pole of the coupling, such as a jam density, and find a solution on its other branch. */
    private Optional<String> fall() {
        double[] density = state.density();
        int peak = IntStream.range(0, density.length).reduce(0, (a, b) -> density[b] > density[a] ? b : a);
        DiscreteMfgSystem stated = loaded.likeness().get();
        DiscreteMfgSystem small =
                stated.parameters().equals(system.parameters()) ? stated : stated.withParameters(system.parameters());
        Layout layout = small.layout();
        int node = peak % layout.grid().size();
        int population = peak / system.layout().start(1, 0);
        int[] places = IntStream.range(0, layout.slices())
                .map(k -> layout.start(population, k) + node)
                .toArray();
        State probe = State.uniform(layout);
        double usual = probe.density()[places[0]];
        double[] before = small.residual(probe);
        for (int rung = 1; rung <= RUNGS && density[peak] > usual; rung++) {
            double height = usual * Math.pow(density[peak] / usual, (double) rung / RUNGS);
            double[] spiked = probe.density().clone();
            IntStream.of(places).forEach(place -> spiked[place] = height);
            double[] after = small.residual(State.of(spiked, probe.value(), probe.scalars()));
            for (int place : places) {
                if (after[place]
                        < before[place]
                                - ROUNDING
                                        * (Math.abs(before[place])
                                                + small.scales().cost())) {
                    return Optional.of(
                            Uniqueness.FALLS + "at " + layout.grid().describe(node) + ": it falls before m = "
                                    + Numbers.digits(height, 3) + ", and the solution reaches "
                                    + Numbers.digits(density[peak], 3)
                                    + ". There may be another. If the formula has a pole, make it infinite beyond that, as in 1/max(0, 2 - m)");
                }
            }
            before = after;
        }
        return Optional.empty();
    }
}
