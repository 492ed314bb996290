package org.mfg.discretization.internal.equations;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Market;
import org.mfg.discretization.internal.model.Terms;

/** Finds a game's {@link Units}: the largest of its populations' costs, the shortest of their times, and the scalars' sizes. */
public final class ScaleFinder {
    /** The crowd in a room that people pass through sets how long they stay, which sets the crowd. */
    private static final int STAY_ROUNDS = 3;

    private static final int MOST_HALVINGS = 12;

    /** Under this share of its size, an aggregate that was found may be 0, and would give costs that are mere noise. */
    private static final double NOISE = 1e-8;

    /** A residual over the first share of the terms on occupied ground calls for smaller scales, and over the second it is no solution. */
    private static final double UNSOLVED = 1e-7;

    private static final double WRONG = 1e-5;

    /** The least scale of cost, as a share of the terms on all ground, at which rounding lets the tolerance be met. */
    private static final double REACHABLE = 1e-5;

    private final Terms terms;
    private final List<ScaleProbe> probes;

    /** Whether the terms' guesses are a solution's values. */
    private final boolean found;

    private final Ceilings ceilings;

    public ScaleFinder(Terms terms) {
        this(terms, false, Ceilings.none(terms));
    }

    private ScaleFinder(Terms terms, boolean found, Ceilings ceilings) {
        this.ceilings = ceilings;
        this.terms = terms;
        this.found = found;
        probes = IntStream.range(0, terms.agents().size())
                .mapToObj(p -> new ScaleProbe(terms, p, ceilings.hamiltonian()))
                .toList();
    }

    /** The finder whose {@link #terms} have the masses that are typical under this cost V. */
    public ScaleFinder settled(double[] cost) {
        ScaleFinder finder = this;
        for (int round = 0; round < STAY_ROUNDS && terms.throughFlow().isPresent(); round++) {
            finder = new ScaleFinder(terms.staying(bearable(finder.time(finder.cost(cost)))), found, ceilings);
        }
        return finder;
    }

    /** The finder for a solution of these equations, in their pure numbers; empty if that bears out the guesses and the probes. */
    public Optional<ScaleFinder> at(Equations equations, State solution, double[] cost) {
        int count = terms.layout().scalars().size();
        double[] guesses = terms.guesses();
        double[] values = IntStream.range(terms.firstAggregate(), count)
                .mapToDouble(z -> equations.units().scales().scalar(z)
                        * DoubleStream.of(Vectors.part(solution.scalars(), z, count))
                                .filter(value -> Math.abs(value) > NOISE)
                                .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a))
                .toArray();
        boolean guessed = IntStream.range(0, values.length)
                .filter(this::bearsOnScales)
                .allMatch(j -> Math.abs(values[j] - guesses[j]) <= Math.min(Math.abs(values[j]), Math.abs(guesses[j])));
        Ceilings lower = (count > terms.firstAggregate() || terms.traits().controlled()
                        ? ceilings.lowered(equations, solution, cost)
                        : ceilings)
                .withCost(equations.units().scales().cost()
                        * unsolved(equations, solution, cost, UNSOLVED)
                                .mapToDouble(ground -> Math.max(ground.terms(), REACHABLE * ground.everywhere()))
                                .min()
                                .orElse(Double.POSITIVE_INFINITY));
        return guessed && !lower.isUnder(ceilings)
                ? Optional.empty()
                : Optional.of(new ScaleFinder(terms.guessing(values), true, lower));
    }

    /** False for a plain total that only a market reads, and that has no guess to size it. */
    private boolean bearsOnScales(int aggregate) {
        Market market = terms.market();
        return market.rules().get(aggregate).guess().isPresent()
                || !terms.unfeltIntegrals().contains(aggregate)
                || !market.isLinearIn(aggregate);
    }

    /** Says so if a state that passed in these scales is still wrong where the agents are. */
    public Optional<String> hiddenMiss(Equations equations, State solution, double[] cost) {
        double unit = equations.units().scales().cost();
        return unsolved(equations, solution, cost, WRONG)
                .findFirst()
                .map(
                        ground -> "where the agents are, the HJB equation is still off by "
                                + Numbers.digits(unit * ground.miss(), 2)
                                + " beside terms of " + Numbers.digits(unit * ground.terms(), 2)
                                + ", which far larger costs elsewhere hide; cap those, as in min(exp(x), 1e4), or make that ground an obstacle");
    }

    /** Of the populations whose residual is over this share of their terms, or of what it takes to stir them. */
    private Stream<Occupied> unsolved(Equations equations, State solution, double[] cost, double share) {
        return IntStream.range(0, probes.size())
                .filter(p -> Occupied.isInDoubt(equations.layout(), solution, p))
                .mapToObj(p -> {
                    Occupied ground = Occupied.of(equations, solution, cost, p);
                    double least =
                            probes.get(p).stir() / equations.units().scales().cost();
                    return new Occupied(Math.max(ground.terms(), least), ground.miss(), ground.everywhere());
                })
                .filter(ground -> ground.terms() > 0 && ground.miss() > share * ground.terms());
    }

    /** Shortens a stay until its crowd is under half of any jam density. */
    private double bearable(double stay) {
        return DoubleStream.iterate(stay, time -> time / 2)
                .limit(MOST_HALVINGS)
                .filter(time ->
                        new ScaleFinder(terms.staying(2 * time)).probes.stream().noneMatch(ScaleProbe::isJammed))
                .findFirst()
                .orElse(stay);
    }

    public Terms terms() {
        return terms;
    }

    private double largest(ToDoubleFunction<ScaleProbe> size) {
        return probes.stream().mapToDouble(size).max().orElseThrow();
    }

    private double cost(double[] field) {
        double size = largest(probe -> probe.cost(field));
        // Where nothing drives the game, u is flat and any scale serves.
        return Math.min(ceilings.cost(), usable(size > 0 ? size : largest(ScaleProbe::crossing)));
    }

    private double time(double cost) {
        return usable(1 / largest(probe -> probe.rate(cost)));
    }

    public Units with(double[] field) {
        Grid grid = terms.layout().grid();
        double cost = cost(field);
        double mass = terms.typicalMass();
        Scales scales = Scales.of(mass / (grid.size() * grid.cellVolume()), time(cost), cost);
        return new Units(withScalars(scales), terms.ruler(), mass, largest(ScaleProbe::stiffness) / cost);
    }

    private Scales withScalars(Scales scales) {
        List<Layout.Scalar> scalars = terms.layout().scalars();
        AggregateScales aggregates = new AggregateScales(terms, probes, scales, found, ceilings.integrals());
        double[] sizes = new double[scalars.size()];
        double[] equations = new double[sizes.length];
        for (int z = 0; z < sizes.length; z++) {
            sizes[z] = switch (scalars.get(z).kind()) {
                case LAMBDA -> scales.cost();
                case SOURCE -> scales.density() / scales.time();
                case TOLL -> scales.cost() * scales.time();
                case AGGREGATE -> aggregates.size(z - terms.firstAggregate());
            };
            equations[z] = switch (scalars.get(z).kind()) {
                case LAMBDA, SOURCE -> 1;
                case TOLL -> Vectors.mean(terms.doors().get(terms.door(z)).capacity());
                case AGGREGATE -> aggregates.equation(z - terms.firstAggregate());
            };
        }
        return scales.withScalars(sizes, equations);
    }

    /** Terms that are not finite have no scale; the solver reports them. */
    static double usable(double scale) {
        return scale > 0 && Double.isFinite(scale) ? scale : 1;
    }
}
