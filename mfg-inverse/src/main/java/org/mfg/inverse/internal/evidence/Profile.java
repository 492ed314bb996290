package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Control;
import org.mfg.core.Observer;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.evidence.Sections.Trial;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.Probe;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * The profile of the objective in an unknown, with all else at its best. The curvature at a minimum is blind to a second
 * valley. It is also far too high where a drift turns round on a node, and such places draw minima.
 */
public final class Profile {
    /** The data rule out a point at which the objective has risen by this much. */
    static final double FAR = 6;

    /** A smaller factor on an error is what any skew gives. */
    static final double LEAST_FACTOR = 1.5;

    /** A larger one is worth a warning. */
    private static final double LARGE_FACTOR = 3;

    /** A smaller fall of the objective does not count. */
    static final double ENOUGH = 0.1;

    private final Sections sections;
    private final Posterior posterior;
    private final double[] best;
    private final double[] sizes;
    private final Observer observer;
    private final List<Trial> trials = new ArrayList<>();

    private Profile(LinearModel model, Unknowns unknowns, boolean byEvidence, Control control) {
        Tuning tuning = model.point.objective.tuning;
        posterior = unknowns.posterior(model, tuning.prior(), tuning.weights());
        best = model.parameters();
        sizes = unknowns.sizes(model);
        sections = new Sections(model, unknowns, sizes, byEvidence, control);
        observer = control.observer();
    }

    /**
     * Walks from the model's point, silently if {@code control} is. Beside a fitted cost a trial is dear, so only those
     * unknowns are walked that are likely to have several valleys, such as places. Their walks cross ridges.
     */
    public static Profile of(LinearModel model, Unknowns unknowns, boolean byEvidence, Control control) {
        Profile profile = new Profile(model, unknowns, byEvidence, control);
        Probe probe = new Probe(model.point.game);
        for (int j = 0; j < profile.best.length; j++) {
            int index = j;
            profile.pace(index, probe, unknowns.fit()).ifPresent(pace -> profile.walk(index, pace));
        }
        return profile;
    }

    private Optional<Pace> pace(int index, Probe probe, Fit fit) {
        if (sections.coordinate(index).role() == Coordinate.Role.FIXED) {
            return Optional.empty();
        }
        Unknown unknown = unknown(index);
        double span = unknown.max() - unknown.min();
        double reach = Double.isFinite(span) ? span : Math.max(sizes[index], fit.magnitude(index, unknown.guess()));
        OptionalDouble turn = probe.turn(unknown.name(), best[index], reach / 2);
        return turn.isPresent()
                ? Optional.of(Pace.overRidges(turn.getAsDouble(), reach, sections.least))
                : Optional.of(Pace.inValley(sizes[index]))
                        .filter(unused -> !fit.recoversCost && sections.isFree(index));
    }

    private void walk(int index, Pace pace) {
        Walk walk = new Walk(sections, index, pace, observer);
        for (int sign : new int[] {1, -1}) {
            trials.addAll(walk.along(posterior.ridge(index), sign, posterior.parameterDeviation(index)));
        }
    }

    private IntStream free() {
        return IntStream.range(0, best.length).filter(sections::isFree);
    }

    private Unknown unknown(int index) {
        return sections.coordinate(index).unknown();
    }

    /** The lowest point met, with all unknowns let go again, if it is clearly under the minimum. */
    public Optional<ObjectivePoint> lower() {
        return lowest(ENOUGH).flatMap(trial -> sections.loose(trial, trial.parameters()));
    }

    /** Names the lowest point met, if the data rule the minimum out beside it. */
    public Optional<String> farBetter() {
        return lowest(FAR).map(this::describe);
    }

    private Optional<Trial> lowest(double fall) {
        return trials.stream().min(Comparator.comparingDouble(Trial::rise)).filter(trial -> trial.rise() < -fall);
    }

    private String describe(Trial trial) {
        return IntStream.range(0, best.length)
                .mapToObj(j ->
                        unknown(j).name() + " = " + Numbers.brief(trial.point().parameter(j)))
                .collect(Collectors.joining(", "));
    }

    /** A new start for a search that is stuck: one standard error along the first unknown's valley. */
    public Optional<ObjectivePoint> beside() {
        return IntStream.range(0, best.length)
                .filter(sections::mayMove)
                .mapToObj(j -> sections.moved(best, posterior.ridge(j), j, posterior.parameterDeviation(j)))
                .findFirst()
                .flatMap(values -> sections.loose(sections.minimum(), values));
    }

    /** For each side of some unknowns that needs one, the stretch that puts no trial further out than its rise says. */
    List<Stretch> stretches(IntPredicate chosen) {
        return free().filter(chosen)
                .boxed()
                .flatMap(j -> Stream.of(1, -1).flatMap(sign -> stretch(j, sign).stream()))
                .toList();
    }

    private Optional<Stretch> stretch(int index, int sign) {
        return trials.stream()
                .filter(trial -> sign * offset(trial, index) > 0 && factor(trial, index) > LEAST_FACTOR)
                .max(Comparator.comparingDouble(trial -> error(trial, index)))
                .map(trial -> new Stretch(
                        index,
                        sign,
                        posterior.parameterDeviation(index),
                        error(trial, index),
                        Vectors.times(
                                1 / offset(trial, index),
                                Vectors.plus(
                                        trial.point().raw,
                                        -1,
                                        sections.minimum().point().raw))));
    }

    Optional<String> warning(IntPredicate chosen) {
        ToDoubleFunction<Trial> largest = trial ->
                free().filter(chosen).mapToDouble(j -> factor(trial, j)).max().orElse(0);
        return trials.stream()
                .filter(trial -> largest.applyAsDouble(trial) > LARGE_FACTOR)
                .max(Comparator.comparingDouble(largest))
                .map(
                        trial -> "the data fit nearly as well at "
                                + describe(trial)
                                + ", much further off than the curvature at the minimum says. The errors and the draws have been widened that way");
    }

    private double offset(Trial trial, int index) {
        return trial.point().parameter(index) - best[index];
    }

    private double error(Trial trial, int index) {
        return trial.error(Math.min(Math.abs(offset(trial, index)), 2 * sizes[index]));
    }

    private double factor(Trial trial, int index) {
        return error(trial, index) / posterior.parameterDeviation(index);
    }
}
