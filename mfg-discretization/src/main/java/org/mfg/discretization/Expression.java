package org.mfg.discretization;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tree of a formula. It evaluates whole arrays, and carries one derivative along by the chain rule. */
sealed interface Expression {
    /** Values and derivatives; an array of one number stands for a constant, and no slope for zero. */
    record Dual(double[] value, double @Nullable [] slope) {}

    /** Evaluates with these variables, differentiating in the one called {@code varied}. */
    Dual evaluate(Map<String, double[]> scope, String varied);

    /** Adds the variables that it mentions. */
    default void collect(Set<String> names) {
        if (this instanceof Variable variable) {
            names.add(variable.name());
        } else if (this instanceof Chain chain) {
            chain.head().collect(names);
            chain.links().forEach(link -> link.operand().collect(names));
        }
    }

    /** Whether it evaluates to an array of its own, which the caller may overwrite. */
    default boolean isFresh() {
        return this instanceof Chain chain && !chain.links().isEmpty();
    }

    static Expression of(Operation operation, Expression left, Expression right) {
        return new Chain(left, List.of(new Link(operation, right)));
    }

    record Constant(double value) implements Expression {
        @Override
        public Dual evaluate(Map<String, double[]> scope, String varied) {
            return new Dual(new double[] {value}, null);
        }
    }

    record Variable(String name) implements Expression {
        @Override
        public Dual evaluate(Map<String, double[]> scope, String varied) {
            return new Dual(requireNonNull(scope.get(name)), name.equals(varied) ? new double[] {1} : null);
        }
    }

    record Link(Operation operation, Expression operand) {}

    /** Operations applied from left to right. A list, so that a long sum needs no deep recursion. */
    record Chain(Expression head, List<Link> links) implements Expression {
        @Override
        public Dual evaluate(Map<String, double[]> scope, String varied) {
            Dual result = head.evaluate(scope, varied);
            boolean fresh = head.isFresh();
            for (Link link : links) {
                Dual operand = link.operand().evaluate(scope, varied);
                double[] spare = (fresh && result.value().length > 1)
                        ? result.value()
                        : link.operand().isFresh() ? operand.value() : null;
                result = apply(link.operation(), result, operand, spare);
                fresh = true;
            }
            return result;
        }

        private static Dual apply(Operation operation, Dual left, Dual right, double @Nullable [] spare) {
            double[] a = left.value();
            double[] b = right.value();
            double[] da = left.slope();
            double[] db = right.slope();
            if (da == null && db == null) {
                return new Dual(operation.values(a, b, spare), null);
            }
            // The slopes still need both operands.
            double[] value = operation.values(a, b, null);
            double[] slope = new double[value.length];
            for (int i = 0; i < value.length; i++) {
                // A zero slope stays zero even where the partial derivative is infinite, as in sqrt(max(m - 1, 0)).
                if (da != null && at(da, i) != 0) {
                    slope[i] += at(da, i) * operation.first(at(a, i), at(b, i), value[i]);
                }
                if (db != null && at(db, i) != 0) {
                    slope[i] += at(db, i) * operation.second(at(a, i), at(b, i), value[i]);
                }
            }
            return new Dual(value, slope);
        }

        private static double at(double[] values, int i) {
            return values[values.length == 1 ? 0 : i];
        }
    }
}
