package org.mfg.experiments.internal.paper;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mfg.experiments.internal.Spread;

/**
 * What the suite found.
 *
 * @param runs those that were started, which is all of them unless the suite was interrupted
 */
record Results(List<Experiment> experiments, int seeds, List<Run> runs, double seconds) {

    List<Variant> variants() {
        return experiments.stream().flatMap(one -> one.variants().stream()).toList();
    }

    List<Run> of(Variant variant) {
        return runs.stream().filter(run -> run.variant().equals(variant)).toList();
    }

    /** Over the runs that converged: the numbers of any other describe no solution. */
    Optional<Spread> spread(Variant variant, Measure measure) {
        Spread spread = Spread.of(of(variant).stream()
                .filter(run -> run.isConverged() && run.summary().has(measure.summaryKey))
                .mapToDouble(run -> run.summary().number(measure.summaryKey)));
        return spread.isEmpty() ? Optional.empty() : Optional.of(spread);
    }

    Optional<Double> median(Variant variant, Measure measure) {
        return spread(variant, measure).map(Spread::median);
    }

    /** The study of observations, from the fewest to the most. */
    List<Spread> study(Method method, Measure measure) {
        return Experiment.COUNTS.stream()
                .flatMap(count ->
                        spread(new Variant(Experiment.OBSERVATIONS, count.toString(), method), measure).stream())
                .toList();
    }

    int planned() {
        return variants().stream().mapToInt(variant -> variant.seeds(seeds)).sum();
    }

    long converged() {
        return runs.stream().filter(Run::isConverged).count();
    }

    boolean isConverged() {
        return converged() == planned();
    }

    /** As in a run's summary. */
    String status() {
        boolean interrupted = runs.size() < planned()
                || runs.stream()
                        .anyMatch(run -> "interrupted".equals(run.summary().text("status")));
        if (interrupted) {
            return "interrupted";
        }
        return isConverged() ? "converged" : "not-converged";
    }

    String tally() {
        return ("interrupted".equals(status()) ? "Interrupted: " : "") + converged() + " of " + planned()
                + String.format(Locale.ROOT, " runs converged in %.0f s", seconds);
    }
}
