package org.mfg.experiments.internal.cases;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vague;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/** Notices density data that cannot have the game's mass, or that are counts. */
final class DensityScale {
    /** Sensors may favour a crowd or its absence, so the mean over them may miss the true one by this factor. */
    private static final double UNEVEN = 5;

    private static final double NOISY_MASS = 1.3;

    /** Sensors all over the domain may miss it only by this factor, or by so many standard errors. */
    private static final double OTHER_MASS = 1.2;

    private static final double BEYOND_CHANCE = 4;

    private static final double NEARLY_ALL = 0.95;
    private static final double WILD = 10;

    /** The least share of good values among which a fit still finds the outliers. */
    private static final double MOST = 0.7;

    private static final int LEAST_COUNTS = 20;
    private static final double MOST_SMALL_COUNT = 1000;

    private DensityScale() {}

    static Optional<String> doubt(Layout layout, Measurements all, double scale, boolean fitsMass) {
        Measurements data = all.select(Vague.others(all.values(), all.noise()));
        Optional<String> counts = counts(data.values(), scale);
        if (counts.isPresent()
                || fitsMass
                || layout.isOpen()
                || IntStream.range(0, data.values().length)
                        .anyMatch(i -> !data.population(i).isEmpty())) {
            return counts;
        }
        double total = layout.totalMass();
        Grid grid = layout.grid();
        double share = grid.size() * grid.cellVolume() / total;
        Predicate<Measurements> fits = some -> {
            double found = share * Vectors.mean(some.values());
            return found < UNEVEN
                    && found > 1 / UNEVEN
                    && massSeen(layout, some) < NOISY_MASS * total
                    && SensedMass.of(grid, some)
                            .filter(sensed -> contradicts(sensed, total))
                            .isEmpty();
        };
        // A few wild values are the fit's to name, and no reason to scale the good ones.
        if (fits.test(data)
                || fits.test(trimmed(data, NEARLY_ALL))
                || (data.hasOutliers() && fits.test(trimmed(data, MOST)))) {
            return Optional.empty();
        }
        double mass = SensedMass.of(grid, data)
                .map(sensed -> sensed.total() / total)
                .orElse(share * Vectors.mean(data.values()));
        String remedy =
                mass > 0 ? "add 'scale: " + Numbers.digits(scale / mass, 3) + "' beside 'file'" : "check their sign";
        return Optional.of("the values suggest a total mass near " + Numbers.digits(mass * total, 3) + ", but "
                + (layout.isPlain() ? "a density" : "the game") + " has mass " + Numbers.brief(total) + "."
                + " Unless the sensors favour the crowd or miss it, check model.mass; for raw counts, set kind: counts; for another unit, "
                + remedy);
    }

    private static boolean contradicts(SensedMass sensed, double total) {
        double off = Math.abs(Math.log(sensed.total() / total));
        return off > Math.log(OTHER_MASS) && off > BEYOND_CHANCE * sensed.error() / sensed.total();
    }

    /** Without the values that are many times larger than this share of all. */
    private static Measurements trimmed(Measurements data, double share) {
        double[] values = data.values();
        double[] sizes = DoubleStream.of(values).map(Math::abs).sorted().toArray();
        double most = WILD * sizes[(int) (share * (sizes.length - 1))];
        return data.select(IntStream.range(0, values.length)
                .filter(i -> Math.abs(values[i]) <= most)
                .toArray());
    }

    /** Small counts, scaled or not, are mostly zeros and otherwise multiples of one number. */
    private static Optional<String> counts(double[] values, double scale) {
        double[] positive = DoubleStream.of(values).filter(value -> value != 0).toArray();
        double one = Vectors.min(positive);
        boolean multiples = one > 0
                && DoubleStream.of(positive)
                        .allMatch(value -> value < MOST_SMALL_COUNT * one
                                && Math.abs(value / one - Math.rint(value / one)) < 0.02);
        if (values.length < LEAST_COUNTS
                || positive.length == 0
                || positive.length > 0.7 * values.length
                || !multiples) {
            return Optional.empty();
        }
        return Optional.of(
                (values.length - positive.length) + " of the " + values.length
                        + " values are 0 and the rest are multiples of " + Numbers.brief(one / scale)
                        + ", so they look like counts. Unless they are only rounded, Gaussian noise does not describe them, and the weights and error bars will be wrong; give the whole numbers, with kind: counts and no scale");
    }

    /** The most mass that the measured cells alone hold at one time. */
    private static double massSeen(Layout layout, Measurements data) {
        Grid grid = layout.grid();
        Map<List<Long>, DoubleSummaryStatistics> cells = new HashMap<>();
        for (int i = 0; i < data.values().length; i++) {
            double[] point = data.points()[i];
            List<Long> cell = new ArrayList<>();
            cell.add(layout.isStationary() ? 0 : Math.round(point[grid.dimension()] / layout.timeStep()));
            for (int a = 0; a < grid.dimension(); a++) {
                cell.add(Math.round(grid.axis(a).index(point[a])) % grid.axis(a).points());
            }
            cells.computeIfAbsent(cell, unused -> new DoubleSummaryStatistics()).accept(data.values()[i]);
        }
        Map<Long, Double> byTime = new HashMap<>();
        cells.forEach(
                (cell, values) -> byTime.merge(cell.get(0), values.getAverage() * grid.cellVolume(), Double::sum));
        return Collections.max(byTime.values());
    }
}
