package org.mfg.discretization.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Balances;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.model.Market;
import org.mfg.discretization.internal.model.Terms;

/** Sets the parts of a state that need no solve: the constants that the dynamics do not feel, and the scalars that follow from others. */
record Levels(Equations equations, double[] cost) {
    /** An aggregate under this share of its scale is the rounding of zero, as an excess in a market that clears. */
    private static final double ZERO = 1e-16;

    State of(State state) {
        Layout layout = equations.layout();
        double[] scalars = scalars(state);
        double[] value = state.value().clone();
        State settled = State.of(state.density(), state.value(), scalars);
        for (int group = 0; group < layout.populations().size(); group++) {
            int[] members = members(group);
            if (members.length == 0
                    || IntStream.of(members)
                            .anyMatch(p -> equations.agents().get(p).isDiscounted())) {
                continue;
            }
            double[] means = meanHjb(settled, members);
            if (layout.isStationary()) {
                double mean = IntStream.of(members)
                                .mapToDouble(p -> Vectors.sum(value, layout.start(p, 0), layout.start(p, 1)))
                                .sum()
                        / (members.length * cost.length);
                shift(value, members, 0, -mean);
                scalars[equations.multiplier(group)] -= means[0];
                continue;
            }
            double constant = 0;
            for (int k = means.length - 1; k >= 0; k--) {
                constant += layout.timeStep() * means[k];
                shift(value, members, k, constant);
            }
        }
        return State.of(state.density(), value, scalars);
    }

    /** With the true values of the integrals that no agent feels. Values that lag behind the crowd would hide a market's real excess. */
    State withIntegrals(State state) {
        Terms terms = equations.terms();
        List<Integer> unfelt = terms.unfeltIntegrals();
        if (unfelt.isEmpty()) {
            return state;
        }
        int slices = equations.layout().slices();
        double[] scalars = state.scalars().clone();
        equations.forEachSlice((k, w) -> {
            double[] values = Balances.of(equations, state, k, w).implied();
            for (int j : unfelt) {
                int index = terms.firstAggregate() + j;
                scalars[index * slices + k] =
                        values[j] / equations.units().scales().scalar(index);
            }
        });
        return State.of(state.density(), state.value(), scalars(State.of(state.density(), state.value(), scalars)));
    }

    private int[] members(int group) {
        List<Layout.Population> populations = equations.layout().populations();
        return IntStream.range(0, populations.size())
                .filter(p -> populations.get(p).group() == group)
                .toArray();
    }

    private void shift(double[] value, int[] members, int k, double constant) {
        for (int p : members) {
            Vectors.addConstant(
                    constant,
                    value,
                    equations.layout().start(p, k),
                    equations.layout().start(p, k + 1));
        }
    }

    private double[] scalars(State state) {
        Layout layout = equations.layout();
        int slices = layout.slices();
        double[] scalars = Arrays.copyOf(state.scalars(), layout.scalars().size() * slices);
        for (int i = 0; i < scalars.length; i++) {
            Layout.Scalar.Kind kind = layout.scalars().get(i / slices).kind();
            scalars[i] = kind == Layout.Scalar.Kind.SOURCE
                            || (kind == Layout.Scalar.Kind.AGGREGATE && Math.abs(scalars[i]) < ZERO)
                    ? 0
                    : kind == Layout.Scalar.Kind.TOLL ? Math.max(0, scalars[i]) : scalars[i];
        }
        Market market = equations.terms().market();
        int first = equations.terms().firstAggregate();
        for (int k = 0; k < slices && !market.order().isEmpty(); k++) {
            double[] values = market.complete(
                    k, new Balances(equations, state, k).aggregates().clone());
            for (int j : market.order()) {
                scalars[(first + j) * slices + k] =
                        values[j] / equations.units().scales().scalar(first + j);
            }
        }
        return scalars;
    }

    /** The mean of r under m on each slice. */
    private double[] meanHjb(State state, int[] members) {
        double[] means = new double[equations.layout().slices()];
        equations.forEachSlice((k, w) -> {
            double mass = 0;
            for (int p : members) {
                equations.evaluate(p, k, state, w, false);
                equations.hjb(p, k, state, cost, w);
                means[k] += Vectors.dot(w.m, w.r);
                mass += Vectors.sum(w.m, 0, w.m.length);
            }
            means[k] /= mass;
        });
        return means;
    }
}
