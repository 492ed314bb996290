package org.mfg.experiments.internal.run;

import java.util.List;
import java.util.function.Consumer;
import org.mfg.core.internal.Numbers;
import org.mfg.inverse.Estimate;

/** Enters each iterate of an inversion into the journal. New weights make the objective jump, so its line says when they came. */
final class FitProgress implements Consumer<Estimate> {
    static final List<String> COLUMNS =
            List.of("iteration", "objective", "gradient-norm", "residual", "forward-solves");

    private final Journal journal;
    private final String optimizer;
    private List<?> tuning = List.of();

    FitProgress(Journal journal, String optimizer) {
        this.journal = journal;
        this.optimizer = optimizer;
    }

    @Override
    public void accept(Estimate at) {
        double[] row = {
            at.iteration(), at.objective(), at.gradientNorm(), at.solution().residual(), at.forwardSolves()
        };
        List<?> now = List.of(
                at.weights().beta(),
                at.weights().gamma(),
                at.prior().variance(),
                at.prior().lengthScale());
        String remark = tuning.isEmpty() || tuning.equals(now) ? "" : ", under new weights";
        tuning = now;
        journal.record(
                row,
                at.solution().state(),
                at::checkpoint,
                () -> optimizer + " " + at.iteration() + ": objective " + Numbers.digits(row[1], 9) + ", gradient "
                        + Numbers.scientific(row[2]) + remark);
    }
}
