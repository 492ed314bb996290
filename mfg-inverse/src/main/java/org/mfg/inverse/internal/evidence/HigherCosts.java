package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * In a game with exits the prior pulls the constant in V toward 0, where it often seems better known than it is: a toll takes up any
 * higher constant, and speeds answer it less. So the model is also linearized at the end of the constant's band, and of the doubt about it.
 */
final class HigherCosts {
    /** Two fits are alike if their chi-squares differ by less. A much lower one is only the error of a long linear step. */
    private static final double ALIKE = 4;

    private static final double BAND = 2;

    /** A band that does not reach this share of the way up has ruled that constant out, and is off only by the error of the long step back. */
    private static final double REACH = 0.25;

    private HigherCosts() {}

    /** The posteriors there that fit the data as the model's {@code own} does; none if the constant is loose in that already. */
    static List<Posterior> of(LinearModel model, Posterior own, Unknowns unknowns, Observer observer) {
        Fit fit = unknowns.fit();
        if (unknowns.constant().doubt() == 0 || fit.tracks.isPresent()) {
            return List.of();
        }

        double error = own.meanDeviation();
        if (unknowns.constant().isLoose(error)) {
            return List.of();
        }
        double misfit = own.chiSquare();
        Tuning tuning = model.point.objective.tuning;
        double level = own.meanPlus(0);
        return Stream.of(BAND * error, unknowns.constant().doubt())
                .flatMap(rise -> raised(model, rise, observer).stream()
                        .map(other -> unknowns.doubtful(other, tuning.prior(), tuning.weights()))
                        .filter(other -> other.meanPlus(BAND) > level + REACH * rise))
                .filter(other -> Math.abs(other.chiSquare() - misfit) < ALIKE)
                .toList();
    }

    private static Optional<LinearModel> raised(LinearModel model, double rise, Observer observer) {
        double[] constant = Vectors.filled(model.point.objective.fit.nodes(), rise);
        return model.point
                .shifted(Arrays.copyOf(constant, model.point.raw.length))
                .map(point -> model.at(point, observer));
    }
}
