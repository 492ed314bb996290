package org.mfg.discretization.internal.formula;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mfg.discretization.Formula;

/** A formula that keeps the derivatives and inverses that it has been asked for. */
public final class Calculation {
    private final Formula formula;
    private final Map<String, Calculation> derivatives = new ConcurrentHashMap<>();
    private final Map<String, Optional<Calculation>> inverses = new ConcurrentHashMap<>();

    public Calculation(Formula formula) {
        this.formula = formula;
    }

    public boolean uses(String name) {
        return formula.uses(name);
    }

    /** Its derivative in a variable. */
    public Calculation in(String name) {
        return derivatives.computeIfAbsent(name, unused -> new Calculation(formula.derivative(name)));
    }

    public Optional<Calculation> inverse(String name) {
        return inverses.computeIfAbsent(name, unused -> formula.inverse(name).map(Calculation::new));
    }

    /** In a new array. */
    public double[] at(Scope scope) {
        return scope.values(formula);
    }
}
