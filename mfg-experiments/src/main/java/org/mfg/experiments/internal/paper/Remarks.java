package org.mfg.experiments.internal.paper;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.report.Page.Tone;

/** What agrees with the paper, what does not, and what it leaves open. Every verdict comes from the results. */
record Remarks(Results results) {
    /** Two solutions of the same discrete game, each to a residual of 1e-9, are this close in λ. */
    private static final double SAME_LAMBDA = 1e-8;

    record Remark(Tone tone, String text) {}

    List<Remark> all() {
        List<Remark> remarks = new ArrayList<>();
        results.experiments().forEach(experiment -> about(experiment).ifPresent(remarks::add));
        remarks.add(new Remark(
                Tone.NOTE,
                "The kernel is ours: the paper does not say which one its experiments use. Every case here has a"
                        + " Gaussian of length 0.2, and that length was chosen with Table 4 in view, so agreement with"
                        + " that table is no independent check."));
        remarks.add(new Remark(
                Tone.NOTE,
                "The random places and noise are ours too, so a recovered λ or an error can agree in size, but not in"
                        + " its digits." + (results.seeds() == 1 ? " --seeds N shows how much they vary." : "")));
        remarks.add(new Remark(
                Tone.NOTE,
                "Iteration counts do not compare. Gradient descent here works in whitened variables with"
                        + " Barzilai-Borwein steps, and both optimizers go on until the objective is within about 1e-6 of its"
                        + " minimum, where the paper stops at the first step that gains less than that. So our"
                        + " optimizers and inner solvers all end at the same errors, where the paper's differ."));
        return remarks;
    }

    private Optional<Remark> about(Experiment experiment) {
        return switch (experiment) {
            case EFFECTIVE_HAMILTONIAN -> reference(experiment, "");
            case CONGESTION -> reference(experiment, scheme());
            case NON_POTENTIAL ->
                reference(
                        experiment,
                        " The game is solved as the paper states it, with nothing tuned toward the printed value.");
            case SOLVER_COMPARISON -> errors(experiment);
            case OBSERVATIONS -> trend();
            case EVOLUTION_1D, EVOLUTION_2D -> Optional.empty();
        };
    }

    private Optional<Remark> reference(Experiment experiment, String comment) {
        Printed printed = Printed.of(experiment).get(0);
        return results.median(printed.variant(), Measure.LAMBDA).map(ours -> {
            double distance = Math.abs(ours - printed.value());
            boolean same = distance < SAME_LAMBDA;
            return new Remark(
                    same ? Tone.GOOD : Tone.WARNING,
                    "Table " + printed.table() + ", " + experiment.id + ": the reference λ "
                            + (same ? "is reproduced" : "is not reproduced") + ". Ours is "
                            + Measure.LAMBDA.format(ours) + " and the paper's " + Measure.LAMBDA.format(printed.value())
                            + "." + comment);
        });
    }

    private String scheme() {
        return " That takes the centered scheme"
                + results.median(Experiment.CONGESTION.reference("godunov"), Measure.LAMBDA)
                        .map(lambda -> "; Godunov's, which the paper names, gives " + Measure.LAMBDA.format(lambda))
                        .orElse("")
                + ".";
    }

    private Optional<Remark> trend() {
        boolean falling = true;
        for (Method method : Method.OPTIMIZERS) {
            for (Measure measure : Measure.FIELD_ERRORS) {
                List<Double> errors = results.study(method, measure).stream()
                        .map(Spread::median)
                        .toList();
                if (errors.size() < Experiment.COUNTS.size()) {
                    return Optional.empty();
                }
                falling &= IntStream.range(1, errors.size()).allMatch(i -> errors.get(i) < errors.get(i - 1));
            }
        }
        return Optional.of(new Remark(
                falling ? Tone.GOOD : Tone.WARNING,
                "The study of observations: the errors of m, u and V " + (falling ? "fall" : "do not all fall")
                        + " each time the measurements are doubled."));
    }

    private Optional<Remark> errors(Experiment experiment) {
        DoubleSummaryStatistics ratios = Printed.of(experiment).stream()
                .flatMap(printed ->
                        results
                                .median(printed.variant(), printed.measure())
                                .map(ours -> ours / printed.value())
                                .stream())
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
        return ratios.getCount() == 0
                ? Optional.empty()
                : Optional.of(new Remark(
                        ratios.getMax() < 2 ? Tone.GOOD : Tone.WARNING,
                        "Table 4, " + experiment.id + ": our errors are " + Numbers.digits(ratios.getMin(), 2) + " to "
                                + Numbers.digits(ratios.getMax(), 2) + " times the printed ones."));
    }
}
