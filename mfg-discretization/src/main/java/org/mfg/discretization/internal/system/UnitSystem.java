package org.mfg.discretization.internal.system;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.BestResponse;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.PolicyEvaluation;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.Viscosity;
import org.mfg.core.internal.Coarsening;
import org.mfg.core.internal.Rescaling;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Traits;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Field;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.Hindsight;
import org.mfg.discretization.internal.equations.ScaleFinder;
import org.mfg.discretization.internal.equations.Scaling;
import org.mfg.discretization.internal.equations.Units;
import org.mfg.discretization.internal.linear.LinearSolver;
import org.mfg.discretization.internal.model.Agents;
import org.mfg.discretization.internal.model.Model;
import org.mfg.discretization.internal.model.Terms;

/** A game in the user's units. It finds its scales, and leaves all the work to its dimensionless form. */
public final class UnitSystem implements DiscreteMfgSystem {
    /** Scales that are less than this factor too large cost no printed digit. */
    private static final double STRICTER = 30;

    private final GridSystem.Shared shared;
    private final Terms terms;
    private final ScaleFinder finder;
    private final double[] cost;
    private final Scales scales;
    private final GridSystem pure;

    private UnitSystem(GridSystem.Shared shared, ScaleFinder finder, double[] cost) {
        this.shared = shared;
        this.finder = finder;
        this.cost = cost;
        ScaleFinder settled = finder.settled(cost);
        terms = settled.terms();
        Units units = settled.with(cost);
        scales = units.scales();
        pure = new GridSystem(shared, terms, units, Vectors.times(1 / scales.cost(), cost));
    }

    public static UnitSystem of(Model model, Map<String, Double> parameters, Field cost) {
        Terms terms = model.at(parameters);
        Layout layout = terms.layout();
        double[] field = InvalidInputException.under("cost", () -> cost.on(layout.grid(), parameters));
        Scaling scaling = new Scaling(terms, model.scheme());
        GridSystem.Shared shared = new GridSystem.Shared(
                model, scaling, new LinearSolver(layout, scaling.stencil(), terms.feelsDensity()));
        return new UnitSystem(shared, new ScaleFinder(terms), field);
    }

    private UnitSystem with(Terms changed) {
        return new UnitSystem(shared, new ScaleFinder(changed), cost);
    }

    /** In pure numbers. */
    public Equations equations() {
        return pure.equations();
    }

    public LinearSolver linearSolver() {
        return shared.linearSolver();
    }

    @Override
    public Scales scales() {
        return scales;
    }

    @Override
    public DiscreteMfgSystem dimensionless() {
        return pure;
    }

    @Override
    public Layout layout() {
        return terms.layout();
    }

    @Override
    public double[] residual(State state) {
        return BlockScales.ofResidual(layout(), scales).multiply(pure.residual(scales.toPure(state)));
    }

    @Override
    public State level(State state) {
        State levelled = scales.fromPure(pure.level(scales.toPure(state)));
        return State.of(state.density(), levelled.value(), levelled.scalars());
    }

    @Override
    public State start() {
        return Responses.areNeeded(terms) ? scales.fromPure(pure.start()) : State.uniform(layout());
    }

    @Override
    public Optional<String> flaw(State state, boolean solved) {
        return new Flaws(equations()).of(() -> scales.toPure(state), solved);
    }

    @Override
    public Linearization linearize(State state) {
        return new UnitLinearization(pure.linearize(scales.toPure(state)), layout(), scales);
    }

    @Override
    public double roundingError(State state) {
        return pure.roundingError(scales.toPure(state)) * Vectors.maxAbs(Residual.units(this));
    }

    @Override
    public double[] initialDensity() {
        return GridSystem.joined(terms.agents().stream().map(Agents::initialDensity));
    }

    @Override
    public double[] terminalValue() {
        return GridSystem.joined(terms.agents().stream().map(Agents::terminalValue));
    }

    @Override
    public double[] cost() {
        return cost.clone();
    }

    @Override
    public DiscreteMfgSystem withCost(double[] field) {
        return new UnitSystem(shared, finder, pure.copyOfCost(field));
    }

    @Override
    public Map<String, Double> parameters() {
        return terms.parameters();
    }

    @Override
    public DiscreteMfgSystem withParameters(Map<String, Double> values) {
        return values.isEmpty() ? this : with(pure.termsAt(values));
    }

    @Override
    public <T> Optional<T> capability(Class<T> type) {
        if (type.equals(Coarsening.class)) {
            return CoarserGame.of(this, shared.model(), terms).map(type::cast);
        }
        if (type.equals(Traits.class)) {
            return Optional.of(type.cast(terms.traits()));
        }
        Viscosity viscosity = extra -> with(finder.terms().withMoreViscosity(extra));
        return Stream.of(viscosity, new Review(), new Readout(pure.equations(), cost), new Overrun(pure.equations()))
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .or(() -> pure.capability(type).flatMap(this::inUnits).map(type::cast));
    }

    /** Holds the scales against a solution. */
    private final class Review implements Rescaling {
        @Override
        public Optional<DiscreteMfgSystem> to(State solution) {
            double[] units = Residual.units(UnitSystem.this);
            return hindsight(solution)
                    .better()
                    .<DiscreteMfgSystem>map(other -> new UnitSystem(shared, other, cost))
                    .filter(other -> {
                        double[] theirs = Residual.units(other);
                        return IntStream.range(0, units.length).anyMatch(i -> STRICTER * theirs[i] < units[i]);
                    });
        }

        @Override
        public Optional<String> hiddenMiss(State solution) {
            return hindsight(solution).hiddenMiss();
        }

        private Hindsight hindsight(State solution) {
            return new Hindsight(finder, equations(), scales.toPure(solution), pure.cost());
        }
    }

    /** A state that was carried over from another grid, made to fit this one. */
    State polished(State rough) {
        return scales.fromPure(new Responses(pure.equations(), pure.cost()).polish(scales.toPure(rough)));
    }

    /** Empty for one that only dimensionless games have. */
    private Optional<Object> inUnits(Object capability) {
        if (capability instanceof BestResponse response) {
            return Optional.of(
                    (BestResponse) belief -> response.to(scales.toPure(belief)).map(scales::fromPure));
        }
        return capability instanceof PolicyEvaluation frozen
                ? Optional.of(new Policy(frozen, scales))
                : Optional.empty();
    }

    private record Policy(PolicyEvaluation pure, Scales scales) implements PolicyEvaluation {
        @Override
        public Optional<String> limitation() {
            return pure.limitation();
        }

        @Override
        public Optional<double[]> density(State state) {
            return pure.density(scales.toPure(state)).map(density -> Vectors.times(scales.density(), density));
        }

        @Override
        public Optional<State> value(State state) {
            return pure.value(scales.toPure(state)).map(scales::fromPure);
        }
    }
}
