package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.evidence.Sections.Trial;
import org.mfg.inverse.internal.objective.Fit;

/**
 * The {@link Profile} of the constant in V behind a door with a capacity, upward. A higher cost fills the door for longer, and
 * its toll takes up the rest. That valley bends too much for {@link HigherCosts} to see along it.
 */
record ConstantProfile(LinearModel model, Unknowns unknowns, Control control) {
    /** How far it goes, in doubts about the constant. */
    private static final double REACH = 2;

    /** Empty unless it shows more than the curvature of the model's {@code own} posterior, or if the constant is loose in that already. */
    Optional<Stretch> stretch(Posterior own) {
        Constant constant = unknowns.constant();
        if (constant.doubt() == 0
                || constant.isFitted()
                || unknowns.fit().tracks.isPresent()) {
            return Optional.empty();
        }
        double error = own.meanDeviation();
        return constant.isLoose(error)
                ? Optional.empty()
                : walk(error).stream()
                        .map(trial -> stretch(trial, error))
                        .filter(side -> side.factor() > Profile.LEAST_FACTOR)
                        .max(Comparator.comparingDouble(Stretch::error));
    }

    /** The trials that the data do not rule out. */
    private List<Trial> walk(double error) {
        Sections sections = new Sections(model, unknowns, unknowns.sizes(model), false, control);
        Pace pace = Pace.inValley(REACH * unknowns.constant().doubt());
        List<Trial> kept = new ArrayList<>();
        Trial last = sections.minimum();
        double reached = 0;
        double distance = pace.first(error);
        while (kept.size() < pace.trials()
                && distance > reached
                && !control.observer().stopRequested()) {
            Optional<Trial> next = sections.raised(last, distance).filter(Trial::isPlausible);
            if (next.isEmpty()) {
                break;
            }
            last = next.get();
            kept.add(last);
            reached = distance;
            distance = pace.next(reached, last.rise());
        }
        return kept;
    }

    private Stretch stretch(Trial trial, double error) {
        Fit fit = unknowns.fit();
        double[] move = Vectors.concat(
                Vectors.plus(trial.point().game.cost(), -1, model.point.game.cost()),
                Vectors.plus(trial.parameters(), -1, model.parameters()));
        double offset = Vectors.sum(move, 0, fit.nodes()) / fit.nodes();
        return new Stretch(fit.unknowns.size(), 1, error, trial.error(offset), Vectors.times(1 / offset, move));
    }
}
