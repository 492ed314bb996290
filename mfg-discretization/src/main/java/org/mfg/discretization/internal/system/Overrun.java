package org.mfg.discretization.internal.system;

import java.util.Optional;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Caveat;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.SliceWork;

/** Finds agents whom no control keeps off a wall, as beyond the natural borrowing limit. The scheme holds them there for free. */
record Overrun(Equations equations) implements Caveat {
    /** Of a population, on one node. */
    private static final double ANYONE = 1e-6;

    @Override
    public Optional<String> of(State solution) {
        return ChoiceScan.first(equations, () -> equations.units().scales().toPure(solution), this::find);
    }

    private Optional<String> find(int p, int k, SliceWork w) {
        Layout given = equations.terms().layout();
        String name = given.populations().get(p).name();
        double least = ANYONE * Vectors.sum(w.m, 0, w.m.length);
        return w.choice()
                .flatMap(choice -> choice.held(given.grid())
                        .filter(held -> w.m[held.node()] > least)
                        .findFirst())
                .map(
                        held -> "at " + given.grid().describe(held.node())
                                + (given.isStationary() ? "" : ", t = " + Numbers.brief(given.time(k)))
                                + ", no " + held.control() + " keeps " + (name.isEmpty() ? "the agents" : name)
                                + " off the wall: a velocity of " + Numbers.digits(held.velocity(), 3)
                                + " is left, which the wall stops for free. If it is a limit that must be kept, such as on debt, move it");
    }
}
