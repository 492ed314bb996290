package org.example.mfg;

import java.util.Arrays;
import java.util.Optional;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Iterate;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;

/** The agents respond best to the density they believe in, and move their belief toward the one that results. */
public record FictitiousPlay(
        @Option(help = "the weight of the newest density in the belief", byDefault = "0.3")
        double rate) implements ForwardSolver {
    /** Each evaluation of a policy is a Newton step on the HJB equation, so a few give the best response. */
    private static final int IMPROVEMENTS = 3;

    public FictitiousPlay {
        if (!(rate > 0 && rate <= 1)) {
            throw new InvalidInputException("rate", "must be above 0 and at most 1");
        }
    }

    /** Gives the solver its name. The solver is its own record of options. */
    public static final class Provider extends Plugin<ForwardSolver, FictitiousPlay> {
        public Provider() {
            super(
                    ForwardSolver.class,
                    "fictitious-play",
                    "best responses to an averaged density",
                    FictitiousPlay.class);
        }

        @Override
        public ForwardSolver create(FictitiousPlay options) {
            return options;
        }
    }

    @Override
    public Optional<String> refusal(DiscreteMfgSystem system) {
        return system.capability(PolicyEvaluation.class)
                .map(PolicyEvaluation::limitation)
                .orElse(Optional.of("this system cannot evaluate a policy"))
                .map(why -> why + "; use hrf");
    }

    @Override
    public ForwardResult solve(DiscreteMfgSystem system, State start, Control control) {
        PolicyEvaluation policy = system.capability(PolicyEvaluation.class).orElseThrow();
        return ForwardLoop.run(
                system,
                start,
                control,
                current -> bestResponse(policy, current.state())
                        .flatMap(response -> policy.density(response).map(density -> learn(response, density)))
                        .map(state -> Iterate.at(system, state)));
    }

    private static Optional<State> bestResponse(PolicyEvaluation policy, State belief) {
        Optional<State> response = Optional.of(belief);
        for (int i = 0; i < IMPROVEMENTS; i++) {
            response = response.flatMap(policy::value);
        }
        return response;
    }

    private State learn(State belief, double[] observed) {
        double[] density = new double[observed.length];
        Arrays.setAll(density, i -> (1 - rate) * belief.density()[i] + rate * observed[i]);
        return State.of(density, belief.value(), belief.lambda());
    }
}
