package org.mfg.discretization.internal.system;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.State;
import org.mfg.core.Viscosity;
import org.mfg.core.internal.Barrier;
import org.mfg.core.internal.Beliefs;
import org.mfg.core.internal.Chords;
import org.mfg.core.internal.Drivers;
import org.mfg.core.internal.Poles;
import org.mfg.core.internal.Polish;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.PureAgents;
import org.mfg.discretization.internal.equations.Scaling;
import org.mfg.discretization.internal.equations.Units;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.linear.LinearSolver;
import org.mfg.discretization.internal.model.Model;
import org.mfg.discretization.internal.model.Terms;

/** The finite-difference game in pure numbers, stationary or in time. Games derived from it keep its scaling. */
final class GridSystem implements DiscreteMfgSystem {
    private final Shared shared;
    private final Terms terms;
    private final Equations equations;
    private final double[] cost;

    /** What games that derive from one another share. */
    record Shared(Model model, Scaling scaling, LinearSolver linearSolver) {}

    /** The terms in these units, with a cost that is already pure. */
    GridSystem(Shared shared, Terms terms, Units units, double[] cost) {
        this.shared = shared;
        this.terms = terms;
        this.cost = cost;
        equations = shared.scaling().equations(terms, units);
    }

    LinearSolver linearSolver() {
        return shared.linearSolver();
    }

    Equations equations() {
        return equations;
    }

    boolean sharesCost(int population) {
        return terms.agents().get(population).sharesCost();
    }

    @Override
    public Layout layout() {
        return equations.layout();
    }

    @Override
    public double[] residual(State state) {
        return equations.residual(state, cost);
    }

    @Override
    public State level(State state) {
        return new Levels(equations, cost).of(state);
    }

    @Override
    public State start() {
        return new Responses(equations, cost).start();
    }

    @Override
    public GridLinearization linearize(State state) {
        return new GridLinearization(this, state, Jacobian.at(equations, state));
    }

    /** One unit in the last place of m and u, through the largest weights of the stencil. */
    @Override
    public double roundingError(State state) {
        double curvature = 0;
        for (int a = 0; a < layout().grid().dimension(); a++) {
            curvature += 2 * equations.stencil().inverseSquare(a);
        }
        double viscosity = equations.agents().stream()
                .mapToDouble(kind -> kind.terrains().get(0).diffusion().largest())
                .max()
                .orElseThrow();
        double m = Vectors.maxAbs(state.density());
        double u = Vectors.maxAbs(state.value());
        double linear = (m + u) * (viscosity * curvature + equations.rate() + Math.sqrt(curvature));
        return Math.ulp(1.0)
                * (linear
                        + m * u * curvature
                        + Vectors.maxAbs(cost)
                        + Vectors.maxAbs(state.scalars())
                        + m * equations.units().stiffness());
    }

    static double[] joined(Stream<double[]> fields) {
        return fields.reduce(new double[0], Vectors::concat);
    }

    @Override
    public double[] initialDensity() {
        return joined(equations.agents().stream().map(PureAgents::initialDensity));
    }

    @Override
    public double[] terminalValue() {
        return joined(equations.agents().stream().map(PureAgents::terminalValue));
    }

    @Override
    public double[] cost() {
        return cost.clone();
    }

    @Override
    public DiscreteMfgSystem withCost(double[] field) {
        return new GridSystem(shared, terms, equations.units(), copyOfCost(field));
    }

    double[] copyOfCost(double[] field) {
        if (field.length != cost.length) {
            throw new IllegalArgumentException("a cost has " + cost.length + " values, not " + field.length);
        }
        return field.clone();
    }

    @Override
    public Map<String, Double> parameters() {
        return terms.parameters();
    }

    @Override
    public DiscreteMfgSystem withParameters(Map<String, Double> values) {
        return values.isEmpty() ? this : new GridSystem(shared, termsAt(values), equations.units(), cost);
    }

    Terms termsAt(Map<String, Double> values) {
        if (!parameters().keySet().containsAll(values.keySet())) {
            throw new IllegalArgumentException("the model has " + parameters().keySet() + ", not " + values.keySet());
        }
        Map<String, Double> all = new LinkedHashMap<>(parameters());
        all.putAll(values);
        Terms changed = shared.model().at(all);
        if (!kinds(changed).equals(kinds(terms))) {
            throw new InvalidInputException(
                    "discount",
                    "cannot pass between zero and positive, which changes the unknowns of a stationary game");
        }
        return changed;
    }

    private static List<Layout.Scalar.Kind> kinds(Terms terms) {
        return terms.layout().scalars().stream().map(Layout.Scalar::kind).toList();
    }

    @Override
    public <T> Optional<T> capability(Class<T> type) {
        Viscosity viscosity = extra -> new GridSystem(
                shared, terms.withMoreViscosity(extra * equations.units().diffusivity()), equations.units(), cost);

        if (type.equals(PolicyEvaluation.class)) {
            return Optional.of(type.cast(new FrozenPolicy(equations, cost)));
        }
        if (type.equals(Drivers.class)) {
            return Optional.of(type.cast(new Drivers(terms.drivers())));
        }
        if (type.equals(Poles.class)) {
            return PoleWatch.of(equations).map(type::cast);
        }
        Responses responses = new Responses(equations, cost);
        Chords chords = (state, before) -> new GridLinearization(this, state, Jacobian.at(equations, state, before));
        Barrier barrier = (state, before, slope) -> new GridLinearization(
                this, state, Jacobian.at(equations, state, before).coupled(slope));
        return Stream.of(
                        Optional.of(viscosity),
                        Optional.of(new TollSearch(equations)).filter(unused -> layout().has(Layout.Scalar.Kind.TOLL)),
                        Optional.of(barrier).filter(unused -> terms.feelsDensity()),
                        Optional.of(chords),
                        Optional.<Beliefs>of(responses::to).filter(unused -> terms.needsBeliefs()),
                        Optional.<Polish>of(
                                layout().isStationary() ? new Vacuum(equations, cost) : new Responses.Refit(responses)),
                        Optional.of(responses).filter(unused -> terms.meetsOnlyInAggregates()))
                .flatMap(Optional::stream)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }
}
