package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * The unknown parameters of a fit: their first {@link Coordinate}s, their sizes, and their priors in a {@link Posterior}.
 */
record Unknowns(Fit fit, Constant constant) {
    /** The first spread, in sizes of the parameter. */
    private static final double FIRST_SPREAD = 3;

    /** A spread of so many standard errors, or sizes, is as good as no prior. */
    static final double WIDE = 100;

    /** The factor by which the cost's prior is widened, to see what rests on it alone. */
    static final double LOOSER = 10;

    /** A misfit of so many times a known noise is more than a cost should have to explain. */
    private static final double UNDERFIT = 3;

    /** A pull of so many standard errors is no chance, even under weights that are far too trusting. */
    private static final double PULLED = 10;

    /** Under {@code automatic} weights, one that the data cannot see would shrink along with the cost and its prior without end. One value of the cost only fixes its constant. */
    List<Coordinate> first(DiscreteMfgSystem atGuesses, double alpha, boolean automatic) {
        double[] least = Influence.leastSizes(fit, atGuesses);
        return IntStream.range(0, least.length)
                .mapToObj(j -> {
                    Unknown unknown = fit.unknowns.get(j);
                    Coordinate held = held(j, unknown.guess(), least[j], alpha);
                    return automatic
                                    && Double.isInfinite(unknown.priorDeviation())
                                    && fit.costData.values().length <= 1
                                    && Influence.isHidden(fit, atGuesses, unknown)
                            ? held.fixedAt(unknown.guess())
                            : held;
                })
                .toList();
    }

    private Coordinate held(int index, double centre, double least, double alpha) {
        double spread = FIRST_SPREAD * fit.size(index, centre, least) * Math.max(1, Math.sqrt(alpha));
        return new Coordinate(fit.unknowns.get(index), centre, spread, Coordinate.Role.HELD);
    }

    /**
     * The tuning in force, with each unknown that the data pull far from a poor guess held there instead; empty if there is none.
     * Until it has moved, the evidence would take the data that pull it for noise.
     */
    Optional<Tuning> pulled(LinearModel model) {
        Tuning tuning = model.point.objective.tuning;
        List<Coordinate> present = tuning.coordinates();
        if (!fit.recoversCost
                || fit.tracks.isPresent()
                || present.stream().noneMatch(coordinate -> coordinate.role() == Coordinate.Role.HELD)) {
            return Optional.empty();
        }
        double[] least = Influence.leastSizes(fit, model.point.game);
        Posterior flat = flat(model, tuning, 1, least);
        List<Coordinate> moved = IntStream.range(0, least.length)
                .mapToObj(j -> isPulled(present.get(j), flat.parameterMean(j), flat.parameterDeviation(j))
                        ? held(
                                j,
                                flat.parameterMean(j),
                                least[j],
                                tuning.weights().alpha())
                        : present.get(j))
                .toList();
        return moved.equals(present) ? Optional.empty() : Optional.of(tuning.with(moved));
    }

    private static boolean isPulled(Coordinate present, double wanted, double error) {
        return present.role() == Coordinate.Role.HELD
                && wanted > present.unknown().min()
                && wanted < present.unknown().max()
                && Math.abs(wanted - present.centre()) > Math.max(present.spread(), PULLED * error);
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
        return constant.spread(model.point, prior, weights);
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
    Posterior flat(LinearModel model, Tuning tuning, double factor, double[] least) {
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
}
