package org.mfg.discretization;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Solves {@code expression = value} for a variable that stands once in it, by undoing one operation after another. */
record Isolation(String name) {
    Optional<Expression> of(Expression expression, Expression value) {
        if (!(expression instanceof Expression.Chain chain)) {
            return Optional.of(value).filter(unused -> holds(expression));
        }
        List<Expression.Link> links = chain.links();
        Expression rest = value;
        for (int i = links.size() - 1; i >= 0; i--) {
            Expression.Link link = links.get(i);
            Expression left = new Expression.Chain(chain.head(), links.subList(0, i));
            if (holds(link.operand())) {
                return holds(left)
                        ? Optional.empty()
                        : second(link.operation(), left, rest).flatMap(inner -> of(link.operand(), inner));
            }
            Optional<Expression> undone = first(link.operation(), link.operand(), rest);
            if (undone.isEmpty()) {
                return undone;
            }
            rest = undone.get();
        }
        return of(chain.head(), rest);
    }

    private boolean holds(Expression expression) {
        Set<String> names = new HashSet<>();
        expression.collect(names);
        return names.contains(name);
    }

    /** The a for which the operation on a and b has this value. */
    private static Optional<Expression> first(Operation operation, Expression b, Expression value) {
        return Optional.ofNullable(
                switch (operation) {
                    case ADD -> Expression.of(Operation.SUBTRACT, value, b);
                    case SUBTRACT -> Expression.of(Operation.ADD, value, b);
                    case MULTIPLY, WEIGHT -> Expression.of(Operation.DIVIDE, value, b);
                    case DIVIDE -> Expression.of(Operation.MULTIPLY, value, b);
                    case POWER ->
                        Expression.of(Operation.POWER, value, Expression.of(Operation.DIVIDE, Differentiation.ONE, b));
                    case EXP -> Expression.of(Operation.LN, value, b);
                    case LN -> Expression.of(Operation.EXP, value, b);
                    default -> null;
                });
    }

    /** The b. */
    private static Optional<Expression> second(Operation operation, Expression a, Expression value) {
        return switch (operation) {
            case ADD, MULTIPLY, WEIGHT -> first(operation, a, value);
            case SUBTRACT, DIVIDE -> Optional.of(Expression.of(operation, a, value));
            default -> Optional.empty();
        };
    }
}
