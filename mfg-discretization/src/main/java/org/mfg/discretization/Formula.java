package org.mfg.discretization;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.mfg.core.InvalidInputException;

/**
 * An arithmetic expression with exact derivatives. It is data: it can call nothing but {@code sin cos tan exp ln log
 * sqrt abs tanh min max}. Powers ({@code ^} or {@code **}) associate to the right and bind tighter than a sign.
 * The comparisons {@code < <= > >=} give 1 or 0, and are joined by {@code not}, {@code and} and {@code or}. Immutable.
 */
public final class Formula {
    private final String text;
    private final Expression root;
    private final Map<String, Integer> columns;

    private Formula(String text) {
        FormulaParser parser = new FormulaParser(text);
        this.text = text;
        root = parser.parse();
        columns = parser.variables();
    }

    private Formula(Formula source, Expression root) {
        text = source.text;
        this.root = root;
        Set<String> names = new HashSet<>();
        root.collect(names);
        columns = new LinkedHashMap<>(source.columns);
        columns.keySet().retainAll(names);
    }

    /**
     * Reads a formula.
     *
     * @throws InvalidInputException pointing at the column of the fault
     */
    public static Formula parse(String text) {
        return new Formula(text);
    }

    /** The formula that is this number. */
    public static Formula of(double value) {
        if (!Double.isFinite(value)) {
            throw new InvalidInputException("", "must be finite, but is " + value);
        }
        return new Formula(Double.toString(value));
    }

    /** Whether it mentions this variable. */
    public boolean uses(String variable) {
        return columns.containsKey(variable);
    }

    /** The variables that it mentions. */
    public Set<String> variables() {
        return Collections.unmodifiableSet(columns.keySet());
    }

    /** Its derivative in a variable, as a formula with the same text. */
    public Formula derivative(String variable) {
        return new Formula(this, new Differentiation(variable).of(root));
    }

    /**
     * The formula that gives a variable from this one's value, which it reads under that variable's name. Empty if there is none in closed
     * form. Of a power's roots it gives at most the positive one.
     */
    public Optional<Formula> inverse(String variable) {
        return new Isolation(variable)
                .of(root, new Expression.Variable(variable))
                .map(other -> new Formula(this, other));
    }

    /** Its value, which must be finite, when it mentions nothing but these constants. */
    public double value(Map<String, Double> constants) {
        double value = values(constants, Map.of(), 1)[0];
        if (!Double.isFinite(value)) {
            throw new InvalidInputException("", "is not finite");
        }
        return value;
    }

    /** Its values, in a new array, where each variable is a constant or an array of {@code length} numbers. */
    public double[] values(Map<String, Double> constants, Map<String, double[]> arrays, int length) {
        Map<String, double[]> scope = scope(constants, arrays);
        return length == 0 ? new double[0] : spread(root.evaluate(scope, "").value(), length);
    }

    /** Its derivative in the variable {@code name}, at the points of {@link #values}. */
    public double[] derivatives(String name, Map<String, Double> constants, Map<String, double[]> arrays, int length) {
        double[] slope = root.evaluate(scope(constants, arrays), name).slope();
        return slope == null ? new double[length] : spread(slope, length);
    }

    private Map<String, double[]> scope(Map<String, Double> constants, Map<String, double[]> arrays) {
        Map<String, double[]> scope = new HashMap<>();
        columns.forEach((name, column) -> {
            Double constant = constants.get(name);
            double[] values = constant == null ? arrays.get(name) : new double[] {constant};
            if (values == null) {
                Set<String> known = new TreeSet<>(arrays.keySet());
                known.addAll(constants.keySet());
                known.addAll(FormulaParser.CONSTANTS.keySet());
                throw FormulaParser.error(text, column, "unknown name '" + name + "'", "known here: " + known);
            }
            scope.put(name, values);
        });
        return scope;
    }

    /** An operation's result is a new array already, and a variable's is the caller's. */
    private double[] spread(double[] values, int length) {
        if (values.length == length) {
            return root.isFresh() ? values : values.clone();
        }
        double[] all = new double[length];
        Arrays.fill(all, values[0]);
        return all;
    }

    /** The text that it was read from. */
    @Override
    public String toString() {
        return text;
    }
}
