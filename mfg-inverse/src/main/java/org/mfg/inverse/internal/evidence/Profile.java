package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Control;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.GaussNewton;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * The profile of the objective in each unknown of a known cost, with the others at their best. The curvature at a minimum
 * is blind to a second valley. It is also far too high where a drift turns round on a node, and such places draw minima.
 */
public final class Profile {
    /** The first trial's distance in standard errors, and a parabola's rise there. */
    private static final double FIRST = 4;

    private static final double PARABOLA = FIRST * FIRST / 2;

    /** A walk ends where the objective has risen by this much. */
    private static final double FAR = 6;

    /** The rise at two standard errors. */
    private static final double BAND = 2;

    /** A smaller factor on an error is what any skew gives. */
    private static final double LEAST_FACTOR = 1.5;

    /** A larger one is worth a warning. */
    private static final double LARGE_FACTOR = 3;

    /** Of the distance, from one trial to the next. */
    private static final double LEAST_GROWTH = 1.4;

    private static final double MOST_GROWTH = 3;
    private static final int MOST_TRIALS = 8;

    /** The share of the way to a bound that one trial may go, and the least that is worth it, as a share of the distance so far. */
    private static final double TO_BOUND = 0.7;

    private static final double LEAST_STEP = 0.05;

    /** Of the other unknowns, at each trial. */
    private static final int MOST_STEPS = 5;

    /** A smaller fall of the objective does not count. */
    private static final double ENOUGH = 0.1;

    /** Of a trial's coordinates, in sizes of the unknown. */
    private static final double SPREAD = 3;

    private final ObjectivePoint minimum;
    private final Posterior posterior;
    private final double[] best;
    private final double[] sizes;
    private final Control control;
    private final List<ObjectivePoint> trials = new ArrayList<>();

    private Profile(LinearModel model, Unknowns unknowns, Control control) {
        minimum = model.point;
        Tuning tuning = minimum.objective.tuning;
        posterior = unknowns.posterior(model, tuning.prior(), tuning.weights());
        best = model.parameters();
        sizes = unknowns.sizes(model);
        this.control = control.withMaxIterations(MOST_STEPS).withTolerance(ENOUGH / (minimum.value() + FAR));
    }

    /** Walks from the model's point. Its steps are silent if {@code control} is. */
    public static Profile of(LinearModel model, Unknowns unknowns, Control control) {
        Profile profile = new Profile(model, unknowns, control);
        profile.free().forEach(j -> {
            profile.walk(j, 1);
            profile.walk(j, -1);
        });
        return profile;
    }

    private IntStream free() {
        return IntStream.range(0, best.length).filter(this::isFree);
    }

    private Coordinate coordinate(int index) {
        return minimum.objective.tuning.coordinates().get(index);
    }

    private boolean isFree(int index) {
        return coordinate(index).role() == Coordinate.Role.FREE;
    }

    private boolean mayMove(int index) {
        return isFree(index) || coordinate(index).role() == Coordinate.Role.HELD;
    }

    /** No further than the unknown's size: beyond that lie other periods of a phase, or places off the grid. */
    private void walk(int index, int sign) {
        ObjectivePoint last = minimum;
        double[] along = posterior.ridge(index);
        double distance = FIRST * posterior.parameterDeviation(index);
        for (int count = 0; count < MOST_TRIALS && !control.observer().stopRequested(); count++) {
            double[] from = last.raw;
            double[] values =
                    moved(from, along, index, best[index] + sign * Math.min(distance, sizes[index]) - from[index]);
            double step = values[index] - from[index];
            Optional<ObjectivePoint> next = Math.abs(step) > LEAST_STEP * Math.abs(values[index] - best[index])
                    ? at(last, values, j -> j == index).map(this::relaxed).filter(point -> rise(point) < FAR)
                    : Optional.empty();
            if (next.isEmpty()) {
                return;
            }
            last = next.get();
            trials.add(last);
            along = Vectors.times(1 / step, Vectors.plus(last.raw, -1, from));
            distance = Math.abs(values[index] - best[index])
                    * Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, FIRST / Math.sqrt(2 * Math.max(0, rise(last)))));
        }
    }

    /** The move is shortened for the bounds of the unknown that leads it; the others are only kept within theirs. */
    private double[] moved(double[] from, double[] along, int index, double step) {
        double allowed = inBounds(index, from[index], step);
        return IntStream.range(0, from.length)
                .mapToDouble(j -> from[j] + inBounds(j, from[j], allowed * along[j]))
                .toArray();
    }

    private double inBounds(int index, double from, double step) {
        Unknown unknown = coordinate(index).unknown();
        return Math.max(TO_BOUND * (unknown.min() - from), Math.min(TO_BOUND * (unknown.max() - from), step));
    }

    /** In coordinates about these values, which hold some unknowns still. Empty if the game is not solved there. */
    private Optional<ObjectivePoint> at(ObjectivePoint near, double[] values, IntPredicate held) {
        Tuning tuning = minimum.objective.tuning;
        double root = Math.sqrt(tuning.weights().alpha());
        List<Coordinate> coordinates = IntStream.range(0, values.length)
                .mapToObj(j -> {
                    Coordinate free = new Coordinate(
                            coordinate(j).unknown(), values[j], SPREAD * root * sizes[j], Coordinate.Role.FREE);
                    return held.test(j) ? free.fixedAt(values[j]) : isFree(j) ? free : coordinate(j);
                })
                .toList();
        ReducedObjective objective = minimum.objective.under(tuning.with(coordinates));
        double[] position = near.position().clone();
        IntStream.range(0, values.length)
                .filter(this::mayMove)
                .forEach(j -> position[position.length - values.length + j] =
                        coordinates.get(j).of(values[j]));
        return near.solvedAt(objective, position);
    }

    /** Near the parabola's own rise, the others are at their best already. */
    private ObjectivePoint relaxed(ObjectivePoint point) {
        return best.length == 1 || (rise(point) > FAR && rise(point) < 2 * PARABOLA - FAR)
                ? point
                : (ObjectivePoint) new GaussNewton().minimize(point, control).point();
    }

    private double rise(ObjectivePoint point) {
        return point.value() - minimum.value();
    }

    /** The lowest point met, with all unknowns let go again, if it is clearly under the minimum. */
    public Optional<ObjectivePoint> lower() {
        return trials.stream()
                .min(Comparator.comparingDouble(ObjectivePoint::value))
                .filter(point -> rise(point) < -ENOUGH)
                .flatMap(point -> at(point, point.raw, j -> false));
    }

    /** A new start for a search that is stuck: one standard error along the first unknown's valley. */
    public Optional<ObjectivePoint> beside() {
        return IntStream.range(0, best.length)
                .filter(this::mayMove)
                .mapToObj(j -> moved(best, posterior.ridge(j), j, posterior.parameterDeviation(j)))
                .findFirst()
                .flatMap(values -> at(minimum, values, j -> false));
    }

    /** For each side of some unknowns that needs one, the stretch that puts no trial further out than its rise says. */
    List<Stretch> stretches(IntPredicate chosen) {
        return free().filter(chosen)
                .boxed()
                .flatMap(j -> Stream.of(1, -1)
                        .flatMap(sign -> trials.stream()
                                .filter(trial -> sign * offset(trial, j) > 0 && factor(trial, j) > LEAST_FACTOR)
                                .max(Comparator.comparingDouble(trial -> factor(trial, j)))
                                .map(trial -> new Stretch(
                                        j,
                                        sign,
                                        factor(trial, j),
                                        Vectors.times(1 / offset(trial, j), Vectors.plus(trial.raw, -1, best))))
                                .stream()))
                .toList();
    }

    Optional<String> warning(IntPredicate chosen) {
        ToDoubleFunction<ObjectivePoint> largest = trial ->
                free().filter(chosen).mapToDouble(j -> factor(trial, j)).max().orElse(0);
        return trials.stream()
                .filter(trial -> largest.applyAsDouble(trial) > LARGE_FACTOR)
                .max(Comparator.comparingDouble(largest))
                .map(
                        trial -> "the data fit nearly as well at "
                                + IntStream.range(0, best.length)
                                        .mapToObj(j -> coordinate(j).unknown().name() + " = "
                                                + Numbers.brief(trial.parameter(j)))
                                        .collect(Collectors.joining(", "))
                                + ", much further off than the curvature at the minimum says. The errors and the draws have been widened that way");
    }

    private double offset(ObjectivePoint trial, int index) {
        return trial.parameter(index) - best[index];
    }

    private double factor(ObjectivePoint trial, int index) {
        return Math.min(Math.abs(offset(trial, index)), 2 * sizes[index])
                / Math.sqrt(2 * Math.max(BAND, rise(trial)))
                / posterior.parameterDeviation(index);
    }
}
