package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.Cases;
import org.mfg.experiments.internal.yaml.Settings;

/** Looks for what a small residual does not rule out in a solution of a case's game. */
public record SolutionCheck(Case loaded, DiscreteMfgSystem system, State state) {
    /** A share of the crowd that is worth a warning. */
    private static final double MISPLACED = 1e-3;

    /** The densities tried, from the usual one to the peak. */
    private static final int RUNGS = 8;

    private static final double ROUNDING = 1e-9;

    /** Those that add to the case's {@link Uniqueness#doubt}. */
    public Stream<String> doubts(Optional<String> known) {
        return Stream.concat(
                shares().stream(),
                known.filter(text -> text.startsWith(Uniqueness.FALLS)).isPresent() ? Stream.empty() : fall().stream());
    }

    /** Under a discount, only a trickle between two basins sets their shares. With a coupling and no viscosity, rounding would decide this test. */
    private Optional<String> shares() {
        Settings root = loaded.settings();
        if (!system.layout().isStationary()
                || !Cases.isSet(root, "discount")
                || (Cases.isSet(root, "coupling") && !Cases.isSet(root, "viscosity"))) {
            return Optional.empty();
        }
        double[] density = state.density();
        // Where there is no trickle at all, the shares are those of the start.
        double[] tilted = new double[density.length];
        Arrays.setAll(tilted, i -> density[i] * tilt(i % system.layout().grid().size()));
        return system.capability(PolicyEvaluation.class)
                .flatMap(policy ->
                        policy.density(State.of(system.layout().normalize(tilted), state.value(), state.scalars())))
                .map(settled -> IntStream.range(0, settled.length)
                                .mapToDouble(i -> Math.abs(density[i] - settled[i]))
                                .sum()
                        / Vectors.sum(density, 0, density.length))
                .filter(share -> share > MISPLACED)
                .map(
                        unused ->
                                "the crowd sits in basins that hardly exchange anyone, so the residual does not fix their shares. Do not trust those; add viscosity, or solve the game in time");
    }

    /** Too gentle to show between two adjacent nodes, which a crowd at rest may share. */
    private double tilt(int node) {
        Grid grid = system.layout().grid();
        return 1
                + MISPLACED
                        * IntStream.range(0, grid.dimension())
                                .mapToDouble(a -> grid.index(node, a) * Math.pow(0.7, a))
                                .sum();
    }

    /** A step can jump a pole of the coupling, such as a jam density, and find a solution on its other branch. */
    private Optional<String> fall() {
        double[] density = state.density();
        int peak = IntStream.range(0, density.length).reduce(0, (a, b) -> density[b] > density[a] ? b : a);
        DiscreteMfgSystem small = loaded.likeness().get();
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
