package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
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
final class MonotonicityCheck {
    private static final double ROUNDING = 1e-9;
    private static final int[] WAVES = {1, 2, 3, 4, 6, 9, 14, 21, 32};

    private final Layout layout;
    private final double[] density;
    private final Linearization jacobian;

    /** Around a density that spans several orders of magnitude, where the coupling is defined. */
    MonotonicityCheck(DiscreteMfgSystem system) {
        layout = system.layout();
        State uniform = State.uniform(layout);
        density = State.random(layout, 1).density();
        State probe = State.of(density, uniform.value(), uniform.scalars());
        double[] residual = system.residual(probe);
        Arrays.setAll(density, i -> Double.isFinite(residual[i]) ? density[i] : uniform.density()[i]);
        jacobian = system.linearize(probe);
    }

    /** Where the coupling was found to fall. */
    Optional<String> violation() {
        Grid grid = layout.grid();
        double[] ones = new double[layout.size()];
        Arrays.fill(ones, 1);
        double[] signs = Vectors.filled(layout.size(), -1);
        for (int a = 0; a < grid.dimension(); a++) {
            Vectors.multiply(along(a, index -> index % 2 == 0 ? 1 : -1), signs, signs);
        }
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
            for (int waves : WAVES) {
                if (waves <= Math.max(3, grid.axis(a).points() / 2) && falls(wave(a, waves))) {
                    return Optional.of("along a " + (waves <= 3 ? "long " : "") + "wave in "
                            + grid.axisNames().get(a));
                }
            }
        }
        return IntStream.range(0, layout.populations().size() > 1 ? grid.dimension() : 0)
                .mapToObj(a -> rivals(wave(a, 1)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** Two populations that mind each other more than themselves, in a change of this shape. */
    private Optional<String> rivals(double[] shape) {
        int count = layout.populations().size();
        List<double[]> changes = IntStream.range(0, count)
                .mapToObj(p -> {
                    double[] change = new double[shape.length];
                    Vectors.store(Vectors.part(shape, p, count), change, layout.start(p, 0));
                    return change;
                })
                .toList();
        List<double[]> images = changes.stream().map(this::symmetric).toList();
        double[] own = IntStream.range(0, count)
                .mapToDouble(p -> Vectors.dot(changes.get(p), images.get(p)))
                .toArray();
        for (int p = 0; p < count; p++) {
            for (int q = p + 1; q < count; q++) {
                double mixed = Vectors.dot(changes.get(p), images.get(q));
                if (mixed * mixed > (1 + ROUNDING) * Math.abs(own[p] * own[q])) {
                    return Optional.of("between " + layout.populations().get(p).name() + " and "
                            + layout.populations().get(q).name() + ", who mind each other more than themselves");
                }
            }
        }
        return Optional.empty();
    }

    private double[] wave(int axis, int count) {
        int points = layout.grid().axis(axis).points();
        return along(axis, index -> Math.cos(2 * Math.PI * count * (index + 0.3) / points));
    }

    /** A function of the index on one axis, on all slices. */
    private double[] along(int axis, IntToDoubleFunction profile) {
        Grid grid = layout.grid();
        double[] line = new double[grid.axis(axis).points()];
        Arrays.setAll(line, profile);
        double[] field = new double[layout.size()];
        for (int node = 0; node < grid.size(); node++) {
            field[node] = line[grid.index(node, axis)];
        }
        for (int start = grid.size(); start < field.length; start += grid.size()) {
            System.arraycopy(field, 0, field, start, grid.size());
        }
        return field;
    }

    /** On some slice, since a terminal coupling on the last may outweigh all others. */
    private boolean falls(double[] change) {
        double[] image = Arrays.copyOf(jacobian.apply(Arrays.copyOf(change, layout.unknowns())), change.length);
        double least = -ROUNDING * Vectors.norm(image) * Vectors.norm(change);
        return IntStream.range(0, layout.slices())
                .anyMatch(k -> IntStream.range(0, layout.populations().size())
                                .mapToDouble(
                                        p -> Vectors.dot(image, change, layout.start(p, k), layout.start(p, k + 1)))
                                .sum()
                        < least);
    }

    private double[] symmetric(double[] change) {
        double[] step = Arrays.copyOf(change, layout.unknowns());
        return Arrays.copyOf(Vectors.plus(jacobian.apply(step), 1, jacobian.applyTransposed(step)), change.length);
    }
}
