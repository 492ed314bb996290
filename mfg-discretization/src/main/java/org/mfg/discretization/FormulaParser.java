package org.mfg.discretization;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mfg.core.InvalidInputException;

/** Recursive descent from the text of a {@link Formula} to its {@link Expression}. */
final class FormulaParser {
    static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "e", Math.E);

    private static final int MOST_CHARACTERS = 20_000;
    private static final int MOST_NESTING = 200;
    private static final int EXCERPT = 40;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");

    private static final Pattern AND = Pattern.compile("and\\b");
    private static final Pattern OR = Pattern.compile("or\\b");

    /** Only before an operand, so that a parameter may still have this name. */
    private static final Pattern NOT = Pattern.compile("not\\b(?=\\s*+[\\w(.])");

    private final String text;
    private final Map<String, Integer> variables = new LinkedHashMap<>();
    private int at;
    private int nesting;

    FormulaParser(String text) {
        this.text = text.replace('\u2212', '-');
    }

    /** The variables met, each with its first position. */
    Map<String, Integer> variables() {
        return variables;
    }

    Expression parse() {
        if (text.length() > MOST_CHARACTERS) {
            throw new InvalidInputException(
                    "", "the formula has " + text.length() + " characters; the limit is " + MOST_CHARACTERS);
        }
        Expression whole = either();
        if (at < text.length()) {
            boolean operand = Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '(';
            throw error(
                    text,
                    at,
                    "unexpected '" + text.charAt(at) + "'",
                    operand
                            ? "a product needs its *"
                            : "=!&|".indexOf(text.charAt(at)) < 0 ? "" : "conditions use < <= > >=, and, or, not");
        }
        return whole;
    }

    /** As the larger and the smaller of two numbers, "or" and "and" also serve levels that are positive inside. */
    private Expression either() {
        return joined(this::both, OR, Operation.MAX);
    }

    private Expression both() {
        return joined(this::negated, AND, Operation.MIN);
    }

    private Expression joined(Supplier<Expression> operand, Pattern word, Operation operation) {
        Expression head = operand.get();
        List<Expression.Link> links = new ArrayList<>();
        while (take(word)) {
            links.add(new Expression.Link(operation, operand.get()));
        }
        return links.isEmpty() ? head : new Expression.Chain(head, links);
    }

    private Expression negated() {
        List<Expression.Link> links = new ArrayList<>();
        while (take(NOT)) {
            links.add(new Expression.Link(Operation.AT_MOST, new Expression.Constant(0)));
        }
        Expression head = compared();
        return links.isEmpty() ? head : new Expression.Chain(head, links);
    }

    /** {@code a < b < c} says both. */
    private Expression compared() {
        Expression first = sum();
        Expression left = first;
        List<Expression.Link> tests = new ArrayList<>();
        for (Operation test = comparison(); test != null; test = comparison()) {
            Expression right = sum();
            tests.add(new Expression.Link(Operation.MIN, Expression.of(test, left, right)));
            left = right;
        }
        return tests.isEmpty() ? first : new Expression.Chain(new Expression.Constant(1), tests);
    }

    private @Nullable Operation comparison() {
        if (take("<=") || take("\u2264")) {
            return Operation.AT_MOST;
        }
        if (take(">=") || take("\u2265")) {
            return Operation.AT_LEAST;
        }
        return take("<") ? Operation.BELOW : take(">") ? Operation.ABOVE : null;
    }

    private Expression sum() {
        return chain(this::product, "+", Operation.ADD, "-", Operation.SUBTRACT);
    }

    private Expression product() {
        return chain(this::signed, "*", Operation.MULTIPLY, "/", Operation.DIVIDE);
    }

    private Expression chain(
            Supplier<Expression> operand, String one, Operation first, String other, Operation second) {
        Expression head = operand.get();
        List<Expression.Link> links = new ArrayList<>();
        while (true) {
            if (take(one)) {
                links.add(new Expression.Link(first, operand.get()));
            } else if (take(other)) {
                links.add(new Expression.Link(second, operand.get()));
            } else {
                return links.isEmpty() ? head : new Expression.Chain(head, links);
            }
        }
    }

    private Expression signed() {
        if (++nesting > MOST_NESTING) {
            throw error(text, at, "the formula is nested too deeply", "the limit is " + MOST_NESTING + " levels");
        }
        Expression result;
        if (take("-")) {
            result = Expression.of(Operation.MULTIPLY, signed(), new Expression.Constant(-1));
        } else if (take("+")) {
            result = signed();
        } else {
            Expression base = atom();
            result = take("^") || take("**") ? Expression.of(Operation.POWER, base, signed()) : base;
        }
        nesting--;
        return result;
    }

    private Expression atom() {
        if (take("(")) {
            return closed(either());
        }
        int start = at;
        if (take(NUMBER)) {
            return new Expression.Constant(Double.parseDouble(text.substring(start, at)));
        }
        if (!take(NAME)) {
            throw error(text, at, "expected a number, a name or '('", at == text.length() ? "the formula ends" : "");
        }
        String name = text.substring(start, at);
        Operation function = Operation.function(name);
        if (take("(")) {
            if (function == null) {
                throw error(text, start, "unknown function '" + name + "'", "known: " + Operation.FUNCTIONS);
            }
            return closed(call(function));
        }
        if (function != null) {
            throw error(text, at, "expected '(' after " + name, "");
        }
        Double constant = CONSTANTS.get(name);
        if (constant != null) {
            return new Expression.Constant(constant);
        }
        variables.putIfAbsent(name, start);
        return new Expression.Variable(name);
    }

    private Expression call(Operation function) {
        Expression first = either();
        if (function != Operation.MIN && function != Operation.MAX) {
            return Expression.of(function, first, new Expression.Constant(0));
        }
        if (!take(",")) {
            throw error(text, at, "expected ','", "min and max take two arguments");
        }
        return Expression.of(function, first, either());
    }

    private Expression closed(Expression inside) {
        if (!take(")")) {
            throw error(text, at, "expected ')'", "");
        }
        return inside;
    }

    private boolean take(String symbol) {
        while (at < text.length() && (Character.isWhitespace(text.charAt(at)) || text.charAt(at) == '\u00a0')) {
            at++;
        }
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    private boolean take(Pattern pattern) {
        take("");
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        boolean found = matcher.lookingAt();
        at = found ? matcher.end() : at;
        return found;
    }

    /** The fault, then the text around it with a caret under the place. */
    static InvalidInputException error(String text, int position, String fault, String hint) {
        int from = Math.max(0, position - EXCERPT);
        String excerpt = text.substring(from, Math.min(text.length(), position + EXCERPT));
        return new InvalidInputException(
                "",
                fault + " at column " + (position + 1) + (hint.isEmpty() ? "" : "; " + hint) + "\n    "
                        + excerpt.replaceAll("\\p{Cntrl}", " ") + "\n    " + " ".repeat(position - from) + "^");
    }
}
