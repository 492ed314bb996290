package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Pull;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * Gives the unknowns their {@link Coordinate}s for the next round. One that the data determine is set free, so that its
 * guess is only a start. One that they do not would drift without end, and stays held near its guess; a warning says so.
 */
final class Review {
    /** A parameter whose standard error is this share of its size has not been determined. */
    private static final double UNDETERMINED = 0.7;

    /** A leaning under this share of a parameter's size is well made up for by {@link Occam}'s term. */
    private static final double CORRECTED = 0.2;

    /** Within this many standard errors, a parameter is at its bound. */
    private static final double AT_BOUND = 0.05;

    /** The shift, in standard errors, that a free coordinate's prior may still cause. */
    private static final double HARMLESS = 2e-3;

    final List<Coordinate> coordinates = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    /** Whether the coordinates in force would do as well, but for the drift. */
    boolean settled = true;

    /** The standard errors by which {@link Occam}'s term would still move one. */
    double drift;

    private final Fit fit;
    private final ObjectivePoint point;
    private final double root;

    /**
     * What the linear model says of one unknown without a prior.
     *
     * @param size at the value that is wanted
     * @param span its size at the present value
     * @param lean how far a wider prior of V would move it
     */
    private record Finding(
            int index, double wanted, double error, double size, double span, double lean, boolean determined) {}

    /** Under the prior and the weights of {@code next}, and with these slopes of {@link Occam}'s term. */
    Review(LinearModel model, Unknowns unknowns, Tuning next, double[] slopes) {
        fit = unknowns.fit();
        point = model.point;
        root = Math.sqrt(next.weights().alpha());
        for (Finding found : fit.unknowns.isEmpty() ? List.<Finding>of() : findings(model, unknowns, next, slopes)) {
            Coordinate present = next.coordinates().get(found.index);
            double value = point.parameter(found.index);
            double slope = slopes[found.index];
            coordinates.add(next(present, found, slope != 0).with(Pull.sloped(slope, value, found.span)));
            drift = Math.max(drift, Math.abs(slope - present.occam().slope(value)) * Math.min(found.error, found.span));
        }
    }

    private List<Finding> findings(LinearModel model, Unknowns unknowns, Tuning next, double[] slopes) {
        double[] least = Influence.leastSizes(fit, point.game);
        Posterior flat = unknowns.flat(model, next, 1, least);
        // Where some cost explains the data at any value of a parameter, its error grows in step with the cost's prior.
        Posterior loose = unknowns.flat(model, next, Unknowns.LOOSER, least);
        return IntStream.range(0, least.length)
                .mapToObj(j -> {
                    double wanted = flat.parameterMean(j) + flat.shift(slopes)[j];
                    double error = flat.parameterDeviation(j);
                    double size = fit.size(j, wanted, least[j]);
                    double span = fit.size(j, point.parameter(j), least[j]);
                    // A value that only its own error has made large is no sign that the data determine it.
                    boolean determined = Double.isFinite(fit.unknowns.get(j).priorDeviation())
                            || (error < UNDETERMINED * Math.min(size, Unknowns.WIDE / 10 * span)
                                    && loose.parameterDeviation(j) < UNDETERMINED * Unknowns.LOOSER * error);
                    return new Finding(
                            j, wanted, error, size, span, loose.parameterMean(j) - flat.parameterMean(j), determined);
                })
                .toList();
    }

    private Coordinate next(Coordinate present, Finding found, boolean corrected) {
        Unknown unknown = present.unknown();
        if (present.role() == Coordinate.Role.FIXED) {
            warnings.add(
                    undetermined(unknown)
                            + ". Some cost explains any stationary density, so it is left at its guess, and V holds only for that value; add cost data at several places, or data in time");
            return present;
        }
        if (present.role() == Coordinate.Role.HELD && !found.determined) {
            warnings.add(held(present, found));
            return present;
        }
        double value = point.parameter(found.index);
        double bound = Math.max(unknown.min(), Math.min(unknown.max(), found.wanted));
        // Strictly inside the bounds, even where the coordinate has been rounded onto one.
        double margin = 1e-9 * found.span;
        double centre = Math.max(unknown.min() + margin, Math.min(unknown.max() - margin, value));
        if (bound != found.wanted && Math.abs(bound - value) < AT_BOUND * found.error) {
            settled &= present.role() == Coordinate.Role.PRESSED;
            warnings.add("the data push the parameter " + unknown.name() + " against its bound of "
                    + Numbers.brief(bound) + ": do not rely on its value");
            return new Coordinate(unknown, centre, root * Math.abs(bound - centre), Coordinate.Role.PRESSED);
        }
        double reach = Math.min(found.error, found.size);
        double leverage = Math.pow(root * reach / present.spread(), 2);
        settled &= present.role() == Coordinate.Role.FREE
                && leverage * (Math.abs(value - present.centre()) / found.error + 1) < HARMLESS;
        if (!found.determined) {
            warnings.add(undetermined(unknown));
        } else if (Math.abs(found.lean) > Math.max(found.error, corrected ? CORRECTED * found.size : 0)) {
            warnings.add("the parameter " + unknown.name()
                    + " leans on the prior of V; a wider prior would move it by about "
                    + Numbers.digits(found.lean, 2) + ", and the truth may lie further that way");
        }
        return new Coordinate(unknown, centre, root * Unknowns.WIDE * reach, Coordinate.Role.FREE);
    }

    private String held(Coordinate present, Finding found) {
        return undetermined(present.unknown())
                + (Influence.isFelt(point, found.index)
                        ? ""
                        : ". The fit does not change with it here, as with a door that is never full, so try a guess at which it acts")
                + ". A prior of " + Numbers.brief(present.centre()) + " +- "
                + Numbers.digits(present.spread() / root, 2)
                + " holds it; set your own with prior: {mean, std} beside guess";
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
