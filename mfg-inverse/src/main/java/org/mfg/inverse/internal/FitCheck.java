package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.DataCheck;
import org.mfg.inverse.internal.data.GaussianNoise;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.data.Misfit;
import org.mfg.inverse.internal.data.MisfitPattern;
import org.mfg.inverse.internal.data.PoissonNoise;
import org.mfg.inverse.internal.data.TrackNoise;
import org.mfg.inverse.internal.evidence.Surprise;
import org.mfg.inverse.internal.numerics.Statistics;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;

/** Says what a user should know about how one set of measurements was fitted. */
final class FitCheck {
    /** A misfit of so many times the noise is far above it. */
    private static final double FAR = 3;

    /** Counts that vary so many times more than Poisson's are remarked on. */
    private static final double CLUSTERED = 4;

    /** A misfit so many times the others' is an outlier's. Counts need less, as their noise is known. */
    private static final double WILD = 8;

    private static final double WILD_COUNT = 5;

    /** A value is named if it lies so many standard deviations from what the others predict, and so many times further than they do. */
    private static final double SURPRISE = 3;

    private static final double WILD_SURPRISE = 6;

    /** More than this share of wild misfits are no outliers, but noise of uneven size. */
    private static final double MOST_WILD = 0.15;

    /** Under these shares of the data's size, a pattern of misfits, and a single one, may be the interpolation's. */
    private static final double FAINT_PATTERN = 3e-4;

    private static final double FAINT = 1e-2;

    /** Under this share of the noise, a pattern is only what so weak a weight leaves unfitted. */
    private static final double UNDER_NOISE = 0.4;

    /** A misfit so many times the spread of enough values is worse than no fit at all. */
    private static final double WORSE = 1.5;

    private static final int ENOUGH = 5;
    private static final int MOST_NAMED = 5;

    private final String key;
    private final Layout layout;
    private final Likelihood noise;
    private final Measurements data;
    private final Misfit misfit;

    /** Empty if they are not known. */
    private final List<Surprise> surprises;

    private final double weight;
    private final boolean automatic;
    private final List<String> remarks = new ArrayList<>();

    private FitCheck(
            String key,
            Layout layout,
            Likelihood noise,
            Misfit misfit,
            List<Surprise> surprises,
            double weight,
            boolean automatic) {
        this.surprises = surprises;
        this.key = key;
        this.layout = layout;
        this.noise = noise;
        this.misfit = misfit;
        this.weight = weight;
        this.automatic = automatic;
        data = noise.data();
    }

    /** Of both sets, but for tracks, whose misfits are alike by nature. Unless the search has {@code arrived}, the misfit is not yet the model's fault. */
    static List<String> of(ObjectivePoint point, boolean automatic, boolean arrived, List<List<Surprise>> surprises) {
        ReducedObjective objective = point.objective;
        Layout layout = objective.fit.layout;
        Weights weights = objective.tuning.weights();
        return Stream.of(
                        new FitCheck(
                                "density-data",
                                layout,
                                objective.noise.density(),
                                point.density,
                                surprises.get(0),
                                weights.beta(),
                                automatic),
                        new FitCheck(
                                "cost-data",
                                Layout.stationary(layout.grid()),
                                objective.noise.cost(),
                                point.cost,
                                surprises.get(1),
                                weights.gamma(),
                                automatic))
                .filter(check -> check.data.values().length > 0 && !(check.noise instanceof TrackNoise))
                .flatMap(check -> check.remarks(arrived).stream().map(remark -> "inverse." + check.key + ": " + remark))
                .toList();
    }

    private List<String> remarks(boolean arrived) {
        remarks.addAll(DataCheck.of(layout.grid(), data, automatic));
        Optional<String> totals =
                !layout.isStationary() && layout.populations().stream().noneMatch(kind -> kind.group() == Layout.OPEN)
                        ? MisfitPattern.totals(layout, data, misfit)
                        : Optional.empty();
        totals = totals.or(() -> arrived ? heads() : Optional.empty());
        totals.ifPresent(remarks::add);
        if (arrived && totals.isEmpty()) {
            double[] off = offsets();
            int[] wild = wild(off);
            IntStream.of(wild).forEach(i -> off[i] = 0);
            boolean followed = isFollowed(wild);
            boolean far = isFar(wild) || followed || (wild.length > 0 && !data.hasOutliers());
            if (!far
                    && Vectors.rms(off)
                            > Math.max(
                                    FAINT_PATTERN * size(),
                                    automatic && !data.isCounts() ? UNDER_NOISE / Math.sqrt(weight) : 0)
                    && MisfitPattern.isStructured(layout, data.points(), off)) {
                remarks.add(
                        "the misfit is structured: neighbouring measurements are off in the same direction, as noise would not be. "
                                + (automatic
                                        ? "The model may be wrong, or the noise correlated; either way the error bars are too narrow"
                                        : "The fixed weights may underfit, so try weights: auto; or the model may be wrong"));
            }
        }
        return remarks;
    }

    private Optional<String> heads() {
        double counted = DoubleStream.of(data.values()).sum();
        double fitted = DoubleStream.of(misfit.fitted()).sum();
        return data.isHeadCount() && Math.abs(counted - fitted) > Math.max(0.3 * fitted, WILD_COUNT * Math.sqrt(fitted))
                ? Optional.of(
                        "the counts add up to " + Numbers.brief(counted) + ", and the game has "
                                + Numbers.digits(fitted, 3)
                                + " people there. Its mass and entrances are taken as numbers of people; for a sample, or a sum over several visits, scale the volume column")
                : Optional.empty();
    }

    /** Each misfit on one level of noise; for counts, with nearly empty cells toned down. */
    private double[] offsets() {
        if (!data.isCounts()) {
            return noise.at(misfit.fitted(), Double.POSITIVE_INFINITY).residual();
        }
        double[] off = new double[data.values().length];
        Arrays.setAll(off, i -> (misfit.fitted()[i] - data.values()[i]) / Math.sqrt(misfit.fitted()[i] + 1));
        return off;
    }

    private double size() {
        return data.isCounts() ? 0 : Math.max(Statistics.robustSize(data.values()), Vectors.rms(misfit.fitted()));
    }

    /** Names the measurements that are far off the rest, the worst first, and returns them. */
    private int[] wild(double[] off) {
        double[] sizes = new double[off.length];
        double limit;
        if (data.isCounts()) {
            Arrays.setAll(sizes, i -> Math.sqrt(2 * PoissonNoise.loss(data.values()[i], misfit.fitted()[i])));
            limit = WILD_COUNT * Math.max(1, automatic ? 1 / Math.sqrt(weight) : Statistics.robustSize(sizes));
        } else {
            // One bad value of the cost shifts the constant in V, and so all other misfits.
            double shift = data.hasOutliers()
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
                    (noise.hasUnknownLevel() && !data.hasOutliers() ? 2 : WILD_COUNT) * level);
        }
        int[] wild = IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] > limit)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -sizes[i]))
                .mapToInt(i -> i)
                .toArray();
        if (wild.length > Math.max(1, MOST_WILD * sizes.length) && !data.hasOutliers()) {
            remarks.add(wild.length + " of the " + sizes.length
                    + " misfits are far larger than the rest, so the model is wrong there or the noise is uneven"
                    + (data.isCounts() ? "" : "; a sigma column can say how"));
            return new int[0];
        }
        if (wild.length > 0) {
            String named = IntStream.of(wild)
                            .limit(MOST_NAMED)
                            .mapToObj(i -> data.name(i) + " (" + Numbers.digits(data.values()[i], 4) + ", fitted "
                                    + Numbers.digits(misfit.fitted()[i], 4) + ")")
                            .collect(Collectors.joining(", "))
                    + (wild.length > MOST_NAMED ? " and " + (wild.length - MOST_NAMED) + " more" : "");
            remarks.add(
                    data.hasOutliers()
                            ? "set aside as outliers: " + named
                            : "far off the rest: " + named
                                    + (data.isCounts()
                                            ? ""
                                            : ". One bad value can spoil the whole fit; mend it, or set outliers: true"));
        }
        return wild;
    }

    /** Remarks on a lone value that the fit has bent to, so that its misfit does not give it away. */
    private boolean isFollowed(int[] wild) {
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
                i -> remarks.add(
                        data.name(i) + " (" + Numbers.digits(data.values()[i], 4)
                                + ") is far from what all other measurements predict, and has pulled the fit toward it. Unless the cost has a narrow feature there, mend that value or remove it"));
        return worst.isPresent();
    }

    /** Remarks on a misfit far above the noise, as that is known or as the weights have it. */
    private boolean isFar(int[] wild) {
        if (data.isCounts()) {
            double overdispersion =
                    automatic ? 1 / weight : ((PoissonNoise) noise).overdispersion(misfit, weights -> 0);
            if (overdispersion > CLUSTERED) {
                remarks.add("the counts vary about the fit " + Numbers.digits(overdispersion, 2)
                        + " times as much as Poisson's would: the individuals come in groups, or the model misses something"
                        + (automatic
                                ? ". The error bars allow for groups"
                                : ". The fixed weights may also underfit; try weights: auto"));
            }
            return false;
        }
        double[] rest = misfit.residual().clone();
        IntStream.of(wild).forEach(i -> rest[i] = 0);
        double level = noise.hasUnknownLevel() ? 1 / Math.sqrt(weight) : noise.firstNoise(0);
        double ratio = Vectors.rms(rest) / level;
        if (ratio > FAR) {
            remarks.add("the misfit is " + Numbers.digits(ratio, 2) + " times the noise of " + Numbers.digits(level, 2)
                    + (noise.hasUnknownLevel() ? " that its weight stands for" : "") + ": "
                    + (automatic
                            ? "the model cannot fit these data, or the noise is larger than stated"
                            : "the fixed weights underfit, or the model cannot fit these data; try weights: auto"));
        }
        double spread = ((GaussianNoise) noise).spread();
        boolean useless = ratio <= FAR
                && rest.length >= ENOUGH
                && wild.length == 0
                && Vectors.rms(rest) > WORSE * Math.max(spread, FAINT * size())
                && (noise.hasUnknownLevel() || ratio > WORSE);
        if (useless) {
            remarks.add("the fit is " + Numbers.digits(Vectors.rms(rest), 2)
                    + " off these values, which differ by only " + Numbers.digits(spread, 2) + " among themselves: "
                    + (automatic
                            ? "the model cannot fit them, and has taken them for noise"
                            : "the fixed weights ignore them, or the model cannot fit them"));
        }
        Optional<String> scaled = MisfitPattern.scale(data, misfit)
                .filter(unused -> automatic && ratio <= FAR && !useless && wild.length == 0);
        scaled.ifPresent(remarks::add);
        return ratio > FAR || useless || scaled.isPresent();
    }
}
