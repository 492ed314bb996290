package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;
import org.mfg.core.internal.Pieces;
import org.mfg.core.internal.Traits;
import org.mfg.core.internal.Vectors;

/** Under a stationary discount only a trickle between two basins sets their shares, and the residual may not see it. */
record Basins(DiscreteMfgSystem system, State state) {
    /** A share of the crowd that is worth a warning. */
    private static final double MISPLACED = 1e-3;

    /** Of the mean density. */
    private static final double VACUUM = 1e-6;

    Optional<String> doubt() {
        return system.capability(Traits.class)
                .filter(traits -> system.layout().isStationary() && traits.discounted())
                .filter(this::isLoose)
                .map(
                        unused ->
                                "the crowd sits in basins that hardly exchange anyone, so the residual does not fix their shares. Do not trust those; add viscosity, or solve the game in time");
    }

    private boolean isLoose(Traits traits) {
        if (!traits.coupled()) {
            return settlesElsewhere(true);
        }
        // In a crowd at rest, rounding would decide where it settles. Under congestion a tilt also changes the speeds.
        return traits.viscous() ? settlesElsewhere(isParted()) : isParted();
    }

    /** Whether the state's own policy takes its crowd elsewhere. With no trickle at all, shares that are {@code tilting} stay so. */
    private boolean settlesElsewhere(boolean tilting) {
        double[] density = state.density();
        double[] tilted = new double[density.length];
        Arrays.setAll(
                tilted,
                i -> density[i] * (tilting ? tilt(i % system.layout().grid().size()) : 1));
        return system.capability(PolicyEvaluation.class)
                .flatMap(policy ->
                        policy.density(State.of(system.layout().normalize(tilted), state.value(), state.scalars())))
                .map(settled -> IntStream.range(0, settled.length)
                                .mapToDouble(i -> Math.abs(density[i] - settled[i]))
                                .sum()
                        / Vectors.sum(density, 0, density.length))
                .filter(share -> share > MISPLACED)
                .isPresent();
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

    /** Whether a vacuum parts some mass that the game conserves. */
    private boolean isParted() {
        Layout layout = system.layout();
        return layout.populations().stream()
                .mapToInt(Layout.Population::group)
                .filter(group -> group != Layout.OPEN)
                .distinct()
                .anyMatch(group -> pieces(densityOf(group)) > 1);
    }

    private double[] densityOf(int group) {
        Layout layout = system.layout();
        double[] sum = new double[layout.grid().size()];
        IntStream.range(0, layout.populations().size())
                .filter(p -> layout.populations().get(p).group() == group)
                .forEach(p -> Vectors.axpy(
                        1, Arrays.copyOfRange(state.density(), layout.start(p, 0), layout.start(p, 1)), sum));
        return sum;
    }

    private long pieces(double[] density) {
        double mean = Vectors.mean(density);
        BitSet crowded = new BitSet();
        IntStream.range(0, density.length)
                .filter(node -> density[node] > VACUUM * mean)
                .forEach(crowded::set);
        return Pieces.of(system.layout().grid(), crowded).stream()
                .filter(piece ->
                        IntStream.of(piece).mapToDouble(node -> density[node]).sum()
                                > MISPLACED * mean * density.length)
                .count();
    }
}
