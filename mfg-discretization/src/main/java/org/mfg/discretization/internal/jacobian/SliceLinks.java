package org.mfg.discretization.internal.jacobian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Balances;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.Motion;
import org.mfg.discretization.internal.equations.SliceWork;
import org.mfg.discretization.internal.equations.Terrain;
import org.mfg.discretization.internal.model.Agents;
import org.mfg.discretization.internal.model.AggregateRule;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.stencil.Slope;
import org.mfg.discretization.internal.terms.Integrand;
import org.mfg.discretization.internal.terms.Setting;
import org.mfg.discretization.internal.terms.Term;

/**
 * Differentiates one slice: each population's own part, and the {@link Link}s among the populations and the scalars.
 *
 * <p>A toll is the value beyond its door, and the door's flow is the Fokker-Planck equation of that place. So a door
 * is one more node of the stencil, whose row is then mixed with the toll itself.
 */
final class SliceLinks {
    private final Equations equations;
    private final Layout layout;
    private final Terms terms;
    private final Blocks blocks;
    private final int k;
    private final Balances balances;
    private final List<SliceJacobian> own = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final @Nullable SparseLink[] sparse;

    /** For each toll, the factor that turns a Fokker-Planck row into its own. */
    private final double[] tollWeights;

    /** And the entry of that row on the toll, but for what comes through the flow. */
    private final double[] tollEntries;

    /** A field of the crowd among the unknowns: a population's density from {@code first} on, or that one scalar. */
    private record Source(int population, int first, double scale) {
        boolean isScalar() {
            return population < 0;
        }
    }

    SliceLinks(Equations equations, Blocks blocks, State state, double[] before, int k, SliceWork w) {
        this.equations = equations;
        this.blocks = blocks;
        this.k = k;
        layout = equations.layout();
        terms = equations.terms();
        sparse = new SparseLink[(blocks.border() + 1) * (blocks.border() + 1)];
        tollWeights = new double[layout.scalars().size()];
        tollEntries = new double[tollWeights.length];
        balances = new Balances(equations, state, k);
        for (int p = 0; p < blocks.border(); p++) {
            own.add(SliceJacobian.at(equations, p, k, state, w));
            if (before.length > 0) {
                own.get(p).lean(equations.agents().get(p).motion(), before, layout.start(p, k), w);
            }
            balances.addFlows(p, w);
            Agents agents = terms.agents().get(p);
            couple(p, agents.couplings(), 1 / equations.units().scales().cost(), w);
            if (k == layout.slices() - 1) {
                couple(
                        p,
                        agents.terminalTerms(),
                        equations.rate() / equations.units().value(),
                        w);
            }
            int population = p;
            terms.summands()
                    .get(p)
                    .forEach((j, summand) -> integrate(
                            population, j, summand.at(k, w.crowd, w.choice().orElse(null), true), w));
        }
        IntStream.range(0, layout.scalars().size()).forEach(this::define);
        for (int p = 0; p < blocks.border(); p++) {
            for (Motion.Input input : own.get(p).response().inputs()) {
                steer(p, input, w);
            }
            for (Terrain.Gate gate : tolled(p)) {
                pass(p, gate);
            }
            change(p);
        }
    }

    SliceJacobian own(int population) {
        return own.get(population);
    }

    Jacobian.TollRow toll(int scalar) {
        return new Jacobian.TollRow(tollEntries[scalar], tollWeights[scalar]);
    }

    List<Link> links() {
        return links;
    }

    private void put(int row, int column, double value) {
        if (value == 0) {
            return;
        }
        int rows = blocks.of(row);
        int columns = blocks.of(column);
        SparseLink link = sparse[rows * (blocks.border() + 1) + columns];
        if (link == null) {
            link = new SparseLink(rows, columns, layout.size());
            sparse[rows * (blocks.border() + 1) + columns] = link;
            links.add(link);
        }
        link.put(row, column, value);
    }

    /** Into a row of the Fokker-Planck equation, a door's included. */
    private void putFlow(int row, int column, double value) {
        int scalar = row - 2 * layout.size();
        put(row, column, scalar < 0 ? value : value * tollWeights[scalar / layout.slices()]);
    }

    private Source source(String name, int population) {
        Scales scales = equations.units().scales();
        for (int z = terms.firstAggregate(); z < layout.scalars().size(); z++) {
            if (layout.scalars().get(z).name().equals(name)) {
                return new Source(-1, blocks.at(z, k), scales.scalar(z));
            }
        }
        int q = Setting.OWN.equals(name)
                ? population
                : layout.populations().stream()
                        .map(kind -> "m_" + kind.name())
                        .toList()
                        .indexOf(name);
        return new Source(q, layout.start(q, k), scales.density());
    }

    /** A scalar's row, or its column, across the field that begins at {@code start}. */
    private void border(int scalar, boolean isRow, int start, double factor, double[] values) {
        if (!Vectors.isZero(values)) {
            int rows = blocks.of(isRow ? scalar : start);
            int columns = blocks.of(isRow ? start : scalar);
            links.add(new Link.Border(rows, columns, scalar, start, factor, values, isRow, start >= layout.size()));
        }
    }

    private List<Terrain.Gate> tolled(int p) {
        return own.get(p).terrain().gates().stream()
                .filter(gate -> gate.toll() >= 0)
                .toList();
    }

    /** The sum of {@code D^T weights} over a population's slopes. */
    private double[] acrossFaces(int p, double[][] weights, SliceWork w) {
        double[] sum = new double[w.m.length];
        for (int face = 0; face < weights.length; face++) {
            own.get(p).terrain().slopes().get(face).addTransposed(weights[face], sum, w.scratch, w.moreScratch);
        }
        return sum;
    }

    private void couple(int p, List<Term> couplings, double factor, SliceWork w) {
        for (Term term : couplings) {
            term.derivatives(k, w.crowd).forEach((name, given) -> {
                Source source = source(name, p);
                Coupling.Derivative derivative = Scaled.of(given, factor * source.scale(), equations);
                if (source.population() == p) {
                    own.get(p).couplings().add(derivative);
                } else if (!source.isScalar()) {
                    links.add(new Link.Coupled(p, source.population(), layout, k, derivative, equations.work()));
                } else {
                    double[] column = new double[w.m.length];
                    derivative.addProduct(Vectors.filled(column.length, 1), column);
                    border(source.first(), false, layout.start(p, k), 1, column);
                }
            });
        }
    }

    /** What a field of the crowd does through the Hamiltonian. */
    private void steer(int p, Motion.Input input, SliceWork w) {
        Source source = source(input.name(), p);
        if (source.isScalar()) {
            border(source.first(), false, layout.start(p, k), -source.scale(), input.h());
            border(
                    source.first(),
                    false,
                    layout.size() + layout.start(p, k),
                    source.scale(),
                    acrossFaces(p, input.flux(), w));
        } else {
            links.add(new Link.Steered(p, source.population(), equations, k, input, source.scale()));
        }
        for (Terrain.Gate gate : tolled(p)) {
            if (input.flux().length > 0) {
                putFlow(
                        blocks.at(gate.toll(), k),
                        source.first() + (source.isScalar() ? 0 : gate.node()),
                        gate.weight() * source.scale() * input.flux()[gate.face()][gate.node()]);
            }
        }
    }

    /** The entries of a face with a toll, in that toll's column and in its row. */
    private void pass(int p, Terrain.Gate gate) {
        Motion.Response response = own.get(p).response();
        int node = gate.node();
        int toll = blocks.at(gate.toll(), k);
        double outflow = -gate.weight() * response.velocity()[gate.face()][node];
        double[] carry = response.carry();
        put(layout.start(p, k) + node, toll, gate.rate() + outflow);
        putFlow(toll, layout.start(p, k) + node, -gate.rate() - outflow * (carry == null ? 1 : carry[node]));
        int u = layout.size() + layout.start(p, k);
        for (int face = 0; face < response.velocity().length; face++) {
            Slope slope = own.get(p).terrain().slopes().get(face);
            double curvature = gate.weight() * response.curvature(face, gate.face(), node);
            putFlow(u + slope.ahead(node), toll, slope.aheadWeight(node) * curvature);
            putFlow(toll, u + slope.ahead(node), slope.aheadWeight(node) * curvature);
            putFlow(u + slope.behind(node), toll, slope.behindWeight(node) * curvature);
            putFlow(toll, u + slope.behind(node), slope.behindWeight(node) * curvature);
        }
        for (Terrain.Gate other : own.get(p).terrain().gates()) {
            if (other.node() == node && other.toll() >= 0) {
                putFlow(
                        blocks.at(other.toll(), k),
                        toll,
                        gate.weight() * response.curvature(other.face(), gate.face(), node) * other.weight());
            }
        }
    }

    /** Agents who switch to another population. */
    private void change(int p) {
        double[][] switches = own.get(p).terrain().switches();
        for (int q = 0; q < switches.length; q++) {
            for (int i = 0; i < switches[q].length; i++) {
                put(layout.start(p, k) + i, layout.size() + layout.start(q, k) + i, switches[q][i]);
                put(layout.size() + layout.start(q, k) + i, layout.start(p, k) + i, -switches[q][i]);
            }
        }
    }

    /** One population's part of an integral. */
    private void integrate(int p, int aggregate, Integrand integrand, SliceWork w) {
        int z = terms.firstAggregate() + aggregate;
        int row = blocks.at(z, k);
        double factor = -balances.nodeMass()
                * blocks.rowWeight(z)
                / equations.units().scales().equation(z);
        border(row, true, layout.start(p, k), factor, integrand.value());
        double[][] inSlope = new double[integrand.inSlope().length][];
        Arrays.setAll(
                inSlope,
                face -> weighed(
                        (face % 2 == 0 ? factor : -factor) * equations.units().slope(face / 2),
                        integrand.inSlope()[face],
                        w));
        border(row, true, layout.size() + layout.start(p, k), 1, acrossFaces(p, inSlope, w));
        for (Terrain.Gate gate : inSlope.length == 0 ? List.<Terrain.Gate>of() : tolled(p)) {
            put(row, blocks.at(gate.toll(), k), gate.weight() * inSlope[gate.face()][gate.node()]);
        }
        integrand.inField().forEach((name, change) -> {
            Source source = source(name, p);
            double[] entries = weighed(factor * source.scale(), change, w);
            if (source.isScalar()) {
                put(row, source.first(), Vectors.sum(entries, 0, entries.length));
            } else {
                border(row, true, source.first(), 1, entries);
            }
        });
    }

    /** A field times a factor and the density. */
    private static double[] weighed(double factor, double[] field, SliceWork w) {
        double[] product = Vectors.times(factor, field);
        Vectors.multiply(w.m, product, product);
        return product;
    }

    /** What is left of a scalar's row and column. */
    private void define(int z) {
        Layout.Scalar scalar = layout.scalars().get(z);
        int at = blocks.at(z, k);
        switch (scalar.kind()) {
            case TOLL -> {
                Balances.Toll toll = balances.toll(z);
                tollEntries[z] = blocks.rowWeight(z) * toll.inToll();
                put(at, at, tollEntries[z]);
                tollWeights[z] =
                        -blocks.rowWeight(z) * toll.inFlow() * layout.grid().cellVolume();
            }
            case AGGREGATE -> relate(z);
            case LAMBDA, SOURCE ->
                IntStream.range(0, blocks.border())
                        .filter(p -> layout.populations().get(p).group() == scalar.group())
                        .forEach(p -> {
                            int offset = scalar.kind() == Layout.Scalar.Kind.SOURCE ? layout.size() : 0;
                            double[] ones = Vectors.filled(layout.grid().size(), 1);
                            border(at, true, layout.start(p, 0), Blocks.unitEntry(layout), ones);
                            border(at, false, offset + layout.start(p, 0), Blocks.unitEntry(layout), ones);
                        });
        }
    }

    private void relate(int z) {
        Scales scales = equations.units().scales();
        int first = terms.firstAggregate();
        AggregateRule.Kind kind = terms.market().rules().get(z - first).kind();
        for (int other = first; other < layout.scalars().size(); other++) {
            double formula = kind == AggregateRule.Kind.INTEGRAL
                    ? 0
                    : terms.market().derivative(z - first, other - first, k, balances.aggregates());
            double entry = kind == AggregateRule.Kind.ZERO ? formula : (other == z ? 1 : 0) - formula;
            put(
                    blocks.at(z, k),
                    blocks.at(other, k),
                    entry * blocks.rowWeight(z) * scales.scalar(other) / scales.equation(z));
        }
    }
}
