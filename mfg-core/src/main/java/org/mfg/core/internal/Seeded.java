package org.mfg.core.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;

/**
 * A dimensionless game in which agents also appear everywhere at a small rate, so that no vacuum is deeper than about
 * that rate. Where mass is conserved, as many are taken from the crowd. The Jacobian leaves that small part out.
 *
 * @param slack Fokker-Planck equations under this norm count as met: to improve on them would stir up u in the vacuum
 */
record Seeded(DiscreteMfgSystem game, double rate, double slack) implements DiscreteMfgSystem {
    @Override
    public double[] residual(State state) {
        Layout layout = layout();
        double[] residual = game.residual(state);
        double[] density = state.density();
        for (int p = 0; p < layout.populations().size(); p++) {
            boolean open = layout.populations().get(p).group() == Layout.OPEN;
            for (int k = 0; k < layout.slices(); k++) {
                int from = layout.start(p, k);
                int to = layout.start(p, k + 1);
                double taken = open ? 0 : (to - from) / Vectors.sum(density, from, to);
                for (int i = from; i < to; i++) {
                    residual[density.length + i] -= rate * (1 - taken * density[i]);
                }
            }
        }
        if (Residual.parts(layout, residual)[1] <= slack) {
            Arrays.fill(residual, density.length, 2 * density.length, 0);
        }
        return residual;
    }

    @Override
    public Layout layout() {
        return game.layout();
    }

    @Override
    public State level(State state) {
        return game.level(state);
    }

    @Override
    public Linearization linearize(State state) {
        return game.linearize(state);
    }

    @Override
    public <T> Optional<T> capability(Class<T> type) {
        return (type.equals(Chords.class) || type.equals(Poles.class)) ? game.capability(type) : Optional.empty();
    }

    @Override
    public double roundingError(State state) {
        return game.roundingError(state);
    }

    @Override
    public double[] initialDensity() {
        return game.initialDensity();
    }

    @Override
    public double[] terminalValue() {
        return game.terminalValue();
    }

    @Override
    public double[] cost() {
        return game.cost();
    }

    @Override
    public DiscreteMfgSystem withCost(double[] cost) {
        return new Seeded(game.withCost(cost), rate, slack);
    }

    @Override
    public Map<String, Double> parameters() {
        return game.parameters();
    }

    @Override
    public DiscreteMfgSystem withParameters(Map<String, Double> values) {
        return new Seeded(game.withParameters(values), rate, slack);
    }
}
