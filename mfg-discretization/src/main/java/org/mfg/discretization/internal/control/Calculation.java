package org.mfg.discretization.internal.control;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.mfg.discretization.Formula;

/** A formula that keeps the derivatives and inverses that it has been asked for. */
public final class Calculation {
    private static final Pattern PIECES = Pattern.compile("[<>]|\\b(min|max|abs|sqrt)\\s*\\(");

    private final Formula formula;
    private final Map<String, Calculation> derivatives = new ConcurrentHashMap<>();
    private final Map<String, Optional<Calculation>> inverses = new ConcurrentHashMap<>();

    public Calculation(Formula formula) {
        this.formula = formula;
    }

    boolean uses(String name) {
        return formula.uses(name);
    }

    /** Whether it may have a kink or a jump, which its derivatives do not show. */
    boolean hasPieces() {
        return PIECES.matcher(formula.toString()).find();
    }

    /** Its derivative in a variable. */
    Calculation in(String name) {
        return derivatives.computeIfAbsent(name, unused -> new Calculation(formula.derivative(name)));
    }

    Optional<Calculation> inverse(String name) {
        return inverses.computeIfAbsent(name, unused -> formula.inverse(name).map(Calculation::new));
    }

    /** In a new array. */
    double[] at(Scope scope) {
        return scope.values(formula);
    }
}
