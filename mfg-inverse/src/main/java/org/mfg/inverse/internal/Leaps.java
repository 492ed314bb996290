package org.mfg.inverse.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Control;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.GaussNewton;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.evidence.LinearModel;
import org.mfg.inverse.internal.evidence.Sketch;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/** The moves of an inversion that are not its optimizer's. */
final class Leaps {
    /** A linear model is far wrong if the objective comes out so many times what a fit should leave. */
    private static final double BROKEN = 30;

    /** A factor on the prior's variance. */
    private static final double WIDER = 10;

    private Leaps() {}

    /** The same game and solution, at the centre of another objective's prior. */
    static ObjectivePoint atCentre(ObjectivePoint point, ReducedObjective other) {
        return point.in(other, new double[other.whitening.size()]);
    }

    /** At the centre of another tuning's prior, with its own game; empty if that is not solved. */
    static Optional<ObjectivePoint> afresh(ObjectivePoint point, Tuning tuning) {
        ReducedObjective other = point.objective.under(tuning);
        return Optional.of(other.at(new double[other.whitening.size()], Optional.empty()))
                .filter(start -> start.solution.isConverged());
    }

    /** One step in V alone. From a flat V, a joint step would rather blur the crowd by the parameters, until no cost can move it. */
    static ObjectivePoint costFirst(ObjectivePoint point, Sketch sketch, Control control) {
        Fit fit = point.objective.fit;
        Tuning tuning = point.objective.tuning;
        ReducedObjective fixed = point.objective.under(tuning.with(IntStream.range(0, fit.unknowns.size())
                .mapToObj(j -> tuning.coordinates().get(j).fixedAt(point.parameter(j)))
                .toList()));
        ObjectivePoint start = atCentre(point, fixed);
        new LinearModel(start, sketch).teach(fixed);
        Control once = silent(control).withMaxIterations(Math.min(1, control.maxIterations()));
        double[] white =
                new GaussNewton().minimize(start, once).point().position().clone();
        int field = white.length - fit.unknowns.size();
        System.arraycopy(point.position(), field, white, field, fit.unknowns.size());
        return point.solvedAt(point.objective, white)
                .filter(next -> next.value() < point.value())
                .orElse(point);
    }

    /** For steps that are not the fit's own. */
    static Control silent(Control control) {
        return control.withObserver(new Observer() {
            @Override
            public boolean stopRequested() {
                return control.observer().stopRequested();
            }
        });
    }

    /** To the linearized minimum under another tuning. A linear model that proves far wrong, as on a kink, is not trusted with a much wider prior. */
    static ObjectivePoint retuned(ObjectivePoint point, Tuning tuning, Sketch sketch) {
        ObjectivePoint reached = leap(point, tuning, sketch);
        Prior before = point.objective.tuning.prior();
        double likely = Math.max(point.value(), point.objective.fit.densityData.values().length);
        return (reached.value() > BROKEN * likely && tuning.prior().variance() > WIDER * before.variance())
                ? leap(point, tuning.with(before, tuning.weights()), sketch)
                : reached;
    }

    /** That minimum may overshoot; then the best is taken of a shorter way, the present cost, and the prior's mean. */
    private static ObjectivePoint leap(ObjectivePoint point, Tuning tuning, Sketch sketch) {
        ReducedObjective next = point.objective.under(tuning);
        // The cost is read through the prior's kernel, so its rows change with the tuning.
        LinearModel reread = new LinearModel(atCentre(point, next), sketch);
        reread.teach(next);
        LinearModel model = reread.whole();
        Weights weights = tuning.weights();
        List<Coordinate> coordinates = tuning.coordinates();
        double factor = 1 / Math.sqrt(weights.alpha());
        double[] far = next.linearMinimum(model.standardized(
                model.data(coordinates.stream().mapToDouble(Coordinate::centre).toArray()), weights, factor));
        double[] here = next.linearMinimum(model.standardized(model.predicted(model.parameters()), weights, factor));
        double[] flat = new double[here.length];
        for (int j = 0; j < coordinates.size(); j++) {
            int at = here.length - coordinates.size() + j;
            here[at] = coordinates.get(j).of(point.parameter(j));
            flat[at] = here[at];
        }
        double enough = 1.1 * point.in(next, here).value() + 1;
        ObjectivePoint best = null;
        for (double[] position : List.of(far, Vectors.plus(here, 0.3, Vectors.plus(far, -1, here)), here, flat)) {
            ObjectivePoint reached = point.solvedAt(next, position).orElse(null);
            best = reached != null && (best == null || reached.value() < best.value()) ? reached : best;
            if (best != null && best.value() <= enough) {
                break;
            }
        }
        if (best == null) {
            throw new ArithmeticException(
                    "the game could not be solved under the weights that the data chose: " + next.fit.failure);
        }
        return best;
    }
}
