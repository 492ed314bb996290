package org.mfg.solvers.policy.internal;

import org.mfg.core.ForwardSolver;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.solvers.policy.PolicySolver;

/** Offers {@link PolicySolver} as {@code policy}. */
public final class PolicyPlugin extends Plugin<ForwardSolver, PolicyPlugin.Options> {
    public record Options(
            @Option(help = "the share of each policy update taken, at most; it shrinks by itself", byDefault = "1")
            double damping,

            @Option(help = "earlier policies that Anderson acceleration uses; 0 turns it off", byDefault = "40")
            int memory) {}

    public PolicyPlugin() {
        super(ForwardSolver.class, "policy", "policy iteration, damped and accelerated", Options.class);
    }

    @Override
    public ForwardSolver create(Options options) {
        return new PolicySolver().withDamping(options.damping()).withMemory(options.memory());
    }
}
