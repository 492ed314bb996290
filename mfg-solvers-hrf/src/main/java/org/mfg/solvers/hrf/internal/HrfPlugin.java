package org.mfg.solvers.hrf.internal;

import org.mfg.core.ForwardSolver;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.solvers.hrf.HrfSolver;

/** Offers {@link HrfSolver} as {@code hrf}. */
public final class HrfPlugin extends Plugin<ForwardSolver, HrfPlugin.Options> {
    public record Options(
            @Option(help = "the longest step of the flow, in the game's units; 0 for no limit", byDefault = "0")
            double maxStep) {}

    public HrfPlugin() {
        super(ForwardSolver.class, "hrf", "the Hessian Riemannian flow, by implicit steps", Options.class);
    }

    @Override
    public ForwardSolver create(Options options) {
        return options.maxStep() == 0 ? new HrfSolver() : new HrfSolver().withMaxStep(options.maxStep());
    }
}
