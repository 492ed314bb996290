package org.mfg.discretization.internal.equations;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.AggregateRule;
import org.mfg.discretization.internal.model.Market;
import org.mfg.discretization.internal.model.Terms;

/** Finds a game's {@link Units}: the largest of its populations' costs, the shortest of their times, and the scalars' sizes. */
public final class ScaleFinder {
    /** The crowd in a room that people pass through sets how long they stay, which sets the crowd. */
    private static final int STAY_ROUNDS = 3;

    private static final int MOST_HALVINGS = 12;

    private final Terms terms;
    private final List<ScaleProbe> probes;

    public ScaleFinder(Terms terms) {
        this.terms = terms;
        probes = IntStream.range(0, terms.agents().size())
                .mapToObj(p -> new ScaleProbe(terms, p))
                .toList();
    }

    /** The finder whose {@link #terms} have the masses that are typical under this cost V. */
    public ScaleFinder settled(double[] cost) {
        ScaleFinder finder = this;
        for (int round = 0; round < STAY_ROUNDS && terms.throughFlow().isPresent(); round++) {
            finder = new ScaleFinder(terms.staying(bearable(finder.time(finder.cost(cost)))));
        }
        return finder;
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
        return usable(size > 0 ? size : largest(ScaleProbe::crossing));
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
        double[] sizes = new double[scalars.size()];
        double[] equations = Vectors.filled(sizes.length, 1);
        for (int z = 0; z < sizes.length; z++) {
            sizes[z] = switch (scalars.get(z).kind()) {
                case LAMBDA -> scales.cost();
                case SOURCE -> scales.density() / scales.time();
                case TOLL -> scales.cost() * scales.time();
                case AGGREGATE ->
                    aggregate(
                            z - terms.firstAggregate(), Math.abs(scalars.get(z).guess()), scales);
            };
            if (scalars.get(z).kind() == Layout.Scalar.Kind.TOLL) {
                equations[z] = Vectors.mean(terms.doors().get(terms.door(z)).capacity());
            }
        }
        int first = terms.firstAggregate();
        double[] guesses =
                scalars.stream().skip(first).mapToDouble(Layout.Scalar::guess).toArray();
        Market market = terms.market();
        IntToDoubleFunction reach = j -> IntStream.range(0, guesses.length)
                .mapToDouble(other -> Math.abs(market.derivative(j, other, 0, guesses)) * sizes[first + other])
                .sum();
        market.order().forEach(j -> sizes[first + j] = usable(Math.max(Math.abs(guesses[j]), reach.applyAsDouble(j))));
        for (int j = 0; j < guesses.length; j++) {
            equations[first + j] = market.rules().get(j).kind() == AggregateRule.Kind.ZERO
                    ? usable(reach.applyAsDouble(j))
                    : sizes[first + j];
        }
        return scales.withScalars(sizes, equations);
    }

    /** A price is as large as its guess, or without one as what it takes to move the costs. An integrand that shows no size is taken to be a speed. */
    private double aggregate(int j, double guess, Scales scales) {
        if (terms.market().rules().get(j).kind() != AggregateRule.Kind.INTEGRAL) {
            String name = terms.market().rules().get(j).name();
            return usable(guess > 0 ? guess : scales.cost() / largest(probe -> probe.answerTo(name)));
        }
        double size = IntStream.range(0, probes.size())
                .mapToDouble(p -> terms.layout().populations().get(p).mass()
                        * probes.get(p)
                                .size(requireNonNull(terms.summands().get(p).get(j)), scales.cost() * scales.time()))
                .sum();
        double typical = size > 0 ? size : terms.typicalMass() * terms.ruler().length() / scales.time();
        // A grid reaches far beyond most of the crowd, so a guess tells the size better.
        return usable(guess > 0 ? Math.max(guess, 1e-3 * typical) : typical);
    }

    /** Terms that are not finite have no scale; the solver reports them. */
    private static double usable(double scale) {
        return scale > 0 && Double.isFinite(scale) ? scale : 1;
    }
}
