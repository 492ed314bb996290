package org.mfg.discretization.internal.formula;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A formula that has been read, or one derived from it. It keeps those that it has been asked for. */
public final class Calculation {
    private final String text;
    private final Expression root;

    /** Where each variable first stands in the text. */
    private final Map<String, Integer> columns;

    private final Map<String, Calculation> derivatives = new ConcurrentHashMap<>();
    private final Map<String, Optional<Calculation>> inverses = new ConcurrentHashMap<>();

    private Calculation(String text, Expression root, Map<String, Integer> columns) {
        this.text = text;
        this.root = root;
        this.columns = columns;
    }

    public static Calculation parse(String text) {
        FormulaParser parser = new FormulaParser(text);
        return new Calculation(text, parser.parse(), parser.variables());
    }

    private Calculation derived(Expression other) {
        Set<String> names = new HashSet<>();
        other.collect(names);
        Map<String, Integer> left = new LinkedHashMap<>(columns);
        left.keySet().retainAll(names);
        return new Calculation(text, other, left);
    }

    public boolean uses(String name) {
        return columns.containsKey(name);
    }

    public Set<String> variables() {
        return Collections.unmodifiableSet(columns.keySet());
    }

    /** Its derivative in a variable. */
    public Calculation in(String name) {
        return derivatives.computeIfAbsent(name, unused -> derived(new Differentiation(name).of(root)));
    }

    /**
     * What gives a variable from this formula's value, which it reads under that variable's name. Empty if it has no closed form. Of a
     * power's roots it gives at most the positive one.
     */
    public Optional<Calculation> inverse(String name) {
        return inverses.computeIfAbsent(
                name,
                unused -> new Isolation(name)
                        .of(root, new Expression.Variable(name))
                        .map(this::derived));
    }

    /** In a new array. */
    public double[] at(Scope scope) {
        Map<String, double[]> read = read(scope);
        return scope.size() == 0
                ? new double[0]
                : spread(root.evaluate(read, "").value(), scope.size());
    }

    /** The values of {@link #in}, by the chain rule. */
    public double[] slopeAt(String name, Scope scope) {
        double[] slope = root.evaluate(read(scope), name).slope();
        return slope == null ? new double[scope.size()] : spread(slope, scope.size());
    }

    private Map<String, double[]> read(Scope scope) {
        Map<String, double[]> read = new HashMap<>();
        columns.forEach((name, column) -> {
            double[] values = scope.find(name);
            if (values == null) {
                Set<String> known = scope.names();
                known.addAll(FormulaParser.CONSTANTS.keySet());
                throw FormulaParser.error(text, column, "unknown name '" + name + "'", "known here: " + known);
            }
            read.put(name, values);
        });
        return read;
    }

    /** An operation's result is a new array already, and a variable's is the caller's. */
    private double[] spread(double[] values, int length) {
        if (values.length == length) {
            return root instanceof Expression.Chain chain && !chain.links().isEmpty() ? values : values.clone();
        }
        double[] all = new double[length];
        Arrays.fill(all, values[0]);
        return all;
    }

    @Override
    public String toString() {
        return text;
    }
}
