package org.mfg.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;

/** Says what a user should know about how one set of measurements was fitted. */
final class FitCheck {
    /** A misfit of so many times the noise is far above it. */
    private static final double FAR = 3;

    /** Counts that vary so many times more than Poisson's are remarked on. */
    private static final double CLUSTERED = 4;

    /** Under this share of the data's size, a pattern of misfits may be the interpolation's. */
    private static final double FAINT_PATTERN = 3e-4;

    /** Under this share of the noise, a pattern is only what so weak a weight leaves unfitted. */
    private static final double UNDER_NOISE = 0.4;

    /** A misfit so many times the spread of enough values is worse than no fit at all. */
    private static final double WORSE = 1.5;

    private static final int ENOUGH = 5;

    private final Fit fit;
    private final Layout layout;
    private final Likelihood noise;
    private final Measurements data;
    private final Misfit misfit;
    private final double weight;
    private final boolean automatic;
    private final List<String> remarks = new ArrayList<>();
    private final WildRows rows;

    private FitCheck(Fit fit, Layout layout, Likelihood noise, Misfit misfit, double weight, boolean automatic) {
        this.fit = fit;
        this.layout = layout;
        this.noise = noise;
        this.misfit = misfit;
        this.weight = weight;
        this.automatic = automatic;
        data = noise.data();
        rows = new WildRows(noise, misfit, weight, automatic, remarks::add);
    }

    /** Of both sets. The misfits of tracks are alike by nature, so only their totals are judged. Unless the search has {@code arrived}, the misfit is not yet the model's fault. */
    static List<String> of(ObjectivePoint point, boolean automatic, boolean arrived, List<List<Surprise>> surprises) {
        ReducedObjective objective = point.objective;
        Fit fit = objective.fit;
        Weights weights = objective.tuning.weights();
        FitCheck density =
                new FitCheck(fit, fit.layout, objective.noise.density(), point.density, weights.beta(), automatic);
        FitCheck cost = new FitCheck(
                fit,
                Layout.stationary(fit.layout.grid()),
                objective.noise.cost(),
                point.cost,
                weights.gamma(),
                automatic);
        return Stream.concat(
                        density.remarks(arrived, surprises.get(0)).stream().map("inverse.density-data: "::concat),
                        cost.remarks(arrived, surprises.get(1)).stream().map("inverse.cost-data: "::concat))
                .toList();
    }

    /** {@code surprises} is empty if they are not known. */
    private List<String> remarks(boolean arrived, List<Surprise> surprises) {
        if (noise instanceof TrackNoise tracked) {
            return Stream.concat(tracked.tracks().remarks().stream(), totals(arrived).stream())
                    .toList();
        }
        if (data.values().length == 0) {
            return List.of();
        }
        remarks.addAll(DataCheck.of(layout.grid(), data, automatic));
        Optional<String> totals = rows.absurd()
                .or(() -> rows.zeroless().filter(unused -> arrived))
                .or(() -> rows.towering().filter(unused -> fit.recoversCost))
                .or(() -> totals(arrived));
        totals.ifPresent(remarks::add);
        if (arrived && totals.isEmpty()) {
            double[] off = offsets();
            int[] wild = rows.wild(off);
            IntStream.of(wild).forEach(i -> off[i] = 0);

            boolean followed = rows.isFollowed(surprises, wild);
            boolean far = isFar(wild) || followed || (wild.length > 0 && !data.hasOutliers());
            if (!far
                    && Vectors.rms(off)
                            > Math.max(
                                    FAINT_PATTERN * rows.size(),
                                    automatic && !data.isCounts() ? UNDER_NOISE / Math.sqrt(weight) : 0)
                    && MisfitPattern.isStructured(layout, data.points(), off)) {
                remarks.add(
                        "the misfit is structured: neighbouring measurements are off in the same direction, as noise would not be. "
                                + (automatic
                                        ? "The model may be wrong, or the noise correlated; either way the error bars are too narrow"
                                        : "The fixed weights may underfit, so try weights: auto; or the model may be wrong")
                                + (fit.recoversCost
                                        ? ""
                                        : ". Or the unknowns are in a false minimum; try other guesses"));
            }
        }
        return remarks;
    }

    private Optional<String> totals(boolean arrived) {
        Optional<String> drift = (!layout.isStationary() && !fit.layout.isOpen())
                ? MisfitPattern.totals(layout, data, misfit)
                : Optional.empty();
        boolean ofMass =
                arrived && automatic && data.equals(fit.densityData) && !data.isCounts() && !fit.layout.isOpen();
        return drift.or(() -> arrived ? heads() : Optional.empty())
                .or(() -> ofMass ? MisfitPattern.level(data, misfit) : Optional.empty());
    }

    /** Of each population apart, since a surplus of one may hide a lack of another. */
    private Optional<String> heads() {
        return IntStream.range(0, data.isHeadCount() ? data.values().length : 0)
                .mapToObj(data::population)
                .distinct()
                .flatMap(population -> heads(population).stream())
                .findFirst();
    }

    private Optional<String> heads(String population) {
        int[] own = IntStream.range(0, data.values().length)
                .filter(i -> data.population(i).equals(population))
                .toArray();
        double counted = IntStream.of(own).mapToDouble(i -> data.values()[i]).sum();
        double fitted = IntStream.of(own).mapToDouble(i -> misfit.fitted()[i]).sum();
        return Math.abs(counted - fitted) > Math.max(0.3 * fitted, WildRows.WILD_COUNT * Math.sqrt(fitted))
                ? Optional.of(
                        noise instanceof TrackNoise
                                ? "the tracks show " + Numbers.digits(counted / fitted, 2)
                                        + " times the people that the game has. Its mass and entrances are taken to be those who were tracked"
                                : "the counts" + (population.isEmpty() ? "" : " of " + population) + " add up to "
                                        + Numbers.brief(counted) + ", and the game has "
                                        + Numbers.digits(fitted, 3)
                                        + " people there. Its mass and entrances are taken as numbers of people; for a sample, or a sum over several visits, give counts, and scale their volume column")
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
                                : ". The fixed weights may also underfit; try weights: auto")
                        + (fit.unknowns.isEmpty() ? "" : ". Or an unknown's prior or bound contradicts the data"));
            } else if (wild.length == 0) {
                rows.stranded(overdispersion).ifPresent(remarks::add);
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
                            : "the fixed weights underfit, or the model cannot fit these data; try weights: auto")
                    + (fit.unknowns.isEmpty() ? "" : ". Or the guess of an unknown is far off"));
        }
        double spread = ((GaussianNoise) noise).spread();
        boolean useless = ratio <= FAR
                && rest.length >= ENOUGH
                && wild.length == 0
                && Vectors.rms(rest) > WORSE * Math.max(spread, WildRows.FAINT * rows.size())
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
