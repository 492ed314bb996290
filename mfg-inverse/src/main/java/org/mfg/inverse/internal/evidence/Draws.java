package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Observables;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;

/**
 * Draws from a {@link Posterior}. Where there are exits, the linear model cannot see that a cost near zero would keep everyone inside, so a draw is solved, and dropped if the data rule it out.
 */
record Draws(LinearModel model, Posterior posterior, List<Stretch> stretches) {
    /** A draw is ruled out if it moves the readings so many times further than draws do in the linear model. */
    private static final double TOO_FAR = 4;

    private static final int MOST_TRIES = 3;
    private static final int BATCHES = 8;

    List<Uncertainty.Draw> of(int count) {
        boolean doors = model.point
                .game
                .capability(Observables.class)
                .filter(game -> !game.doors().isEmpty())
                .isPresent();
        int pairs = (count + 1) / 2;
        List<double[]> deviations = doors || !model.point.objective.fit.unknowns.isEmpty()
                ? typicalFirst(posterior.deviations(BATCHES * pairs), pairs)
                        .subList(0, (doors ? MOST_TRIES : 1) * pairs)
                : posterior.deviations(pairs);
        List<double[]> rows =
                model.rows.subList(0, model.blocks.get(LinearModel.DENSITY).to());
        double usual = Vectors.rms(deviations.stream()
                .mapToDouble(deviation -> Vectors.norm(Dense.times(rows, deviation)))
                .toArray());
        List<Uncertainty.Draw> draws = new ArrayList<>();
        for (int i = 0; i < 2 * deviations.size() && draws.size() < count; i++) {
            Uncertainty.Draw draw = draw(i % 2 == 0 ? 1 : -1, deviations.get(i / 2));
            Optional<ObjectivePoint.Neighbour> solved = doors ? model.point.neighbour(draw) : Optional.empty();
            if (solved.filter(found -> found.distance() > TOO_FAR * usual).isEmpty()) {
                draws.add(new Uncertainty.Draw(
                        draw.cost(), draw.parameters(), solved.map(ObjectivePoint.Neighbour::state)));
            }
        }
        return draws;
    }

    /** The spread of one batch can be a third off by chance, so those come first whose spreads are nearest to those of all. */
    private List<double[]> typicalFirst(List<double[]> all, int batch) {
        double[] usual = spreads(all);
        return IntStream.range(0, BATCHES)
                .mapToObj(k -> all.subList(k * batch, (k + 1) * batch))
                .sorted(Comparator.comparingDouble(some -> {
                    double[] own = spreads(some);
                    return IntStream.range(0, own.length)
                            .filter(j -> usual[j] > 0)
                            .mapToDouble(j -> Math.pow(own[j] / usual[j] - 1, 2))
                            .sum();
                }))
                .flatMap(List::stream)
                .toList();
    }

    /** Of each parameter, and then of the mean of V. */
    private double[] moves(double[] deviation) {
        int nodes = model.point.objective.fit.nodes();
        return Vectors.concat(
                Arrays.copyOfRange(deviation, nodes, deviation.length),
                new double[] {Vectors.sum(deviation, 0, nodes) / Math.max(1, nodes)});
    }

    /** Of those moves. */
    private double[] spreads(List<double[]> deviations) {
        List<double[]> moves = deviations.stream().map(this::moves).toList();
        return IntStream.rangeClosed(0, model.point.objective.fit.unknowns.size())
                .mapToDouble(j ->
                        Vectors.rms(moves.stream().mapToDouble(move -> move[j]).toArray()))
                .toArray();
    }

    /** A parameter goes at most nine tenths of the way to a bound. */
    private Uncertainty.Draw draw(int sign, double[] deviation) {
        ObjectivePoint point = model.point;
        Fit fit = point.objective.fit;
        double[] cost = point.game.cost();
        Vectors.axpy(sign, deviation, cost, 0, fit.nodes());
        double[] moves = Vectors.times(sign, moves(deviation));
        IntStream.range(0, stretches.isEmpty() ? 0 : fit.nodes()).forEach(i -> cost[i] += stretch(i, moves));
        Map<String, Double> parameters = new LinkedHashMap<>();
        for (int j = 0; j < fit.unknowns.size(); j++) {
            Unknown unknown = fit.unknowns.get(j);
            double value = point.parameter(j);
            parameters.put(
                    unknown.name(),
                    value
                            + Math.max(
                                    0.9 * (unknown.min() - value),
                                    Math.min(
                                            0.9 * (unknown.max() - value),
                                            moves[j] + stretch(fit.nodes() + j, moves))));
        }
        return new Uncertainty.Draw(cost, parameters, Optional.empty());
    }

    /** Unknowns that share a valley each have a stretch along it, of which the longest stands. */
    private double stretch(int variable, double[] moves) {
        return stretches.stream()
                .mapToDouble(side -> side.added(variable, moves))
                .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    }
}
