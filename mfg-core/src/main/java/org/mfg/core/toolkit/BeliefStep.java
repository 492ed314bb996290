package org.mfg.core.toolkit;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardLoop;
import org.mfg.core.Iterate;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * Newton's method on what the agents expect, the density too, from a uniform crowd and the guesses. They answer each belief in full, as in a
 * {@link MarketStep}. That suits a weak coupling; under a strong one these steps soon gain little, and the solver's own go on from there.
 */
final class BeliefStep implements ForwardLoop.Step {
    private static final double ACCURACY = 1e-4;

    /** Under this residual the solver's own steps are as good, and cheaper. */
    private static final double NEAR = 1e-5;

    /** With less than this share of the residual, the prices alone are not worth moving. */
    private static final double PRICES = 1e-3;

    private final DiscreteMfgSystem system;
    private final BestResponse response;
    private final ForwardLoop.Step own;
    private @Nullable State belief;
    private boolean done;

    BeliefStep(DiscreteMfgSystem system, BestResponse response, ForwardLoop.Step own) {
        this.system = system;
        this.response = response;
        this.own = own;
    }

    @Override
    public Optional<Iterate> next(Iterate current) {
        if (belief == null) {
            belief = State.uniform(system.layout());
            return response.to(belief).map(answer -> Iterate.at(system, answer));
        }
        Optional<MarketSearch.Trial> found = done || current.norm() < NEAR ? Optional.empty() : search(current, belief);
        done = found.isEmpty();
        belief = found.map(MarketSearch.Trial::belief).orElse(belief);
        return found.map(MarketSearch.Trial::answer).or(() -> own.next(current));
    }

    private Optional<MarketSearch.Trial> search(Iterate current, State held) {
        State state = current.state();
        MarketSearch search =
                new MarketSearch(system, response, current, State.of(held.density(), state.value(), state.scalars()));
        return system.linearize(state)
                .solve(Vectors.times(-1, current.residual()), ACCURACY)
                .map(step -> state.plus(1, step))
                // The new belief is the crowd that the step leads to.
                .flatMap(aim -> search.along(
                        Vectors.plus(aim.density(), -1, held.density()),
                        Vectors.plus(aim.value(), -1, state.value()),
                        Vectors.plus(aim.scalars(), -1, state.scalars())))
                .or(() -> isLedByPrices(current) ? search.byExcess() : Optional.empty());
    }

    private boolean isLedByPrices(Iterate current) {
        double[] residual = current.residual();
        return Vectors.norm(Arrays.copyOfRange(residual, 2 * system.layout().size(), residual.length))
                > PRICES * Vectors.norm(residual);
    }

    @Override
    public String failure() {
        return own.failure();
    }
}
