package org.mfg.discretization;

import java.util.Map;
import java.util.Set;
import org.mfg.core.InvalidInputException;
import org.mfg.discretization.internal.formula.Calculation;
import org.mfg.discretization.internal.formula.Scope;

/**
 * An arithmetic expression with exact derivatives. It is data: it can call nothing but {@code sin cos tan exp ln log
 * sqrt abs tanh min max}. Powers ({@code ^} or {@code **}) associate to the right and bind tighter than a sign.
 * The comparisons {@code < <= > >=} give 1 or 0, and are joined by {@code not}, {@code and} and {@code or}. Immutable.
 */
public final class Formula {
    private final Calculation calculation;

    private Formula(String text) {
        calculation = Calculation.parse(text);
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
        return calculation.uses(variable);
    }

    /** The variables that it mentions. */
    public Set<String> variables() {
        return calculation.variables();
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
        return calculation.at(new Scope(constants, arrays, length));
    }

    /** Its derivative in the variable {@code name}, at the points of {@link #values}. */
    public double[] derivatives(String name, Map<String, Double> constants, Map<String, double[]> arrays, int length) {
        return calculation.slopeAt(name, new Scope(constants, arrays, length));
    }

    /** The text that it was read from. */
    @Override
    public String toString() {
        return calculation.toString();
    }
}
