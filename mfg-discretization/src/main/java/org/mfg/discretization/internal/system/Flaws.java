package org.mfg.discretization.internal.system;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Balances;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.model.AggregateRule;
import org.mfg.discretization.internal.model.Terms;

/** What a model has to say against the state at which a solve ended. */
record Flaws(Equations equations) {
    private static final double CLEARED = 1e-6;

    /** In typical masses. */
    private static final double FULL = 1e4;

    /** In the scale of u, and the most that such a u varies, as a share of that. */
    private static final double HIGH = 1e6;

    private static final double LEVEL = 1e-4;

    /** What is left of one market's formula on a slice, where its price has this value. */
    private record Excess(int price, int slice, double value, double amount) {}

    Optional<String> of(Supplier<State> state, boolean solved) {
        return (solved
                        ? Optional.<String>empty()
                        : drowning(state)
                                .or(() -> market(state))
                                .or(() -> filling(state))
                                .or(() -> racing(state)))
                .or(() -> runaway(state));
    }

    /** A constant that dwarfs the rest of a cost, as the 1 in a utility (c^-2 - 1) of dollars, leaves u few digits for its slopes. */
    private static Optional<String> drowning(Supplier<State> state) {
        double[] value = state.get().value();
        double size = Vectors.maxAbs(value);
        double range = DoubleStream.of(value).max().orElseThrow() - Vectors.min(value);
        return size > HIGH && range > 0 && range < LEVEL * size
                ? Optional.of(
                        "u varies by only " + Numbers.digits(range / size, 2)
                                + " of its size, so rounding spoils its slopes; take the constant out of the costs or the utility, which changes no choice")
                : Optional.empty();
    }

    /** A stationary room in which the crowd has grown far beyond what its entrances explain. */
    private Optional<String> filling(Supplier<State> state) {
        Layout layout = equations.layout();
        return layout.isStationary()
                        && !equations.terms().doors().isEmpty()
                        && layout.mass(state.get().density(), 0) > FULL
                ? Optional.of(
                        "the room seems to fill for ever, because staying costs less than leaving; raise the cost, or lower an exit's value or the discount"
                                + (layout.has(Layout.Scalar.Kind.AGGREGATE)
                                        ? ". Or that is so only at the aggregates' guesses; try others"
                                        : ""))
                : Optional.empty();
    }

    /** Where nothing holds back the last few agents, u is flat down to its last bits. */
    private Optional<String> racing(Supplier<State> state) {
        Racing racing = new Racing(equations);
        return Optional.of(
                        "speeds grow without bound where the density vanishes, and rounding then spoils the slopes of u; keep the congestion positive, with 0.01 + m for m, or raise solver.tolerance")
                .filter(unused -> racing.isPossible() && racing.isSeenIn(state.get()));
    }

    /** The market that is furthest from clearing, under the integrals that the densities really have. */
    private Optional<String> market(Supplier<State> state) {
        Terms terms = equations.terms();
        List<AggregateRule> rules = terms.market().rules();
        int[] prices = IntStream.range(0, rules.size())
                .filter(j -> rules.get(j).kind() == AggregateRule.Kind.ZERO)
                .toArray();
        if (prices.length == 0) {
            return Optional.empty();
        }
        State at = state.get();
        Excess[][] all = new Excess[terms.layout().slices()][];
        equations.forEachSlice((k, w) -> {
            double[] values = Balances.of(equations, at, k, w).implied();
            all[k] = IntStream.of(prices)
                    .mapToObj(j -> new Excess(j, k, values[j], terms.market().value(j, k, values)))
                    .toArray(Excess[]::new);
        });
        ToDoubleFunction<Excess> size = excess -> Math.abs(excess.amount())
                / equations.units().scales().equation(terms.firstAggregate() + excess.price());
        return Stream.of(all)
                .flatMap(Stream::of)
                .filter(excess -> size.applyAsDouble(excess) > CLEARED)
                .max(Comparator.comparingDouble(size))
                .map(excess -> {
                    AggregateRule rule = rules.get(excess.price());
                    return "no price was found that clears the market of aggregates." + rule.name()
                            + ", and there may be none: " + rule.formula() + ", under the density reached, is still "
                            + Numbers.digits(excess.amount(), 3) + " at " + rule.name() + " = "
                            + Numbers.digits(excess.value(), 3)
                            + (terms.layout().isStationary()
                                    ? ""
                                    : ", t = " + Numbers.brief(terms.layout().time(excess.slice())))
                            + "; check that formula, or try another guess";
                });
    }

    private Optional<String> runaway(Supplier<State> state) {
        return ChoiceScan.first(
                equations,
                state,
                (p, k, w) -> w.choice()
                        .flatMap(choice ->
                                choice.runaway(equations.terms().layout().grid())));
    }
}
