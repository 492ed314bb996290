package org.mfg.inverse.internal.evidence;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.data.Points;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;

/** Where the error bars of a recovered cost rest on its prior, and not on the data. */
public record BlindSpots(Laplace bars, Unknowns unknowns, ObjectivePoint point) {
    /** A mean of V so many standard errors from 0 has been put there by the data. */
    private static final double MOVED = 10;

    /** Of the mean density, and of the domain. */
    private static final double EMPTY = 0.01;

    private static final double MUCH = 1.0 / 3;

    /** The data hardly show a cost if they inform so few directions, and its estimate is under this share of its error. */
    private static final int FEW = 2;

    private static final double FAINT = 0.75;

    /** Only {@code automatic} weights guess the prior's height. */
    public List<String> warnings(boolean automatic) {
        return unknowns.fit().recoversCost
                ? Stream.of(looseLevel(), emptyGround(), automatic ? unseenShape() : Optional.<String>empty())
                        .flatMap(Optional::stream)
                        .toList()
                : List.of();
    }

    /** Such data cannot tell a flat cost from a large one with fine detail, and the evidence takes the flat one. */
    private Optional<String> unseenShape() {
        double[] shape = point.game.cost();
        Vectors.removeMean(shape, 0, shape.length);
        return Optional.of("the data hardly show the shape of V: what was found lies within its error bars, and those"
                        + " are the prior's guess. V may vary several times more than they say; add data")
                .filter(unused ->
                        bars.informedDirections() <= FEW && Vectors.rms(shape) < FAINT * Vectors.rms(bars.costShape()));
    }

    /** Says so if the data have left most of the doubt about the mean of V. */
    private Optional<String> looseLevel() {
        return Optional.of(
                        "the data hardly fix the constant in V, as when a door is full all the time and its toll takes that up."
                                + " Trust only the shape of V, or give the constant by cost data or prior.mean")
                .filter(unused -> unknowns.constant().isLoose(bars.costMean())
                        && Math.abs(Vectors.mean(point.game.cost())) < MOVED * bars.costMean());
    }

    /** Says so if much of the domain is empty at all times. The crowd's edge then shows only that V rises, and not how far. */
    private Optional<String> emptyGround() {
        Fit fit = unknowns.fit();
        double[] density = point.solution.state().density();
        double[] most = new double[fit.nodes()];
        for (int i = 0; i < density.length; i++) {
            most[i % most.length] = Math.max(most[i % most.length], density[i]);
        }
        double empty = EMPTY * Vectors.mean(density);
        double share =
                (double) DoubleStream.of(most).filter(peak -> peak < empty).count() / most.length;
        Layout ground = Layout.stationary(fit.layout.grid());
        // One value alone goes to the constant in V.
        boolean measured = fit.costData.values().length > 1
                && Stream.of(fit.costData.points())
                        .mapToInt(place -> Points.node(ground, place))
                        .anyMatch(node -> node >= 0 && most[node] < empty);
        return Optional.of(
                        "the fit has almost nobody on " + Math.round(100 * share)
                                + "% of the domain, where the data bound V only from below. It may be far higher there than its bars say, and lower in the crowd against its mean; add cost data there if you can")
                .filter(unused -> share > MUCH && !measured);
    }
}
