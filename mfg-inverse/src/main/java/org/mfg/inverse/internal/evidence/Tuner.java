package org.mfg.inverse.internal.evidence;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Observer;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.GaussianNoise;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.data.PoissonNoise;
import org.mfg.inverse.internal.data.Repeats;
import org.mfg.inverse.internal.data.TrackNoise;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Tuning;

/** Gives an inversion its {@link FirstTuning}, and a better one at each minimum. */
public final class Tuner {
    /** A tuning has settled when no standard deviation, nor the length scale, would change by this share. */
    private static final double SETTLED = 0.03;

    /** Nor would a parameter move by this many times that share of its standard error. */
    private static final double DRIFT = 3;

    private static final int MOST_ROUNDS = 15;

    /** After so many rounds that share grows, since a swing between two nearly equal tunings need never end. */
    private static final int STRICT_ROUNDS = 6;

    /** For tracks the share begins at this, and grows by as much in each round. A few dozen individuals fix no scale better. */
    private static final double TRACKS_SETTLED = 0.15;

    /** Costs so many times larger than the game and the data first suggested only chase the noise. */
    private static final double RUNAWAY = 1e3;

    /** Of the prior's variance in one round, and in one with a poor fit. Far from the data, or on a kink, the linear model can ask for any cost. */
    private static final double MOST_GROWTH = 1000;

    private static final double POOR_GROWTH = 100;

    final ReducedObjective.Likelihoods noise;
    public final Unknowns unknowns;
    public final Prior given;
    private final Fit fit;
    private final @Nullable Weights fixed;
    private final double tolerance;
    private final Observer observer;
    private final FirstTuning start;
    private final AspectSearch aspects;
    private Evidence evidence;
    private final Screening screening;
    private Swing swing = new Swing();

    private int proposals;

    /** What a checkpoint keeps of it. While it {@code seeksOutliers}, its weights are only a means to that. */
    public record Memory(double usualVariance, boolean seeksOutliers) {}

    /** A better tuning, and whether the one in force would do as well. */
    public record Proposal(Tuning tuning, boolean settled, List<String> warnings) {}

    /** Without {@code weights}, the evidence chooses them. */
    public Tuner(Fit fit, Prior prior, @Nullable Weights weights, Control control) {
        this.fit = fit;
        fixed = weights;
        tolerance = control.tolerance();
        observer = control.observer();
        noise = new ReducedObjective.Likelihoods(
                fit.tracks
                        .<Likelihood>map(
                                tracks -> new TrackNoise(PoissonNoise.ofTracks(fit.densityData, fit.uniform()), tracks))
                        .orElseGet(() -> fit.densityData.isCounts()
                                ? PoissonNoise.of(fit.densityData, fit.uniform())
                                : gaussian(fit.densityData, true)),
                gaussian(fit.costData, false));
        double mean = prior.mean().orElseGet(() -> isAutomatic() ? level(fit, noise) : 0);
        given = prior.withMean(mean).withAspect(fit.recoversCost ? prior.aspect() : List.of());
        DiscreteMfgSystem flat = fit.atGuesses(mean);
        aspects = new AspectSearch(flat, given, isAutomatic() && fit.recoversCost);
        evidence = new Evidence(fit, given.withAspect(aspects.first));
        unknowns = new Unknowns(
                fit,
                new Constant(
                        fit,
                        isAutomatic() && prior.mean().isEmpty(),
                        flat.scales().cost()));
        screening = new Screening(
                new NoiseLevel("inverse.density-data", noise.density(), fit.uniform()),
                new NoiseLevel("inverse.cost-data", noise.cost(), flat.scales().cost()),
                isAutomatic());
        start = new FirstTuning(unknowns, noise, given, aspects.first, flat);
    }

    /** Under a mean of zero, the evidence would take the cost data of a V far from zero for noise. */
    private static double level(Fit fit, ReducedObjective.Likelihoods noise) {
        return fit.costData.values().length > 0 ? noise.cost().centre() : new FirstLevel(fit, noise.density()).find();
    }

    /** Given weights say what a repeated row is worth. */
    private GaussianNoise gaussian(Measurements data, boolean absolute) {
        return new GaussianNoise(data, isAutomatic() ? Repeats.of(fit.layout.grid(), data) : new BitSet(), absolute);
    }

    public boolean isAutomatic() {
        return fixed == null;
    }

    /** Whether there is anything to choose at a minimum. */
    public boolean isAdaptive() {
        return isAutomatic() || !fit.unknowns.isEmpty() || fit.densityData.hasOutliers() || fit.costData.hasOutliers();
    }

    public ReducedObjective objective(Tuning tuning) {
        return new ReducedObjective(fit, noise, tuning, tolerance);
    }

    /** Before any game is solved. */
    public Tuning guess() {
        return fixed == null ? start.automatic() : start.under(fixed);
    }

    /** The guess, corrected by what the prior's mean leaves unexplained. */
    public Tuning first(ObjectivePoint origin) {
        Tuning tuning = screening.withKnees(origin, origin.objective.tuning, false);
        return isAutomatic() ? start.rescaled(origin, tuning) : tuning;
    }

    public Memory memory() {
        return new Memory(start.usualVariance, screening.seeking);
    }

    public void recall(Memory memory) {
        start.usualVariance = memory.usualVariance();
        screening.seeking &= memory.seeksOutliers();
    }

    /** The proposals so far, but for those that sought outliers. */
    public int rounds() {
        return proposals - screening.rounds();
    }

    /** Whether more rounds are of no use. */
    public boolean givesUp() {
        return rounds() == MOST_ROUNDS || swing.isEndless();
    }

    public Proposal propose(LinearModel model) {
        proposals++;
        int round = rounds();
        Tuning present = model.point.objective.tuning;
        Tuning next = present;
        boolean seeking = screening.seeking;
        Optional<Tuning> pulled = unknowns.pulled(model);
        if (pulled.isPresent()) {
            return new Proposal(pulled.get(), false, List.of());
        }
        if (isAutomatic() && (!fit.recoversCost || screening.holdsPrior())) {
            next = present.with(present.prior(), Regression.weightsAlone(model, unknowns, screening.levels()));
        } else if (isAutomatic()) {
            Evidence.Choice choice = choose(model);
            if (runsAway(model, choice.prior().variance())) {
                throw new ArithmeticException("the automatic weights run away, toward costs of "
                        + Numbers.digits(Math.sqrt(choice.prior().variance()), 2)
                        + " that fit each value exactly; " + remedy()
                        + (fit.unknowns.isEmpty() ? "" : ". Or the guess of an unknown is far off"));
            }
            next = present.with(restrained(choice.prior(), model.point), choice.weights());
        }
        next = screening.next(model.point, next);
        swing.add(seeking ? 1 : next.prior().variance() / present.prior().variance());
        double[] slopes =
                weighsUnknowns() ? new Occam(unknowns, observer).slopes(model, next) : new double[fit.unknowns.size()];

        Review review = new Review(model, unknowns, next, slopes);
        next = next.with(unknowns.centred(model, next, slopes), next.weights());
        double enough = fit.tracks.isPresent() ? TRACKS_SETTLED * round : SETTLED * Math.max(1, round - STRICT_ROUNDS);
        boolean settled = Math.max(next.distance(present), review.drift / DRIFT) < enough && review.settled && !seeking;
        return new Proposal(next.with(review.coordinates), settled, review.warnings);
    }

    private Evidence.Choice choose(LinearModel model) {
        Regression regression = regression(model);
        Tuning present = Dispersion.of(model, unknowns);
        Evidence.Choice alike = maximize(model, regression, present);
        return aspects.better(model, regression, alike)
                .map(prior -> maximize(model, regression, present.with(prior, alike.weights())))
                .orElse(alike);
    }

    private Regression regression(LinearModel model) {
        return Regression.of(model, unknowns, start.usualVariance, screening.levels());
    }

    private Evidence.Choice maximize(LinearModel model, Regression regression, Tuning from) {
        evidence = evidence.about(from.prior());
        return evidence.maximize(model, regression, from);
    }

    /** Without a coupling, a game's own scale can be far under its cost. So a large variance is trusted if it soon stops growing. */
    private boolean runsAway(LinearModel model, double variance) {
        return !given.hasVariance()
                && rounds() > STRICT_ROUNDS
                && variance > RUNAWAY * RUNAWAY * start.likelyVariance(model.point)
                && variance > 2 * model.point.objective.tuning.prior().variance();
    }

    /** A fit is poor if it misses the values by half their spread. */
    private Prior restrained(Prior prior, ObjectivePoint point) {
        boolean poor = noise.density() instanceof GaussianNoise values
                && Vectors.rms(point.density.residual()) > values.spread() / 2;
        double variance = (poor ? POOR_GROWTH : MOST_GROWTH)
                * point.objective.tuning.prior().variance();
        return prior.variance() > variance
                ? prior.withVariance(variance).withNugget(prior.nugget() * variance / prior.variance())
                : prior;
    }

    /** Whether the evidence chooses the unknowns too. The weights of tracks are no likelihood, so they have none. */
    public boolean weighsUnknowns() {
        return isAutomatic() && fit.recoversCost && fit.tracks.isEmpty() && !fit.unknowns.isEmpty();
    }

    private String remedy() {
        if (fit.densityData.isCounts()) {
            return "see whether the places are in the grid's unit, and whether the game lets the crowd get there";
        }
        return noise.density().hasUnknownLevel()
                ? "if a sensor may be wrong, set outliers: true; if the data are counts, set kind: counts; otherwise give their noise"
                : "the noise may be larger than stated, or a value wrong, which outliers: true sets aside";
    }

    /** The first tuning about a higher constant, if that is worth a try. */
    public Optional<Tuning> lifted(ObjectivePoint point) {
        return unknowns.constant().lifted(point).map(mean -> {
            Tuning first = guess();
            return first.with(first.prior().withMean(mean), first.weights());
        });
    }

    /** Forgets the rounds so far, which were about another minimum. */
    public void restart() {
        proposals = 0;
        swing = new Swing();
    }

    /** What the misfits of a settled fit cannot show, since the cost has followed them. */
    public List<String> doubts(LinearModel model) {
        if (!isAutomatic()) {
            return List.of();
        }
        Doubts doubts = new Doubts(model, unknowns);
        return Stream.of(
                        doubts.ofNoise(screening, given, guess().prior()),
                        doubts.ofFewValues().stream(),
                        doubts.ofTracks().stream(),
                        doubts.ofLingering().stream(),
                        doubts.ofFalseMinimum(given).stream(),
                        doubts.ofSpikes(start.likelyVariance(model.point), swing.isEndless()).stream(),
                        doubts.ofNugget(given, evidence.nuggetGain()).stream())
                .flatMap(own -> own)
                .toList();
    }

    /** A rough prior that is still in the running, whose finer directions the sketch must not miss. */
    public Optional<Prior> rival(Tuning present) {
        return evidence.roughest()
                .filter(prior -> !prior.kernel().equals(present.prior().kernel()));
    }

    /**
     * What the data could have chosen at the latest proposal; nothing if the weights are given. A long length along one axis rules out any
     * local feature, even where no data could show one, so the priors of the first aspect stay rivals.
     */
    public Evidence.Rivals rivals(LinearModel model) {
        if (model.point.objective.tuning.prior().aspect().equals(aspects.first)) {
            return evidence.rivals();
        }
        Tuning present = Dispersion.of(model, unknowns);
        Prior first = guess().prior();
        Evidence alike = evidence.about(first);
        alike.maximize(model, regression(model), present.with(first, present.weights()));
        return evidence.rivals().and(alike.rivals().priors());
    }
}
