package org.mfg.experiments.internal.refine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Observables;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/** An implicit step carries some people any distance, and so can fill a door before anyone could have walked there. */
final class Rush {
    private static final double FULL = 0.999;

    /** Of the densest place. */
    private static final double EMPTY = 1e-3;

    private Rush() {}

    /** The names of the doors that are empty at the start, and full in the first step. None if people enter in that step, which they may do at the door. */
    static List<String> doors(DiscreteMfgSystem system, Map<String, NdArray> fields) {
        return system.capability(Observables.class).stream()
                .flatMap(observables -> observables.doors().stream()
                        .filter(door -> door.capacity().length > 0
                                && requireNonNull(fields.get("flow_" + door.name()))
                                                .values()[0]
                                        > FULL * door.capacity()[0]
                                && startsEmpty(system, door)
                                && observables.at(State.uniform(system.layout()))
                                                .arrivals()[0]
                                        == 0))
                .map(Observables.Door::name)
                .toList();
    }

    private static boolean startsEmpty(DiscreteMfgSystem system, Observables.Door door) {
        Grid grid = system.layout().grid();
        double[] initial = system.initialDensity();
        double few = EMPTY * Vectors.maxAbs(initial);
        return !system.layout().isStationary()
                && IntStream.of(door.faces())
                        .flatMap(face -> IntStream.iterate(
                                face / (2 * grid.dimension()), i -> i < initial.length, i -> i + grid.size()))
                        .allMatch(i -> initial[i] <= few);
    }
}
