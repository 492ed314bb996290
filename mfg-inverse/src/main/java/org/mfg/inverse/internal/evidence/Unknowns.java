package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Pull;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * Gives the unknown parameters their {@link Coordinate}s. One that the data determine is set free, so that its guess
 * is only a start. One that they do not would drift without end, and stays held near its guess; a warning says so.
 */
record Unknowns(Fit fit, Constant constant) {
    /** The first spread, in sizes of the parameter. */
    private static final double FIRST_SPREAD = 3;

    /** A spread of so many standard errors, or sizes, is as good as no prior. */
    static final double WIDE = 100;

    /** A parameter whose standard error is this share of its size has not been determined. */
    private static final double UNDETERMINED = 0.7;

    /** The factor by which the cost's prior is widened, to see what rests on it alone. */
    private static final double LOOSER = 10;

    /** A leaning under this share of a parameter's size is well made up for by {@link Occam}'s term. */
    private static final double CORRECTED = 0.2;

    /** Within this many standard errors, a parameter is at its bound. */
    private static final double AT_BOUND = 0.05;

    /** A misfit of so many times a known noise is more than a cost should have to explain. */
    private static final double UNDERFIT = 3;

    /** The shift, in standard errors, that a free coordinate's prior may still cause. */
    private static final double HARMLESS = 2e-3;

    /** The coordinates to go on with, and whether those in force would do as well, but for a {@code drift} of so many standard errors that {@link Occam}'s term would cause. */
    record Review(List<Coordinate> coordinates, boolean settled, double drift, List<String> warnings) {}

    /** Under {@code automatic} weights, one that the data cannot see would shrink along with the cost and its prior without end. One value of the cost only fixes its constant. */
    List<Coordinate> first(DiscreteMfgSystem atGuesses, double alpha, boolean automatic) {
        double[] least = Influence.leastSizes(fit, atGuesses);
        return IntStream.range(0, least.length)
                .mapToObj(j -> {
                    Unknown unknown = fit.unknowns.get(j);
                    double spread =
                            FIRST_SPREAD * fit.size(j, unknown.guess(), least[j]) * Math.max(1, Math.sqrt(alpha));
                    Coordinate held = new Coordinate(unknown, unknown.guess(), spread, Coordinate.Role.HELD);
                    return automatic
                                    && Double.isInfinite(unknown.priorDeviation())
                                    && fit.costData.values().length <= 1
                                    && Influence.isHidden(fit, atGuesses, unknown)
                            ? held.fixedAt(unknown.guess())
                            : held;
                })
                .toList();
    }

    /** Spreads about the point that leave the parameters to the data. */
    private double[] wide(LinearModel model, double[] least) {
        double[] spreads = new double[least.length];
        Arrays.setAll(spreads, j -> WIDE * fit.size(j, model.point.parameter(j), least[j]));
        return spreads;
    }

    /** What the evidence allows for beside the prior of V. */
    List<double[]> columns(LinearModel model) {
        Tuning tuning = model.point.objective.tuning;
        List<double[]> columns = new ArrayList<>(parameterColumns(model));
        if (constant.isFitted()) {
            columns.add(Vectors.times(
                    constantSpread(model, tuning.prior(), tuning.weights()), model.levelColumn(model.rows)));
        }
        return columns;
    }

    /**
     * As wide as rounding allows, and none for one that cannot move. Where {@link Occam}'s term
     * moves them there are none either, unless the fit is still far off. A column holds the fitted pattern, so it would seem to explain the data
     * without a cost, and both would shrink to nothing.
     */
    private List<double[]> parameterColumns(LinearModel model) {
        Tuning tuning = model.point.objective.tuning;
        boolean farOff = !model.point.objective.noise.density().hasUnknownLevel()
                && Vectors.rms(model.point.density.residual())
                                * Math.sqrt(tuning.weights().beta())
                        > UNDERFIT;
        if (fit.recoversCost && fit.tracks.isEmpty() && !farOff) {
            return List.of();
        }
        double[] spreads = wide(model, Influence.leastSizes(fit, model.point.game));
        return IntStream.range(0, spreads.length)
                .filter(j -> Set.of(Coordinate.Role.HELD, Coordinate.Role.FREE)
                        .contains(tuning.coordinates().get(j).role()))
                .mapToObj(j -> {
                    double[] column = model.column(model.rows, j);
                    return Vectors.times(
                            Math.min(
                                    spreads[j],
                                    WIDE * WIDE / Vectors.norm(model.standardized(column, tuning.weights(), 1))),
                            column);
                })
                .toList();
    }

    private double constantSpread(LinearModel model, Prior prior, Weights weights) {
        return constant.spread(model.point.objective.tuning.mean(), prior, weights);
    }

    /** The prior of {@code next}, about the mean that the data choose. */
    Prior centred(LinearModel model, Tuning next, double[] slopes) {
        double move = constant.isFitted() ? constant.move(posterior(model, next.prior(), next.weights()), slopes) : 0;
        return next.prior().withMean(model.point.objective.tuning.mean() + move);
    }

    /** A held parameter keeps its prior, and the others have none. */
    Posterior posterior(LinearModel model, Prior prior, Weights weights) {
        return posterior(model, prior, weights, 0);
    }

    /** The same with the doubt about the mean of V, also where the fit holds that. */
    Posterior doubtful(LinearModel model, Prior prior, Weights weights) {
        return posterior(model, prior, weights, constant.doubt());
    }

    private Posterior posterior(LinearModel model, Prior prior, Weights weights, double doubt) {
        double[] centres = model.parameters();
        double[] spreads = wide(model, Influence.leastSizes(fit, model.point.game));
        for (int j = 0; j < spreads.length; j++) {
            Coordinate coordinate = model.point.objective.tuning.coordinates().get(j);
            if (coordinate.role() == Coordinate.Role.HELD) {
                double z = model.point.z(j);
                centres[j] -= coordinate.derivative(z) * z;
                spreads[j] = coordinate.derivative(z) / Math.sqrt(weights.alpha());
            } else if (coordinate.role() == Coordinate.Role.FIXED) {
                spreads[j] = coordinate.spread() / Coordinate.STILL;
            }
        }
        return new Posterior(
                model, prior, weights, centres, spreads, Math.max(doubt, constantSpread(model, prior, weights)));
    }

    /** With no prior on the parameters, and that of V widened by a factor. */
    private Posterior flat(LinearModel model, Tuning tuning, double factor, double[] least) {
        Prior prior = tuning.prior()
                .withVariance(factor * factor * tuning.prior().variance())
                .withNugget(factor * factor * tuning.prior().nugget());
        return new Posterior(
                model,
                prior,
                tuning.weights(),
                model.parameters(),
                wide(model, least),
                constantSpread(model, prior, tuning.weights()));
    }

    /** How far a wider prior of V would move each free parameter. */
    double[] leanings(LinearModel model) {
        Tuning tuning = model.point.objective.tuning;
        double[] least = Influence.leastSizes(fit, model.point.game);
        if (least.length == 0) {
            return least;
        }
        Posterior flat = flat(model, tuning, 1, least);
        Posterior loose = flat(model, tuning, LOOSER, least);
        return IntStream.range(0, least.length)
                .mapToDouble(j -> tuning.coordinates().get(j).role() == Coordinate.Role.FREE
                        ? loose.parameterMean(j) - flat.parameterMean(j)
                        : 0)
                .toArray();
    }

    double[] sizes(LinearModel model) {
        double[] least = Influence.leastSizes(fit, model.point.game);
        return IntStream.range(0, least.length)
                .mapToDouble(j -> fit.size(j, model.point.parameter(j), least[j]))
                .toArray();
    }

    /** Under the prior and the weights of {@code next}, and with these slopes of {@link Occam}'s term. */
    Review review(LinearModel model, Tuning next, double[] slopes) {
        if (fit.unknowns.isEmpty()) {
            return new Review(List.of(), true, 0, List.of());
        }
        double[] least = Influence.leastSizes(fit, model.point.game);
        Posterior flat = flat(model, next, 1, least);
        // Where some cost explains the data at any value of a parameter, its error grows in step with the cost's prior.
        Posterior loose = flat(model, next, LOOSER, least);
        double root = Math.sqrt(next.weights().alpha());
        List<Coordinate> coordinates = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        boolean settled = true;
        double drift = 0;
        for (int j = 0; j < least.length; j++) {
            Coordinate present = next.coordinates().get(j);
            Unknown unknown = present.unknown();
            double value = model.point.parameter(j);
            double wanted = flat.parameterMean(j) + flat.shift(slopes)[j];
            double error = flat.parameterDeviation(j);
            double size = fit.size(j, wanted, least[j]);
            boolean stated = Double.isFinite(unknown.priorDeviation());
            // A value that only its own error has made large is no sign that the data determine it.
            boolean determined = stated
                    || (error < UNDETERMINED * Math.min(size, WIDE / 10 * fit.size(j, value, least[j]))
                            && loose.parameterDeviation(j) < UNDETERMINED * LOOSER * error);
            double bound = Math.max(unknown.min(), Math.min(unknown.max(), wanted));
            // Strictly inside the bounds, even where the coordinate has been rounded onto one.
            double margin = 1e-9 * fit.size(j, value, least[j]);
            double centre = Math.max(unknown.min() + margin, Math.min(unknown.max() - margin, value));
            if (present.role() == Coordinate.Role.FIXED) {
                coordinates.add(present);
                warnings.add(
                        undetermined(unknown)
                                + ". Some cost explains any stationary density, so it is left at its guess, and V holds only for that value; add cost data at several places, or data in time");
            } else if (present.role() == Coordinate.Role.HELD && !determined) {
                coordinates.add(present);
                warnings.add(undetermined(unknown)
                        + (Influence.isFelt(model.point, j)
                                ? ""
                                : ". The fit does not change with it here, as with a door that is never full, so try a guess at which it acts")
                        + ". A prior of " + Numbers.brief(present.centre()) + " +- "
                        + Numbers.digits(present.spread() / root, 2)
                        + " about its guess holds it; set your own with prior: {mean, std} beside guess");
            } else if (bound != wanted && Math.abs(bound - value) < AT_BOUND * error) {
                coordinates.add(
                        new Coordinate(unknown, centre, root * Math.abs(bound - centre), Coordinate.Role.PRESSED));
                settled &= present.role() == Coordinate.Role.PRESSED;
                warnings.add("the data push the parameter " + unknown.name() + " against its bound of "
                        + Numbers.brief(bound) + ": do not rely on its value");
            } else {
                coordinates.add(
                        new Coordinate(unknown, centre, root * WIDE * Math.min(error, size), Coordinate.Role.FREE));
                double leverage = Math.pow(root * Math.min(error, size) / present.spread(), 2);
                settled &= present.role() == Coordinate.Role.FREE
                        && leverage * (Math.abs(value - present.centre()) / error + 1) < HARMLESS;
                double lean = loose.parameterMean(j) - flat.parameterMean(j);
                if (!determined) {
                    warnings.add(undetermined(unknown));
                } else if (Math.abs(lean) > Math.max(error, slopes[j] == 0 ? 0 : CORRECTED * size)) {
                    warnings.add("the parameter " + unknown.name()
                            + " leans on the prior of V; a wider prior would move it by about "
                            + Numbers.digits(lean, 2) + ", and the truth may lie further that way");
                }
            }
            double span = fit.size(j, value, least[j]);
            coordinates.set(j, coordinates.get(j).with(Pull.sloped(slopes[j], value, span)));
            drift = Math.max(drift, Math.abs(slopes[j] - present.occam().slope(value)) * Math.min(error, span));
        }
        return new Review(coordinates, settled, drift, warnings);
    }

    private String undetermined(Unknown unknown) {
        return (fit.recoversCost
                        ? "the data cannot tell the parameter " + unknown.name()
                                + " apart from the cost or the other unknowns"
                        : "the data do not determine the parameter " + unknown.name()
                                + (fit.unknowns.size() > 1 ? ", or cannot tell it apart from the other unknowns" : ""))
                + ": do not rely on its value";
    }
}
