package org.mfg.discretization.internal.system;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.State;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.SliceWork;

/** Looks for a fault in the best controls of a state. */
final class ChoiceScan {
    private ChoiceScan() {}

    /** Of one population's slice, which has been evaluated into {@code w}. */
    @FunctionalInterface
    interface Check {
        Optional<String> fault(int population, int slice, SliceWork w);
    }

    /** The earliest one. The state, in pure numbers, is asked for only if some population has controls. */
    static Optional<String> first(Equations equations, Supplier<State> state, Check check) {
        int[] steered = IntStream.range(0, equations.agents().size())
                .filter(p -> equations.terms().agents().get(p).hamiltonian() instanceof Steering)
                .toArray();
        if (steered.length == 0) {
            return Optional.empty();
        }
        State at = state.get();
        String[] found = new String[equations.layout().slices()];
        equations.forEachSlice((k, w) -> {
            for (int i = 0; i < steered.length && found[k] == null; i++) {
                equations.evaluate(steered[i], k, at, w, false);
                check.fault(steered[i], k, w).ifPresent(text -> found[k] = text);
            }
        });
        return Stream.of(found).filter(Objects::nonNull).findFirst();
    }
}
