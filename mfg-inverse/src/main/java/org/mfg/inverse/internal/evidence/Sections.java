package org.mfg.inverse.internal.evidence;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mfg.core.Control;
import org.mfg.inverse.GaussNewton;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Pull;
import org.mfg.inverse.internal.prior.Tuning;

/** The objective about a minimum, with one unknown held and all else fitted anew. These are the points of a {@link Profile}. */
final class Sections {
    private static final int MOST_STEPS = 5;

    /** The rise at two standard errors. */
    private static final double BAND = 2;

    /** No later steps gain so many times what the last one did. */
    private static final double HOPE = 3;

    /** Above this rise, {@link Occam}'s term is not worth its sketch. */
    private static final double WEIGHED = 3 * Profile.FAR;

    /** The share of the way to a bound that one trial may go. */
    private static final double TO_BOUND = 0.7;

    /** Of a trial's coordinates, in sizes of the unknown. */
    private static final double SPREAD = 3;

    /** The objective at the minimum, without {@link Occam}'s term. */
    final double least;

    private final LinearModel model;
    private final Tuning tuning;
    private final double[] sizes;
    private final Optional<Occam> occam;
    private final Control control;
    private double volume = Double.NaN;

    /** A point, and how far its objective lies above the minimum's. */
    record Trial(ObjectivePoint point, double rise) {
        boolean isPlausible() {
            return rise < Profile.FAR;
        }

        /** The standard error at which a parabola rises as much over this distance, or puts it at the end of the band. */
        double error(double distance) {
            return distance / Math.sqrt(2 * Math.max(BAND, rise));
        }

        double[] parameters() {
            return point.parameters();
        }
    }

    /** If the unknowns were chosen {@code byEvidence}, a rise is in that. */
    Sections(LinearModel model, Unknowns unknowns, double[] sizes, boolean byEvidence, Control control) {
        this.model = model;
        tuning = model.point.objective.tuning;
        this.sizes = sizes;
        occam = Optional.of(new Occam(unknowns, control.observer())).filter(unused -> byEvidence);
        least = model.point
                .in(
                        model.point.objective.under(tuning.with(tuning.coordinates().stream()
                                .map(coordinate -> coordinate.with(Pull.NONE))
                                .toList())),
                        model.point.position())
                .value();
        this.control = control.withMaxIterations(1).withTolerance(Profile.ENOUGH / (least + Profile.FAR));
    }

    Trial minimum() {
        return new Trial(model.point, 0);
    }

    Coordinate coordinate(int index) {
        return tuning.coordinates().get(index);
    }

    boolean isFree(int index) {
        return coordinate(index).role() == Coordinate.Role.FREE;
    }

    boolean mayMove(int index) {
        return isFree(index) || coordinate(index).role() == Coordinate.Role.HELD;
    }

    /** The move is shortened for the bounds of the unknown that leads it; the others are only kept within theirs. */
    double[] moved(double[] from, double[] along, int index, double step) {
        double allowed = inBounds(index, from[index], step);
        return IntStream.range(0, from.length)
                .mapToDouble(j -> from[j] + inBounds(j, from[j], allowed * along[j]))
                .toArray();
    }

    private double inBounds(int index, double from, double step) {
        Unknown unknown = coordinate(index).unknown();
        return Math.max(TO_BOUND * (unknown.min() - from), Math.min(TO_BOUND * (unknown.max() - from), step));
    }

    /** With one unknown held at its value, and the others starting from theirs. Empty if the game is not solved there. */
    Optional<Trial> across(Trial near, double[] values, int index) {
        return at(near.point, values, j -> j == index, tuning.mean()).map(this::fitted);
    }

    /** With the prior's mean so far above the minimum's. */
    Optional<Trial> raised(Trial near, double rise) {
        return at(near.point, near.parameters(), j -> false, tuning.mean() + rise)
                .map(this::fitted);
    }

    /** Of the valley in which a trial lies. */
    Optional<Trial> bottom(Trial trial) {
        return loose(trial, trial.parameters()).map(this::fitted);
    }

    private Trial fitted(ObjectivePoint start) {
        ObjectivePoint point = relaxed(start);
        return new Trial(point, weighed(point));
    }

    /** With none held, as a start for the fit. */
    Optional<ObjectivePoint> loose(Trial near, double[] values) {
        return at(near.point, values, j -> false, tuning.mean());
    }

    /** In coordinates about these values. */
    private Optional<ObjectivePoint> at(ObjectivePoint near, double[] values, IntPredicate held, double mean) {
        double root = Math.sqrt(tuning.weights().alpha());
        // One that is pressed against a bound stays there, until its own walk has led it away.
        IntPredicate renewed = j -> isFree(j)
                || (coordinate(j).role() == Coordinate.Role.PRESSED
                        && near.objective.tuning.coordinates().get(j).role() != Coordinate.Role.PRESSED);
        List<Coordinate> coordinates = IntStream.range(0, values.length)
                .mapToObj(j -> {
                    Coordinate free = new Coordinate(
                            coordinate(j).unknown(), values[j], SPREAD * root * sizes[j], Coordinate.Role.FREE);
                    return held.test(j)
                            ? free.fixedAt(values[j])
                            : renewed.test(j) ? free : coordinate(j).with(Pull.NONE);
                })
                .toList();
        ReducedObjective objective = model.point.objective.under(
                tuning.with(tuning.prior().withMean(mean), tuning.weights()).with(coordinates));
        if (objective.fit.recoversCost) {
            model.teach(objective);
        }
        double[] position = near.position().clone();
        IntStream.range(0, values.length)
                .filter(j -> mayMove(j) || held.test(j) || renewed.test(j))
                .forEach(j -> position[position.length - values.length + j] =
                        coordinates.get(j).of(values[j]));
        return near.solvedAt(objective, position);
    }

    /** It stops once the point is sure to stay far above the minimum. */
    private ObjectivePoint relaxed(ObjectivePoint start) {
        ObjectivePoint point = start;
        for (int step = 0; step < MOST_STEPS && start.raw.length > 1; step++) {
            double before = point.value();
            point = (ObjectivePoint) new GaussNewton().minimize(point, control).point();
            double gain = before - point.value();
            if (gain < Profile.ENOUGH
                    || point.value() - HOPE * gain > least + (occam.isPresent() ? WEIGHED : Profile.FAR)) {
                break;
            }
        }
        return point;
    }

    private double weighed(ObjectivePoint point) {
        double rise = point.value() - least;
        if (occam.isEmpty() || !(rise < WEIGHED)) {
            return rise;
        }
        volume = Double.isNaN(volume) ? occam.get().term(model.point, model, tuning) : volume;
        return rise + occam.get().term(point, model, tuning) - volume;
    }
}
