package org.mfg.discretization.internal.equations;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Terms;

/** Finds a game's {@link Units}: the largest of its populations' costs, the shortest of their times, and the scalars' sizes. */
public final class ScaleFinder {
    /** The crowd in a room that people pass through sets how long they stay, which sets the crowd. */
    private static final int STAY_ROUNDS = 3;

    private static final int MOST_HALVINGS = 12;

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

    /** The finder for a solution with these aggregates. */
    ScaleFinder at(double[] aggregates, Ceilings lower) {
        return new ScaleFinder(terms.guessing(aggregates), true, lower);
    }

    Ceilings ceilings() {
        return ceilings;
    }

    ScaleProbe probe(int population) {
        return probes.get(population);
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
