package org.mfg.discretization.internal.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.terms.GridFormula;
import org.mfg.discretization.internal.terms.Setting;

/** A game's aggregates, checked, with the formulas among them that need no integral. */
public final class Market {
    private final List<AggregateRule> rules;
    private final Setting setting;

    /** The aggregates that are formulas, each after those that it uses. */
    private final List<Integer> order = new ArrayList<>();

    Market(List<AggregateRule> rules, Setting setting) {
        this.rules = rules;
        this.setting = setting;
        IntStream.range(0, rules.size()).forEach(j -> visit(j, new ArrayList<>()));
        for (AggregateRule rule : rules) {
            if (rule.kind() != AggregateRule.Kind.INTEGRAL) {
                InvalidInputException.under(
                        rule.key(), () -> rule.formula().values(constants(0, new double[rules.size()]), Map.of(), 1));
            }
            if (rule.kind() == AggregateRule.Kind.ZERO
                    && rules.stream().noneMatch(other -> rule.formula().uses(other.name()))) {
                throw new InvalidInputException(rule.key(), "uses no aggregate, so no price can clear this market");
            }
        }
    }

    private void visit(int j, List<String> path) {
        AggregateRule rule = rules.get(j);
        if (rule.kind() != AggregateRule.Kind.FORMULA || order.contains(j)) {
            return;
        }
        path.add(rule.name());
        if (path.indexOf(rule.name()) < path.size() - 1) {
            throw new InvalidInputException(
                    rule.key(),
                    "these aggregates define each other in a circle: "
                            + String.join(" -> ", path.subList(path.indexOf(rule.name()), path.size()))
                            + ". To solve for one of them, state its equation with zero");
        }
        IntStream.range(0, rules.size())
                .filter(other -> rule.formula().uses(rules.get(other).name()))
                .forEach(other -> visit(other, new ArrayList<>(path)));
        order.add(j);
    }

    /** A price that nothing reads cannot move its market. */
    void requireEffect(Set<String> readByAgents) {
        for (AggregateRule price : rules) {
            if (price.kind() == AggregateRule.Kind.ZERO
                    && !readByAgents.contains(price.name())
                    && rules.stream().noneMatch(rule -> rule.formula().uses(price.name()))) {
                throw new InvalidInputException(
                        price.key(), "no price clears this market, since no formula uses " + price.name());
            }
        }
    }

    /** The integrals on which no agent's choice depends, not even through a formula. */
    List<Integer> unfelt(Set<String> readByAgents) {
        Set<String> felt = new HashSet<>(readByAgents);
        for (int at = order.size() - 1; at >= 0; at--) {
            AggregateRule rule = rules.get(order.get(at));
            if (felt.contains(rule.name())) {
                felt.addAll(rule.formula().variables());
            }
        }
        return IntStream.range(0, rules.size())
                .filter(j -> rules.get(j).kind() == AggregateRule.Kind.INTEGRAL
                        && !felt.contains(rules.get(j).name()))
                .boxed()
                .toList();
    }

    /** Whether every other aggregate's formula changes with this one at a rate that no aggregate affects. */
    public boolean isLinearIn(int j) {
        return rules.stream()
                .map(rule -> rule.formula().derivative(rules.get(j).name()))
                .noneMatch(rate -> rules.stream().map(AggregateRule::name).anyMatch(rate::uses));
    }

    public List<Integer> order() {
        return order;
    }

    public List<AggregateRule> rules() {
        return rules;
    }

    private Map<String, Double> constants(int slice, double[] values) {
        Map<String, Double> constants = setting.constants(slice);
        for (int j = 0; j < values.length; j++) {
            constants.put(rules.get(j).name(), values[j]);
        }
        return constants;
    }

    /** Of the formula of an aggregate that is no integral, where the aggregates have these values. */
    public double value(int index, int slice, double[] values) {
        return rules.get(index).formula().values(constants(slice, values), Map.of(), 1)[0];
    }

    public double derivative(int index, int other, int slice, double[] values) {
        return rules.get(index)
                .formula()
                .derivatives(rules.get(other).name(), constants(slice, values), Map.of(), 1)[0];
    }

    /** Sets the aggregates that are formulas from the others, in place. */
    public double[] complete(int slice, double[] values) {
        order.forEach(j -> values[j] = value(j, slice, values));
        return values;
    }

    /** Where a solve starts. An integral without a guess takes its value under {@code densities}, where it has one. */
    double[] guesses(List<double[]> densities, List<Map<String, Double>> parameters) {
        double[] values =
                rules.stream().mapToDouble(rule -> rule.guess().orElse(0)).toArray();
        Grid grid = setting.layout().grid();
        for (int j = 0; j < values.length; j++) {
            AggregateRule rule = rules.get(j);
            for (int p = 0;
                    p < densities.size()
                            && rule.kind() == AggregateRule.Kind.INTEGRAL
                            && rule.guess().isEmpty();
                    p++) {
                Map<String, Double> known = constants(0, complete(0, values.clone()));
                known.putAll(parameters.get(p));
                Map<String, double[]> arrays = GridFormula.coordinates(grid);
                arrays.put(Setting.OWN, densities.get(p));
                if (rule.formula().variables().stream()
                        .allMatch(name -> known.containsKey(name) || arrays.containsKey(name))) {
                    double part = Vectors.dot(rule.formula().values(known, arrays, grid.size()), densities.get(p))
                            * grid.cellVolume();
                    values[j] += Double.isFinite(part) ? part : 0;
                }
            }
        }
        complete(0, values);
        for (int j : order) {
            if (!Double.isFinite(values[j])) {
                throw new InvalidInputException(
                        rules.get(j).key(),
                        "is not finite (" + values[j]
                                + ") where the solve would start; give a guess to the aggregates that it uses");
            }
        }
        return values;
    }
}
