package org.mfg.inverse.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vague;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.data.Misfit;
import org.mfg.inverse.internal.data.PoissonNoise;
import org.mfg.inverse.internal.evidence.Surprise;
import org.mfg.inverse.internal.numerics.Statistics;

/** Finds the measurements of one set that lie far off the rest, and passes its remarks on them to {@code remarks}. */
record WildRows(Likelihood noise, Misfit misfit, double weight, boolean automatic, Consumer<String> remarks) {
    /** A misfit so many times the others' is an outlier's. Counts need less, as their noise is known. */
    private static final double WILD = 8;

    static final double WILD_COUNT = 5;

    /** A value is named if it lies so many standard deviations from what the others predict, and so many times further than they do. */
    private static final double SURPRISE = 3;

    private static final double WILD_SURPRISE = 6;

    /** More than this share of wild misfits are no outliers, but noise of uneven size. */
    private static final double MOST_WILD = 0.15;

    /** Under this share of the data's size, a misfit may be the interpolation's. */
    static final double FAINT = 1e-2;

    /** Times the typical value. */
    private static final double ABSURD = 1e4;

    /** The share of the fitted individuals on the ground that counts as empty. It holds those who may be anywhere. */
    private static final double THINNEST = 2e-4;

    /** The chance that so many expected zeros all stay away is under 1%. */
    private static final double MISSED_ZEROS = 5;

    private static final int MOST_NAMED = 5;
    private static final int FEWEST_COUNTS = 20;

    private Measurements data() {
        return noise.data();
    }

    /** Of the data; 0 for counts. */
    double size() {
        return data().isCounts() ? 0 : Math.max(Statistics.robustSize(data().values()), Vectors.rms(misfit.fitted()));
    }

    /** Names the measurements that are far off the rest, the worst first, and returns them. */
    int[] wild(double[] off) {
        double[] sizes = new double[off.length];
        double limit;
        if (data().isCounts()) {
            Arrays.setAll(sizes, i -> Math.sqrt(2 * PoissonNoise.loss(data().values()[i], misfit.fitted()[i])));
            limit = WILD_COUNT * Math.max(1, automatic ? 1 / Math.sqrt(weight) : Statistics.robustSize(sizes));
        } else {
            // One bad value of the cost shifts the constant in V, and so all other misfits.
            double shift = data().hasOutliers()
                    ? 0
                    : Statistics.median(
                            DoubleStream.of(off).filter(own -> own != 0).toArray());
            Arrays.setAll(sizes, i -> off[i] == 0 ? 0 : Math.abs(off[i] - shift));
            // The fit follows some of the noise, and most of it where the data are few; the level found allows for
            // that.
            double level = !noise.hasUnknownLevel() ? noise.firstNoise(0) : automatic ? 1 / Math.sqrt(weight) : 0;
            double others = Statistics.robustSize(
                    DoubleStream.of(sizes).filter(size -> size > 0).toArray());
            limit = Math.max(
                    Math.max(WILD * others, noise.hasUnknownLevel() ? FAINT * size() : 0),
                    (noise.hasUnknownLevel() && !data().hasOutliers() ? 2 : WILD_COUNT) * level);
        }
        int[] wild = IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] > limit)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -sizes[i]))
                .mapToInt(i -> i)
                .toArray();
        if (wild.length > Math.max(1, MOST_WILD * sizes.length) && !data().hasOutliers()) {
            remarks.accept(wild.length + " of the " + sizes.length
                    + " misfits are far larger than the rest, so the model is wrong there or the noise is uneven"
                    + (data().isCounts() || hasOwnNoise() ? "" : "; a sigma column can say how"));
            return new int[0];
        }
        if (wild.length > 0) {
            String named = IntStream.of(wild)
                            .limit(MOST_NAMED)
                            .mapToObj(i -> data().name(i) + " (" + Numbers.digits(data().values()[i], 4) + ", fitted "
                                    + Numbers.digits(misfit.fitted()[i], 4) + ")")
                            .collect(Collectors.joining(", "))
                    + (wild.length > MOST_NAMED ? " and " + (wild.length - MOST_NAMED) + " more" : "");
            remarks.accept(
                    data().hasOutliers()
                            ? "set aside as outliers: " + named
                            : "far off the rest: " + named
                                    + (data().isCounts()
                                            ? ""
                                            : ". One bad value can spoil the whole fit; mend it, or set outliers: true."
                                                    + " If they are right, the model cannot follow them: check the units of all data, and any prior"));
        }
        return wild;
    }

    private boolean hasOwnNoise() {
        return DoubleStream.of(data().noise()).distinct().count() > 1;
    }

    /** Names a value that dwarfs most others and its own noise, as one that marks a missing reading does. It needs no fit to go by. */
    Optional<String> absurd() {
        if (data().isCounts() || data().hasOutliers()) {
            return Optional.empty();
        }
        double[] sizes = DoubleStream.of(data().values()).map(Math::abs).toArray();
        double limit = ABSURD * Math.max(Statistics.median(sizes), Vectors.rms(misfit.fitted()));
        double[] own = data().noise();
        return IntStream.of(Vague.others(data().values(), own))
                .filter(i -> limit > 0 && sizes[i] > limit && !(own.length > 0 && sizes[i] < own[i]))
                .mapToObj(i -> data().name(i) + " (" + Numbers.digits(data().values()[i], 4)
                        + ") dwarfs the rest, which spoils the fit; remove such rows, or set outliers: true")
                .findFirst();
    }

    /** A cost can follow one count however large, so it is held against the others. */
    Optional<String> towering() {
        double[] counts = data().values();
        double[] volumes = data().volumes();
        return IntStream.range(0, volumes.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> counts[i]))
                .filter(top -> counts.length >= FEWEST_COUNTS
                        && IntStream.range(0, counts.length)
                                .allMatch(i -> i == top
                                        || counts[top]
                                                > WILD * (counts[i] + 1) * Math.max(1, volumes[top] / volumes[i])))
                .map(top -> data().name(top) + " (" + Numbers.brief(counts[top]) + ") is over " + Numbers.brief(WILD)
                        + " times any other count. Unless the crowd gathers there, mend it or remove it");
    }

    /** A table that was made by grouping sightings has no row for an empty cell. */
    Optional<String> zeroless() {
        if (!data().isCounts() || Vectors.min(data().values()) == 0) {
            return Optional.empty();
        }
        double expected = Arrays.stream(misfit.fitted(), 0, data().values().length)
                .map(mean -> Math.exp(-mean))
                .sum();
        return Optional.of("no count is 0, though even the fit expects " + Math.round(expected)
                        + " to be. A cell without a row is unobserved, and not empty, so leaving out the zeros flattens the fit;"
                        + " add them, or give kind: positions")
                .filter(unused -> expected > MISSED_ZEROS);
    }

    /** Individuals where the fit has next to nobody hardly move it, and no single cell of theirs stands out. */
    Optional<String> stranded(double overdispersion) {
        double[] counts = data().values();
        double[] fitted = misfit.fitted();
        double expected = Math.max(1, THINNEST * Vectors.sum(counts, 0, counts.length));
        int[] thinFirst = IntStream.range(0, counts.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> fitted[i]))
                .mapToInt(i -> i)
                .toArray();
        int thin = 0;
        for (double sum = 0; thin < counts.length && sum + fitted[thinFirst[thin]] <= expected; thin++) {
            sum += fitted[thinFirst[thin]];
        }
        int[] found = Arrays.stream(thinFirst, 0, thin)
                .filter(i -> counts[i] > 0)
                .sorted()
                .toArray();
        double individuals = IntStream.of(found).mapToDouble(i -> counts[i]).sum();
        return individuals > expected + WILD * overdispersion * Math.sqrt(expected)
                ? Optional.of(Numbers.brief(individuals) + " individuals are where the fit has at most "
                        + Numbers.digits(expected, 2) + " in all, the first being " + data().name(found[0])
                        + ". They have hardly moved it, so the model misses a tail, or they are errors")
                : Optional.empty();
    }

    /** Remarks on a lone value that the fit has bent to, so that its misfit does not give it away. */
    boolean isFollowed(List<Surprise> surprises, int[] wild) {
        double others = Statistics.robustSize(surprises.stream()
                .mapToDouble(Surprise::deviations)
                .filter(size -> size > 0)
                .toArray());
        double limit = Math.max(SURPRISE, WILD_SURPRISE * others);
        double faint = FAINT * size();
        Optional<Integer> worst = IntStream.range(0, surprises.size())
                .filter(i -> surprises.get(i).deviations() > limit
                        && surprises.get(i).miss() > faint)
                .boxed()
                .max(Comparator.comparingDouble(i -> surprises.get(i).deviations()))
                .filter(i -> IntStream.of(wild).noneMatch(named -> named == i));
        worst.ifPresent(
                i -> remarks.accept(
                        data().name(i) + " (" + Numbers.digits(data().values()[i], 4)
                                + ") is far from what all other measurements predict, and has pulled the fit toward it. Unless the cost has a narrow feature there, mend that value or remove it"));
        return worst.isPresent();
    }
}
