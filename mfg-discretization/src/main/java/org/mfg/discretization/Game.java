package org.mfg.discretization;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mfg.core.Coupling;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Hamiltonian;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.discretization.internal.model.AggregateRule;
import org.mfg.discretization.internal.model.Model;
import org.mfg.discretization.internal.model.Species;
import org.mfg.discretization.internal.system.UnitSystem;
import org.mfg.discretization.internal.terms.Names;

/**
 * Builds the finite-difference system of {@code -u_t - nu Lap u + H(m, Du) = f[m] + V (+ lambda)} and its
 * Fokker-Planck equation, for one population or several. The methods mirror the keys of a case file and have the same
 * defaults; each changes this builder and returns it.
 */
public final class Game {
    private final Layout layout;
    private final Keys keys = new Keys();
    private final Map<String, Keys> populations = new LinkedHashMap<>();
    private final List<AggregateRule> aggregates = new ArrayList<>();
    private Scheme scheme = Scheme.GODUNOV;

    private Game(Layout layout) {
        this.layout = layout.plain();
    }

    /** A game on the grid and the time steps of this layout. */
    public static Game on(Layout layout) {
        return new Game(layout);
    }

    /** Names a constant for the formulas. */
    public Game parameter(String name, double value) {
        Names.requireFree("parameters." + name, name, "parameter");
        keys.parameters.put(name, value);
        return this;
    }

    /** Sets nu, in length squared over time. */
    public Game viscosity(double viscosity) {
        return viscosity(Formula.of(viscosity));
    }

    /** Sets nu to a formula in the parameters, the axes and t. */
    public Game viscosity(Formula viscosity) {
        return viscosityByAxis(List.of(viscosity));
    }

    /** Sets nu to one such formula an axis. */
    public Game viscosityByAxis(List<Formula> viscosity) {
        keys.viscosity = List.copyOf(viscosity);
        return this;
    }

    /** Sets the rate at which later costs count less. */
    public Game discount(Formula discount) {
        keys.discount = discount;
        return this;
    }

    /** Sets the scheme, which all populations share. */
    public Game scheme(Scheme scheme) {
        this.scheme = scheme;
        return this;
    }

    /** Sets H. */
    public Game hamiltonian(Hamiltonian hamiltonian) {
        keys.hamiltonian = hamiltonian;
        return this;
    }

    /** Sets H to one of any form. */
    public Game generalHamiltonian(GeneralHamiltonian hamiltonian) {
        keys.hamiltonian = hamiltonian;
        return this;
    }

    /** Adds a term to f. */
    public Game coupling(Coupling term) {
        keys.couplings.add(term);
        return this;
    }

    /** Sets V: the field that {@link DiscreteMfgSystem#withCost} replaces and an inversion recovers. */
    public Game cost(Field cost) {
        keys.cost = cost;
        keys.costKnown = false;
        return this;
    }

    /** Sets a cost in place of V that is never recovered, and follows the parameters as the other terms do. */
    public Game knownCost(Field cost) {
        keys.cost = cost;
        keys.costKnown = true;
        return this;
    }

    /** Sets the mass of the initial density, or of a closed stationary game, to a formula in the parameters. */
    public Game mass(Formula mass) {
        keys.mass = List.of(mass);
        return this;
    }

    /** Keeps the initial density as it is given. */
    public Game massAsGiven() {
        keys.mass = List.of();
        return this;
    }

    /** Sets the density at t = 0, which a game in time needs unless it has entrances. It may have zeros, and is scaled to the mass. */
    public Game initialDensity(Field initialDensity) {
        keys.initialDensity = initialDensity;
        return this;
    }

    /** Sets u at the horizon. A formula may use the last densities and aggregates. */
    public Game terminalValue(Field terminalValue) {
        keys.terminalValue = terminalValue;
        return this;
    }

    /** Adds a term of the last density to u at the horizon. */
    public Game terminalCoupling(Coupling term) {
        keys.terminalCouplings.add(term);
        return this;
    }

    /** Adds an exit. Where two meet, the first counts. */
    public Game exit(Exit exit) {
        keys.exits.add(exit.rule());
        return this;
    }

    /** Lets people in at {@code rate} a unit of time, spread over the nodes in proportion to {@code where}. */
    public Game entrance(Formula where, Formula rate) {
        keys.entrances.add(new Species.Entrance(where, rate));
        return this;
    }

    /** Lets an agent of this population become one of another, at this rate. */
    public Game switchTo(String population, Formula rate) {
        keys.switches.put(population, rate);
        return this;
    }

    /**
     * Adds a population, whose density formulas know as {@code m_NAME}. It has this game's keys, but for those that
     * {@code own} sets on the builder that it is given. A parameter that it sets is {@code PARAMETER_NAME} to the game.
     */
    public Game population(String name, Consumer<Game> own) {
        String key = "populations." + name;
        Names.requireLabel(key, name);
        Game part = new Game(layout).scheme(scheme);
        InvalidInputException.under(key, () -> {
            own.accept(part);
            return part;
        });
        if (part.scheme != scheme || !part.populations.isEmpty() || !part.aggregates.isEmpty()) {
            throw new InvalidInputException(key, "cannot have a scheme, aggregates or populations of its own");
        }
        populations.put(name, part.keys);
        return this;
    }

    /** Adds an aggregate. */
    public Game aggregate(Aggregate aggregate) {
        Names.requireFree(
                "aggregates." + aggregate.rule().name(), aggregate.rule().name(), "aggregate");
        aggregates.add(aggregate.rule());
        return this;
    }

    /**
     * The discrete system.
     *
     * @throws InvalidInputException with the key of the part at fault
     */
    public DiscreteMfgSystem build() {
        Assembly assembly = new Assembly(
                layout, keys, populations.isEmpty() ? Map.of("", new Keys()) : populations, List.copyOf(aggregates));
        return UnitSystem.of(
                new Model(layout, scheme, assembly.species(), assembly.aggregates(), Optional.empty()),
                assembly.parameters(),
                assembly.sharedCost());
    }
}
