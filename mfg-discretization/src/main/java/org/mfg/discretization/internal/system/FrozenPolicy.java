package org.mfg.discretization.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mfg.core.Layout;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;

/** The linear Fokker-Planck and HJB equations of a frozen policy, solved slice by slice with K and its transpose. */
final class FrozenPolicy implements PolicyEvaluation {
    private final Equations equations;
    private final double[] cost;
    private final Layout layout;
    private final List<Family> families;

    FrozenPolicy(Equations equations, double[] cost) {
        this.equations = equations;
        this.cost = cost;
        layout = equations.layout();
        families = Family.all(equations);
    }

    @Override
    public Optional<String> limitation() {
        for (Layout.Scalar scalar : layout.scalars()) {
            if (scalar.group() == Layout.OPEN) {
                return Optional.of("a frozen policy does not say what "
                        + (scalar.kind() == Layout.Scalar.Kind.TOLL
                                ? "the toll of the exit '" + scalar.name() + "', which has a capacity,"
                                : "the aggregate " + scalar.name())
                        + " should be");
            }
        }
        if (equations.terms().agents().stream()
                .anyMatch(kind -> kind.terminalTerms().stream()
                        .anyMatch(term -> !term.inputs().isEmpty()))) {
            return Optional.of(
                    "a value at the horizon that depends on the last density makes each policy overshoot the one before");
        }
        boolean inviscid = equations.agents().stream()
                .anyMatch(kind -> kind.terrains().get(0).diffusion().least() == 0);
        if (inviscid && layout.isStationary()) {
            return Optional.of("without viscosity a policy has no unique stationary density");
        }
        if (inviscid && equations.stencil().isCentered()) {
            return Optional.of("without viscosity the centered scheme does not keep a policy's density positive");
        }
        return Optional.empty();
    }

    private Family.Policy[] policies(Family family, State state) {
        Family.Policy[] policies = new Family.Policy[layout.slices()];
        Parallel.forEach(policies.length, 4L * cost.length, k -> policies[k] = family.policy(state, k, cost));
        return policies;
    }

    @Override
    public Optional<double[]> density(State state) {
        double[] density = state.density().clone();
        for (Family family : families) {
            Family.Policy[] policies = policies(family, state);
            for (int k = 0; k < policies.length; k++) {
                if (!family.moveDensity(policies[k], k, density, true)) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(layout.normalize(density));
    }

    /** H is linear in u once the policy is frozen, so the correction to u solves {@code K du = r}. */
    @Override
    public Optional<State> value(State state) {
        double[] value = state.value().clone();
        double[] scalars = Arrays.copyOf(state.scalars(), layout.unknowns() - 2 * layout.size());
        for (Family family : families) {
            Family.Policy[] policies = policies(family, state);
            double[] next = new double[policies[0].residual().length];
            for (int k = policies.length - 1; k >= 0; k--) {
                Optional<double[]> step = family.valueStep(
                        policies[k],
                        Vectors.plus(policies[k].residual(), equations.rate(), next),
                        family.load(state.density(), k),
                        0,
                        Family.VALUE_TOLERANCE);
                if (step.isEmpty()) {
                    return Optional.empty();
                }
                next = step.get();
                family.advance(next, k, value, scalars);
            }
        }
        return Optional.of(State.of(state.density(), value, scalars));
    }
}
