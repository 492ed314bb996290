package org.mfg.inverse.internal;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Kernel;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.evidence.LinearModel;
import org.mfg.inverse.internal.evidence.Sketch;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.numerics.Sensitivity;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Whitening;

/** The linear models of one inversion, which share a {@link Sketch} of the density's sensitivity. */
final class Linearizer {
    /** The sensitivity is computed anew once the solution has moved by this share. */
    static final double STALE = 0.02;

    /** A sketch also costs dense algebra, which so few linear solves do not repay. */
    private static final int LEAST_SOLVES = 200;

    /** The most numbers in a sketch that is only a preconditioner, with its copies. */
    private static final double MOST_ENTRIES = 1e7;

    private static final double LEAST_LEFT = 1e-11;

    final Sketch sketch = new Sketch();

    private final Fit fit;
    private final Tuner tuner;
    private final Observer observer;
    private @Nullable ObjectivePoint sketched;

    /** The objective and the rival for which the sketch has all that it needs. */
    private @Nullable ReducedObjective complete;

    private Optional<Kernel> rivalKernel = Optional.empty();
    private int productsBefore;

    Linearizer(Fit fit, Tuner tuner, Observer observer) {
        this.fit = fit;
        this.tuner = tuner;
        this.observer = observer;
    }

    /** With the sketch brought up to date. */
    LinearModel at(ObjectivePoint point) {
        productsBefore = fit.products;
        if (sketched == null || distance(sketched, point) > STALE) {
            sketch.invalidate();
            sketched = point;
            complete = null;
        }
        Optional<Prior> rival = tuner.rival(point.objective.tuning);
        if (!point.objective.equals(complete) || !rival.map(Prior::kernel).equals(rivalKernel)) {
            update(point, rival);
            complete = point.objective;
            rivalKernel = rival.map(Prior::kernel);
        }
        return new LinearModel(point, sketch);
    }

    private void update(ObjectivePoint point, Optional<Prior> rival) {
        Weights weights = point.objective.tuning.weights();
        Sensitivity residual = point.sketchedResidual();
        Stream.concat(
                        Stream.of(point.objective.whitening),
                        rival
                                .map(prior ->
                                        new Whitening(fit.costGrid(prior), prior, new double[fit.unknowns.size()]))
                                .stream())
                .forEach(
                        prior -> sketch.update(residual, prior, Math.sqrt(weights.alpha() / weights.beta()), observer));
    }

    /** Once the optimizer has spent about a sketch's linear solves on the Hessian, a sketch will save it more. */
    void teachIfItPays(ObjectivePoint point) {
        int readings = fit.densityData.values().length;
        int rows = Sketch.mostRows(readings);
        if (2 * (fit.products - productsBefore) <= Math.max(LEAST_SOLVES, rows)
                || rows * (3.0 * fit.nodes() + readings) > MOST_ENTRIES) {
            return;
        }
        try {
            at(point).teach(point.objective);
            if (survivesRounding(point)) {
                return;
            }
        } catch (ArithmeticException e) {
            // The fit needs no sketch, and its own loop answers a stop.
            sketched = null;
        }
        sketch.invalidate();
        complete = null;
        new LinearModel(point, sketch).teach(point.objective);
    }

    /** Woodbury's identity subtracts nearly all of a stiff direction. */
    private static boolean survivesRounding(ObjectivePoint point) {
        double[] gradient = point.gradient();
        return point.objective.tuning.weights().alpha() * Vectors.dot(gradient, point.precondition(gradient))
                >= LEAST_LEFT * Vectors.dot(gradient, gradient);
    }

    /** The largest share by which anything that the sensitivity depends on has changed. */
    static double distance(ObjectivePoint from, ObjectivePoint to) {
        double distance = Math.max(
                change(from.solution.state().density(), to.solution.state().density()),
                change(from.density.slope(), to.density.slope()));
        for (int j = 0; j < to.objective.fit.unknowns.size(); j++) {
            double scale = Math.max(to.objective.fit.magnitude(j, to.parameter(j)), Double.MIN_NORMAL);
            distance = Math.max(distance, Math.abs(from.parameter(j) - to.parameter(j)) / scale);
        }
        return distance;
    }

    private static double change(double[] a, double[] b) {
        return Vectors.norm(Vectors.plus(a, -1, b)) / Math.max(Vectors.norm(b), Double.MIN_NORMAL);
    }
}
