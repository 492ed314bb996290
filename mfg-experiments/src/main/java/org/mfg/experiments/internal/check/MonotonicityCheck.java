package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/**
 * Looks for a change of density along which the coupling falls, {@code <f'[m] dm, dm> < 0}. Finding one proves that
 * the coupling is not monotone; finding none does not prove that it is.
 */
public final class MonotonicityCheck {
    private static final double ROUNDING = 1e-9;

    private final Layout layout;
    private final double[] density;
    private final Linearization jacobian;

    /** Around a density that spans several orders of magnitude. */
    public MonotonicityCheck(DiscreteMfgSystem system) {
        layout = system.layout();
        density = State.random(layout, 1).density();
        jacobian = system.linearize(State.of(density, new double[layout.size()], 0));
    }

    /** Where the coupling was found to fall. */
    public Optional<String> violation() {
        Grid grid = layout.grid();
        double[] ones = new double[layout.size()];
        Arrays.fill(ones, 1);
        double[] signs = new double[layout.size()];
        Arrays.setAll(
                signs,
                i -> IntStream.range(0, grid.dimension())
                                        .map(a -> grid.index(i % grid.size(), a))
                                        .sum()
                                % 2
                                * 2
                        - 1);
        for (double[] probe : List.of(signs, ones)) {
            double[] diagonal = symmetric(probe);
            Vectors.multiply(probe, diagonal, diagonal);
            int worst = IntStream.range(0, diagonal.length)
                    .reduce((a, b) -> diagonal[b] < diagonal[a] ? b : a)
                    .orElseThrow();
            double[] spike = new double[layout.size()];
            spike[worst] = 1;
            if (falls(spike)) {
                return Optional.of(
                        "at " + grid.describe(worst % grid.size()) + ", m = " + Numbers.digits(density[worst], 3));
            }
        }
        for (int a = 0; a < grid.dimension(); a++) {
            for (int waves = 1; waves <= 3; waves++) {
                if (falls(wave(a, waves))) {
                    return Optional.of(
                            "along a long wave in " + grid.axisNames().get(a));
                }
            }
        }
        return Optional.empty();
    }

    private double[] wave(int axis, int count) {
        Grid grid = layout.grid();
        double[] wave = new double[layout.size()];
        Arrays.setAll(
                wave,
                i -> Math.cos(2
                        * Math.PI
                        * count
                        * (grid.index(i % grid.size(), axis) + 0.3)
                        / grid.axis(axis).points()));
        return wave;
    }

    private boolean falls(double[] change) {
        double[] image = Arrays.copyOf(jacobian.apply(Arrays.copyOf(change, layout.unknowns())), change.length);
        return Vectors.dot(image, change) < -ROUNDING * Vectors.norm(image) * Vectors.norm(change);
    }

    private double[] symmetric(double[] change) {
        double[] step = Arrays.copyOf(change, layout.unknowns());
        return Arrays.copyOf(Vectors.plus(jacobian.apply(step), 1, jacobian.applyTransposed(step)), change.length);
    }
}
