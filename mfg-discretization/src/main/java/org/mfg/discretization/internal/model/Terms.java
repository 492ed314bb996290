package org.mfg.discretization.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Traits;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.control.Choice;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.terms.Integrand;
import org.mfg.discretization.internal.terms.Setting;

/**
 * The parts of a game at some values of its parameters, in the user's units.
 *
 * @param summands for each population, the integrands by the index of their aggregate
 * @param families the sets of populations that switches link
 * @param extraViscosity added on every axis, as one along the ruler's length, for continuation
 *
 * @param throughFlow if people both enter and leave: the populations with their typical masses, by the time that they stay
 */
public record Terms(
        Layout layout,
        Ruler ruler,
        Map<String, Double> parameters,
        List<Agents> agents,
        List<Door> doors,
        Market market,
        List<Map<Integer, Summand>> summands,
        List<int[]> families,
        double extraViscosity,
        Optional<DoubleFunction<List<Layout.Population>>> throughFlow) {
    /** An aggregate's integrand for one population. */
    @FunctionalInterface
    public interface Summand {
        /** {@code choice} is null unless the population has controls. */
        Integrand at(int slice, Map<String, double[]> crowd, @Nullable Choice choice, boolean derivatives);
    }

    public Terms withMoreViscosity(double extra) {
        return with(layout, extraViscosity + extra);
    }

    /** With the typical masses of people who stay so long. */
    public Terms staying(double time) {
        return with(layout.with(throughFlow.orElseThrow().apply(time), layout.scalars()), extraViscosity);
    }

    public double[] guesses() {
        return layout.scalars().stream()
                .skip(firstAggregate())
                .mapToDouble(Layout.Scalar::guess)
                .toArray();
    }

    /** With other {@link #guesses} of the aggregates. */
    public Terms guessing(double[] values) {
        List<Layout.Scalar> scalars = new ArrayList<>(layout.scalars());
        for (int j = 0; j < values.length; j++) {
            Layout.Scalar old = scalars.get(firstAggregate() + j);
            scalars.set(firstAggregate() + j, new Layout.Scalar(old.kind(), old.name(), old.group(), values[j]));
        }
        return with(layout.with(layout.populations(), scalars), extraViscosity);
    }

    private Terms with(Layout changed, double extra) {
        return new Terms(changed, ruler, parameters, agents, doors, market, summands, families, extra, throughFlow);
    }

    /** The mean of the populations' masses, which is 1 in pure numbers. */
    public double typicalMass() {
        return layout.populations().stream()
                .mapToDouble(Layout.Population::mass)
                .average()
                .orElseThrow();
    }

    /** Whether a density acts on anyone otherwise than through an aggregate, be it only by a toll. */
    public boolean feelsDensity() {
        return doors.stream().anyMatch(Door::isLimited)
                || agents.stream().flatMap(Agents::inputs).anyMatch(name -> !isAggregate(name));
    }

    /** Of a field that a term reads; the others are densities. */
    public boolean isAggregate(String name) {
        return market.rules().stream().anyMatch(rule -> rule.name().equals(name));
    }

    public Traits traits() {
        return new Traits(
                feelsDensity(),
                agents.stream().flatMap(own -> own.grounds().stream()).anyMatch(ground -> ruler.viscosity(ground) > 0),
                agents.stream().flatMap(own -> own.grounds().stream()).anyMatch(ground -> ground.discount().length > 0),
                agents.stream().anyMatch(own -> own.hamiltonian() instanceof Steering));
    }

    public boolean meetsOnlyInAggregates() {
        return !feelsDensity() && !isUncoupled();
    }

    /** Whether a price, or a stationary discount, acts beside a crowd. A best response does not say what a toll should be. */
    public boolean needsBeliefs() {
        return feelsDensity()
                && doors.stream().noneMatch(Door::isLimited)
                && (market.rules().stream().map(AggregateRule::name).anyMatch(inputs()::contains)
                        || (layout.isStationary() && traits().discounted()));
    }

    /** Whether the agents do not meet at all, so that their best response is the solution. Aggregates are then only for output. */
    public boolean isUncoupled() {
        return !feelsDensity() && inputs().isEmpty();
    }

    /** The integrals that a best response can fill in afterwards, since it does not depend on them. */
    public List<Integer> unfeltIntegrals() {
        return market.unfelt(inputs());
    }

    /** The scalars on which a best response depends, and which do not follow from others. */
    public Set<Integer> drivers() {
        List<Integer> unfelt = unfeltIntegrals();
        return IntStream.range(0, market.rules().size())
                .filter(j -> market.rules().get(j).kind() != AggregateRule.Kind.FORMULA && !unfelt.contains(j))
                .mapToObj(j -> firstAggregate() + j)
                .collect(Collectors.toSet());
    }

    /** The densities and aggregates that agents read. */
    Set<String> inputs() {
        return agents.stream().flatMap(Agents::inputs).collect(Collectors.toSet());
    }

    /** The index among the layout's scalars of the first aggregate. */
    public int firstAggregate() {
        return layout.scalars().size() - market.rules().size();
    }

    /** That of a door's toll, or -1. */
    public int toll(int door) {
        return IntStream.range(0, layout.scalars().size())
                .filter(z -> layout.scalars().get(z).kind() == Layout.Scalar.Kind.TOLL
                        && layout.scalars().get(z).name().equals(doors.get(door).name()))
                .findFirst()
                .orElse(-1);
    }

    /** The inverse of {@link #toll}. */
    public int door(int toll) {
        return doors.stream()
                .map(Door::name)
                .toList()
                .indexOf(layout.scalars().get(toll).name());
    }

    /** The fields that a population's terms read, where every density is uniform and every aggregate is its guess. */
    public Map<String, double[]> typicalCrowd(int population) {
        Grid grid = layout.grid();
        Map<String, double[]> crowd = agents.get(population).setting().typicalCrowd();
        layout.scalars().stream()
                .skip(firstAggregate())
                .forEach(aggregate -> crowd.put(aggregate.name(), Vectors.filled(grid.size(), aggregate.guess())));
        for (int p = 0; p < agents.size(); p++) {
            double[] density =
                    Vectors.filled(grid.size(), layout.populations().get(p).mass() / (grid.size() * grid.cellVolume()));
            crowd.replace("m_" + layout.populations().get(p).name(), density);
            if (p == population) {
                crowd.put(Setting.OWN, density);
            }
        }
        return crowd;
    }

    /** The {@link #typicalCrowd} with this share of each density. */
    public Map<String, double[]> thinCrowd(int population, double share) {
        Map<String, double[]> thin = new HashMap<>(typicalCrowd(population));
        thin.replaceAll((name, field) -> isAggregate(name) ? field : Vectors.times(share, field));
        return thin;
    }
}
