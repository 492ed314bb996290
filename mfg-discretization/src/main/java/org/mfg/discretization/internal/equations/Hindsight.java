package org.mfg.discretization.internal.equations;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Market;
import org.mfg.discretization.internal.model.Terms;

/** What a solution says of the scales that a finder gave its equations. The solution and the {@code cost} V are in those pure numbers. */
public record Hindsight(ScaleFinder finder, Equations equations, State solution, double[] cost) {
    /** Under this share of its size, an aggregate that was found may be 0, and would give costs that are mere noise. */
    private static final double NOISE = 1e-8;

    /** A residual over the first share of the terms on occupied ground calls for smaller scales, and over the second it is no solution. */
    private static final double UNSOLVED = 1e-7;

    private static final double WRONG = 1e-5;

    /** The least scale of cost, as a share of the terms on all ground, at which rounding lets the tolerance be met. */
    private static final double REACHABLE = 1e-5;

    /** Of the typical mass. No scale of cost serves a smaller population, whose own equation is left unsolved too; a run warns of that. */
    private static final double TINY = 1e-3;

    /** The finder for this solution; empty if it bears out the guesses and the probes. */
    public Optional<ScaleFinder> better() {
        Terms terms = finder.terms();
        double[] guesses = terms.guesses();
        double[] values = aggregates();
        boolean guessed = IntStream.range(0, values.length)
                .filter(this::bearsOnScales)
                .allMatch(j -> Math.abs(values[j] - guesses[j]) <= Math.min(Math.abs(values[j]), Math.abs(guesses[j])));
        double most = unsolved(UNSOLVED)
                .mapToDouble(ground -> Math.max(ground.terms(), REACHABLE * ground.everywhere()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        Ceilings capped = finder.ceilings().withCost(scales().cost() * most);
        Ceilings lower =
                (values.length > 0 || terms.traits().controlled()) ? capped.lowered(equations, solution, cost) : capped;
        return guessed && !lower.isUnder(finder.ceilings()) ? Optional.empty() : Optional.of(finder.at(values, lower));
    }

    /** Says so if the solution is still wrong where the agents are. */
    public Optional<String> hiddenMiss() {
        return unsolved(WRONG).findFirst().map(this::describe);
    }

    private String describe(Occupied ground) {
        return "where the agents are, the HJB equation is still off by "
                + Numbers.digits(scales().cost() * ground.miss(), 2)
                + " beside terms of " + Numbers.digits(scales().cost() * ground.terms(), 2)
                + ", which far larger costs elsewhere hide; cap those, as in min(exp(x), 1e4), or make that ground an obstacle";
    }

    private Scales scales() {
        return equations.units().scales();
    }

    /** Each where it is largest, in the user's units. */
    private double[] aggregates() {
        int count = equations.layout().scalars().size();
        return IntStream.range(finder.terms().firstAggregate(), count)
                .mapToDouble(z -> scales().scalar(z)
                        * DoubleStream.of(Vectors.part(solution.scalars(), z, count))
                                .filter(value -> Math.abs(value) > NOISE)
                                .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a))
                .toArray();
    }

    /** False for a plain total that only a market reads, and that has no guess to size it. */
    private boolean bearsOnScales(int aggregate) {
        Market market = finder.terms().market();
        return market.rules().get(aggregate).guess().isPresent()
                || !finder.terms().unfeltIntegrals().contains(aggregate)
                || !market.isLinearIn(aggregate);
    }

    /** Of the populations whose residual is over this share of their terms, or of what it takes to stir them. */
    private Stream<Occupied> unsolved(double share) {
        return IntStream.range(0, equations.agents().size())
                .filter(p -> equations.layout().populations().get(p).mass() > TINY)
                .filter(p -> Occupied.isInDoubt(equations.layout(), solution, p))
                .mapToObj(p -> {
                    Occupied ground = Occupied.of(equations, solution, cost, p);
                    double least = finder.probe(p).stir() / scales().cost();
                    return new Occupied(Math.max(ground.terms(), least), ground.miss(), ground.everywhere());
                })
                .filter(ground -> ground.terms() > 0 && ground.miss() > share * ground.terms());
    }
}
