package org.mfg.discretization;

/** The derivative of an {@link Expression} as another one, which can be differentiated again. */
record Differentiation(String name) {
    static final Expression ZERO = new Expression.Constant(0);
    static final Expression ONE = new Expression.Constant(1);

    Expression of(Expression expression) {
        if (!(expression instanceof Expression.Chain chain)) {
            return expression instanceof Expression.Variable variable
                            && variable.name().equals(name)
                    ? ONE
                    : ZERO;
        }
        Expression slope = of(chain.head());
        for (int i = 0; i < chain.links().size(); i++) {
            Expression.Link link = chain.links().get(i);
            Expression left = i == 0
                    ? chain.head()
                    : new Expression.Chain(chain.head(), chain.links().subList(0, i));
            slope = rule(link.operation(), left, slope, link.operand(), of(link.operand()));
        }
        return slope;
    }

    private static Expression rule(Operation operation, Expression a, Expression da, Expression b, Expression db) {
        Expression value = Expression.of(operation, a, b);
        return switch (operation) {
            case ADD -> plus(da, db);
            case SUBTRACT -> plus(da, negative(db));
            case MULTIPLY, WEIGHT -> plus(times(da, b), times(db, a));
            case DIVIDE -> plus(times(da, power(b, -1)), times(negative(db), times(a, power(b, -2))));
            case POWER ->
                plus(
                        times(da, times(b, Expression.of(Operation.POWER, a, plus(b, number(-1))))),
                        times(db, times(value, call(Operation.LN, a))));
            case MIN ->
                plus(
                        times(Expression.of(Operation.AT_MOST, a, b), da),
                        times(Expression.of(Operation.ABOVE, a, b), db));
            case MAX ->
                plus(
                        times(Expression.of(Operation.AT_LEAST, a, b), da),
                        times(Expression.of(Operation.BELOW, a, b), db));
            case SIN -> times(da, call(Operation.COS, a));
            case COS -> times(negative(da), call(Operation.SIN, a));
            case TAN -> times(da, plus(ONE, power(value, 2)));
            case EXP -> times(da, value);
            case LN -> times(da, power(a, -1));
            case SQRT -> times(da, Expression.of(Operation.DIVIDE, number(0.5), value));
            case ABS -> times(da, plus(call(Operation.ABOVE, a), negative(call(Operation.BELOW, a))));
            case TANH -> times(da, plus(ONE, negative(power(value, 2))));
            case BELOW, AT_MOST, ABOVE, AT_LEAST -> ZERO;
        };
    }

    private static Expression number(double value) {
        return new Expression.Constant(value + 0.0);
    }

    private static Expression call(Operation function, Expression a) {
        return Expression.of(function, a, ZERO);
    }

    private static Expression power(Expression a, int exponent) {
        return Expression.of(Operation.POWER, a, number(exponent));
    }

    private static Expression negative(Expression a) {
        return times(a, number(-1));
    }

    private static Expression plus(Expression a, Expression b) {
        if (a instanceof Expression.Constant x && b instanceof Expression.Constant y) {
            return number(x.value() + y.value());
        }
        return a.equals(ZERO) ? b : b.equals(ZERO) ? a : Expression.of(Operation.ADD, a, b);
    }

    private static Expression times(Expression a, Expression b) {
        if (a.equals(ZERO) || b.equals(ZERO)) {
            return ZERO;
        }
        Multiple left = Multiple.of(a);
        Multiple right = Multiple.of(b);
        Expression rest = left.rest().equals(ONE)
                ? right.rest()
                : right.rest().equals(ONE) ? left.rest() : Expression.of(Operation.WEIGHT, left.rest(), right.rest());
        double factor = left.factor() * right.factor();
        return rest.equals(ONE)
                ? number(factor)
                : factor == 1 ? rest : Expression.of(Operation.WEIGHT, rest, number(factor));
    }

    /** An expression as a number times the rest, so that repeated derivatives gather their numbers in one. */
    private record Multiple(double factor, Expression rest) {
        static Multiple of(Expression expression) {
            if (expression instanceof Expression.Constant constant) {
                return new Multiple(constant.value(), ONE);
            }
            if (expression instanceof Expression.Chain chain
                    && chain.links().size() == 1
                    && chain.links().get(0).operation() == Operation.WEIGHT
                    && chain.links().get(0).operand() instanceof Expression.Constant constant) {
                return new Multiple(constant.value(), chain.head());
            }
            return new Multiple(1, expression);
        }
    }
}
