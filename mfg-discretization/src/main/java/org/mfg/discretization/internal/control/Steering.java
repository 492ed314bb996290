package org.mfg.discretization.internal.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.discretization.internal.terms.GridFormula;
import org.mfg.discretization.internal.terms.Setting;

/** A {@link ControlHamiltonian} on a grid. */
public final class Steering implements GeneralHamiltonian.Discrete {
    private final Setting setting;
    private final Map<String, double[]> coordinates;
    private final List<Lever> levers;
    private final Calculation cost;
    private final List<String> inputs;

    Steering(Setting setting, List<Lever> levers, Calculation cost, List<String> inputs) {
        this.setting = setting;
        this.levers = levers;
        this.cost = cost;
        this.inputs = inputs;
        coordinates = GridFormula.coordinates(setting.layout().grid());
    }

    List<Lever> levers() {
        return levers;
    }

    public Calculation cost() {
        return cost;
    }

    /** The fields that it reads. */
    public List<String> inputs() {
        return inputs;
    }

    Set<String> crowd() {
        return setting.crowd().keySet();
    }

    public List<String> controls() {
        return levers.stream().filter(Lever::isControlled).map(Lever::control).toList();
    }

    Scope scope(int slice, Function<String, double[]> fields) {
        Map<String, double[]> arrays = new HashMap<>(coordinates);
        crowd().forEach(name -> arrays.put(name, fields.apply(name)));
        return new Scope(
                setting.constants(slice), arrays, setting.layout().grid().size());
    }

    /** Each lever's rest, and the scope with every control there. */
    record Resting(List<Lever.Rest> rests, Scope scope) {}

    Resting resting(Scope scope) {
        List<Lever.Rest> rests = new ArrayList<>();
        Scope all = scope;
        for (Lever lever : levers) {
            Lever.Rest rest = lever.rest(scope);
            rests.add(rest);
            all = lever.isControlled() ? all.with(lever.control(), rest.value()) : all;
        }
        return new Resting(rests, all);
    }

    /** The running cost with every control at rest. */
    public double[] costOfRest(int slice, Map<String, double[]> crowd) {
        return cost.at(
                resting(scope(slice, name -> requireNonNull(crowd.get(name)))).scope());
    }

    /**
     * A formula with the controls moved from rest by these {@code speeds} along the axes, but only half way to a bound. One that rests on a
     * bound moves inward, and unless {@code all} are asked for, no other does.
     */
    public double[] nearRest(
            Calculation formula, int slice, Map<String, double[]> crowd, double[] speeds, boolean all) {
        Resting still = resting(scope(slice, name -> requireNonNull(crowd.get(name))));
        Scope moved = still.scope();
        for (int a = 0; a < levers.size(); a++) {
            if (levers.get(a).isControlled()) {
                moved = moved.with(levers.get(a).control(), still.rests().get(a).near(speeds[a], all));
            }
        }
        return formula.at(moved);
    }

    public Choice choose(GeneralHamiltonian.Slice at) {
        return new Choice(this, resting(scope(at.index(), at::field)), at);
    }

    @Override
    public void evaluate(GeneralHamiltonian.Slice at, GeneralHamiltonian.Values out) {
        choose(at).fill(out);
    }
}
