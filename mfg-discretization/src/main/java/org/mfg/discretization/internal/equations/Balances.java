package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.AggregateRule;
import org.mfg.discretization.internal.model.Terms;

/**
 * The equations of the scalars on one slice, and the sums over populations that they need: a conserved mass, an
 * aggregate's definition, and for a toll the Fischer-Burmeister equation {@code a + b - sqrt(a^2 + b^2) = 0}, which
 * says that the toll a and the spare share b of the capacity are not negative, and that one of them is zero.
 */
public final class Balances {
    private static final double SOFTENING = 3;

    private final Equations equations;
    private final Terms terms;
    private final State state;
    private final int slice;
    private final double[] flows;

    /** In the user's units. */
    private final double[] aggregates;

    private final double[] integrals;

    /** The derivatives of a toll's equation. */
    public record Toll(double inToll, double inFlow) {}

    public Balances(Equations equations, State state, int slice) {
        this.equations = equations;
        this.state = state;
        this.slice = slice;
        terms = equations.terms();
        flows = new double[terms.doors().size()];
        aggregates = new double[terms.market().rules().size()];
        Arrays.setAll(
                aggregates,
                j -> scales().scalar(terms.firstAggregate() + j)
                        * equations.scalar(state, terms.firstAggregate() + j, slice));
        integrals = new double[aggregates.length];
    }

    /** With all populations added. */
    public static Balances of(Equations equations, State state, int slice, SliceWork w) {
        Balances balances = new Balances(equations, state, slice);
        for (int p = 0; p < equations.agents().size(); p++) {
            equations.evaluate(p, slice, state, w, false);
            balances.add(p, w);
        }
        return balances;
    }

    private Scales scales() {
        return equations.units().scales();
    }

    /** Adds the population that was last {@linkplain Equations#evaluate evaluated}. */
    public void add(int population, SliceWork w) {
        addFlows(population, w);
        terms.summands()
                .get(population)
                .forEach((j, summand) -> integrals[j] += nodeMass()
                        * Vectors.dot(
                                w.m, summand.at(slice, w.crowd, w.choice, false).value()));
    }

    public void addFlows(int population, SliceWork w) {
        double cell = equations.layout().grid().cellVolume();
        for (Terrain.Gate gate : equations.terrain(population, slice).gates()) {
            flows[gate.door()] += cell * gate.flow(w);
        }
    }

    /** The people, in the user's units, on a node of density 1. */
    public double nodeMass() {
        return equations.units().mass() * equations.layout().grid().cellVolume();
    }

    /** In the user's units. Not to be changed. */
    public double[] aggregates() {
        return aggregates;
    }

    /** The aggregates with each integral at its true value, once all populations have been added. */
    public double[] implied() {
        double[] values = aggregates.clone();
        Arrays.setAll(
                values,
                j -> terms.market().rules().get(j).kind() == AggregateRule.Kind.INTEGRAL ? integrals[j] : values[j]);
        return terms.market().complete(slice, values);
    }

    double residual(int index) {
        Layout.Scalar scalar = equations.layout().scalars().get(index);
        return switch (scalar.kind()) {
            case LAMBDA, SOURCE -> equations.layout().massRatio(state.density(), scalar.group(), slice) - 1;
            case TOLL -> complementarity(equations.scalar(state, index, slice), spare(index));
            case AGGREGATE -> definition(index - terms.firstAggregate()) / scales().equation(index);
        };
    }

    private double definition(int j) {
        return switch (terms.market().rules().get(j).kind()) {
            case INTEGRAL -> aggregates[j] - integrals[j];
            case FORMULA -> aggregates[j] - terms.market().value(j, slice, aggregates);
            case ZERO -> terms.market().value(j, slice, aggregates);
        };
    }

    /** The share of a door's capacity that is not used, once all flows have been added. */
    public double spare(int toll) {
        int door = terms.door(toll);
        return (terms.doors().get(door).capacity(slice) - equations.units().flow() * flows[door])
                / scales().equation(toll);
    }

    /** The viscosity that a continuation adds also rounds the corner of the equation. */
    private double softness() {
        return Math.pow(SOFTENING * terms.extraViscosity() / equations.units().diffusivity(), 2);
    }

    private double complementarity(double a, double b) {
        double soft = softness();
        double length = Math.sqrt(a * a + b * b + soft);
        return a + b > 0 ? (2 * a * b - soft) / (a + b + length) : a + b - length;
    }

    /** Once all flows have been added. */
    public Toll toll(int index) {
        double a = equations.scalar(state, index, slice);
        double b = spare(index);
        double length = Math.sqrt(a * a + b * b + softness());
        double corner = 1 - Math.sqrt(0.5);
        return new Toll(
                length == 0 ? corner : 1 - a / length,
                -(length == 0 ? corner : 1 - b / length) * equations.units().flow() / scales().equation(index));
    }
}
