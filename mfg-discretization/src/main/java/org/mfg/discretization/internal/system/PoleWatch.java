package org.mfg.discretization.internal.system;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.mfg.core.State;
import org.mfg.core.internal.Poles;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.SliceWork;
import org.mfg.discretization.internal.model.Agents;
import org.mfg.discretization.internal.terms.CrowdPath;
import org.mfg.discretization.internal.terms.Term;

/** Follows each coupling that may have a pole from one state to another. */
record PoleWatch(Equations equations) implements Poles {
    static Optional<Poles> of(Equations equations) {
        return equations.terms().agents().stream()
                        .allMatch(agents -> watched(agents).isEmpty())
                ? Optional.empty()
                : Optional.of(new PoleWatch(equations));
    }

    private static List<Term> watched(Agents agents) {
        return agents.couplings().stream().filter(Term::mayHavePole).toList();
    }

    @Override
    public boolean lieBetween(State from, State to) {
        AtomicBoolean found = new AtomicBoolean();
        equations.forEachSlice((k, w) -> {
            for (int p = 0; p < equations.agents().size(); p++) {
                for (Term term : watched(equations.terms().agents().get(p))) {
                    if (!found.get()
                            && new CrowdPath(term, k, crowd(p, k, from, w), crowd(p, k, to, w), w.m.length).hasPole()) {
                        found.set(true);
                    }
                }
            }
        });
        return found.get();
    }

    private Map<String, double[]> crowd(int p, int k, State state, SliceWork w) {
        equations.load(p, k, state, w);
        Map<String, double[]> copy = new HashMap<>(w.crowd);
        copy.replaceAll((name, field) -> field.clone());
        return copy;
    }
}
