package org.mfg.experiments.internal.paper;

import java.util.List;
import org.mfg.experiments.internal.cases.CaseFile;

/**
 * One row of an experiment, which is run once for each seed.
 *
 * @param choice the solver, scheme or number of observations that the experiment varies; empty for the case as it is
 */
record Variant(Experiment experiment, String choice, Method method) {

    String name() {
        return choice.isEmpty() ? method.id : choice + "-" + method.id;
    }

    /** The run's place in the output folder. */
    String folder(int seed) {
        return experiment.id + "/" + name() + (seed == 1 ? "" : "-seed-" + seed);
    }

    String label() {
        return choice.isEmpty() ? method.label : choice + ", " + method.label;
    }

    /** A reference draws nothing, so one seed is all of them. */
    int seeds(int wanted) {
        return method == Method.REFERENCE ? 1 : wanted;
    }

    CaseFile caseFile(int seed) {
        CaseFile file = ShippedCases.read(experiment.caseName())
                .with(experiment.settings(choice))
                .with(List.of(method.setting(), "seed=" + seed));
        return new CaseFile(folder(seed), file.folder(), file.root());
    }
}
