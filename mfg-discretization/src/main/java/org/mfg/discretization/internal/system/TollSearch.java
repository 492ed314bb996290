package org.mfg.discretization.internal.system;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Queues;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Balances;
import org.mfg.discretization.internal.equations.Equations;

/** Finds each toll from its own equation, with the densities and the values held. */
record TollSearch(Equations equations) implements Queues {
    private static final int MOST_TRIALS = 50;

    @Override
    public State filled(State state, double tolerance) {
        Layout layout = equations.layout();
        double[] scalars = state.scalars().clone();
        State trial = State.of(state.density(), state.value(), scalars);
        double highest = Vectors.maxAbs(state.value());
        equations.forEachSlice((k, w) -> {
            double shut = 1 + 2 * (highest + exitValue(k));
            for (int z = 0; z < layout.scalars().size(); z++) {
                if (layout.scalars().get(z).kind() == Layout.Scalar.Kind.TOLL) {
                    int index = z;
                    int at = z * layout.slices() + k;
                    double given = scalars[at];
                    DoubleUnaryOperator spare = toll -> {
                        scalars[at] = toll;
                        return Balances.of(equations, trial, k, w).spare(index);
                    };
                    scalars[at] = zero(spare, given, shut, tolerance).orElse(given);
                }
            }
        });
        return trial;
    }

    /** The largest in size. */
    private double exitValue(int k) {
        return IntStream.range(0, equations.agents().size())
                .boxed()
                .flatMap(p -> equations.terrain(p, k).gates().stream())
                .mapToDouble(gate -> Math.abs(gate.value()))
                .max()
                .orElse(0);
    }

    /** The spare capacity rises with the toll, and is level once the door is shut. So secants run through two tolls that are too low. */
    private static OptionalDouble zero(DoubleUnaryOperator spare, double guess, double shut, double tolerance) {
        double low = 0;
        double atLow = spare.applyAsDouble(low);
        if (!(atLow < 0 && spare.applyAsDouble(shut) > 0)) {
            return OptionalDouble.empty();
        }
        double high = shut;
        double next = guess;
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            double toll = low < next && next < high ? next : (low + high) / 2;
            double value = spare.applyAsDouble(toll);
            if (Math.abs(value) <= tolerance) {
                return OptionalDouble.of(toll);
            }
            if (value < 0) {
                next = toll - value * (toll - low) / (value - atLow);
                low = toll;
                atLow = value;
            } else {
                high = toll;
            }
        }
        return OptionalDouble.empty();
    }
}
