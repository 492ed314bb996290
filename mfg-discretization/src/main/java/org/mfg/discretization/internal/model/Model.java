package org.mfg.discretization.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Scheme;
import org.mfg.discretization.internal.control.Calculation;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.terms.GridFormula;
import org.mfg.discretization.internal.terms.Integrand;
import org.mfg.discretization.internal.terms.Radial;
import org.mfg.discretization.internal.terms.Setting;

/**
 * A game but for its cost V, before its parameters have values. Its layout is a plain one.
 *
 * @param finer empty unless it only serves as the start of a game on another grid
 */
public record Model(
        Layout layout, Scheme scheme, List<Species> species, List<AggregateRule> aggregates, Optional<Finer> finer) {
    /** People are first taken to stay this share of the longest that they might; formulas are tried on that crowd. */
    private static final double SHORT_STAY = 0.01;

    private static final int MOST_TRIES = 6;

    public Terms at(Map<String, Double> values) {
        Map<String, Double> parameters = Collections.unmodifiableMap(new LinkedHashMap<>(values));
        List<Map<String, Double>> own = own(parameters);
        List<String> names = species.stream().map(Species::name).toList();
        List<String> doorNames = doorNames();
        Map<String, Double> barred = crowd(0, new double[names.size()], new double[aggregates.size()]);
        List<List<Ground>> grounds =
                each(p -> Ground.of(species.get(p), names, doorNames, new Setting(layout, own.get(p), barred), finer));
        Census census = new Census(layout, species, own, grounds);

        return staying(
                SHORT_STAY * longestStay(grounds),
                census.hasThroughFlow() ? MOST_TRIES : 1,
                stay -> at(parameters, grounds, census, stay));
    }

    /** A guessed crowd may lie beyond a jam density, where a sound formula fails, so a thinner one is tried too. */
    private static Terms staying(double stay, int tries, DoubleFunction<Terms> bind) {
        try {
            return bind.apply(stay);
        } catch (InvalidInputException e) {
            if (tries == 1) {
                throw e;
            }
            return staying(stay / 10, tries - 1, bind);
        }
    }

    private Terms at(Map<String, Double> parameters, List<List<Ground>> grounds, Census census, double stay) {
        List<Map<String, Double>> own = own(parameters);
        List<String> doorNames = doorNames();
        double[] densities = densities(census.populations(stay));
        Market market = new Market(aggregates, new Setting(layout, parameters, Map.of()));
        double[] guesses = market.guesses(
                IntStream.range(0, species.size())
                        .mapToObj(p -> layout.isStationary()
                                ? Vectors.filled(layout.grid().size(), densities[p])
                                : census.initialDensity(p))
                        .toList(),
                own);
        List<Agents> agents = each(p -> Agents.of(
                species.get(p),
                new Setting(layout, own.get(p), crowd(p, densities, guesses)),
                census.initialDensity(p),
                grounds.get(p)));
        List<Door> doors = IntStream.range(0, doorNames.size())
                .mapToObj(d -> Door.of(d, doorNames.get(d), species, agents))
                .toList();
        census.requireRoomToLeave(doors);
        market.requireEffect(agents.stream().flatMap(Agents::inputs).collect(Collectors.toSet()));
        if (scheme == Scheme.CENTERED) {
            requireCentered(agents, doors);
        }

        List<Layout.Scalar> scalars = Stream.of(
                        census.multipliers(),
                        doors.stream()
                                .filter(Door::isLimited)
                                .map(door -> new Layout.Scalar(Layout.Scalar.Kind.TOLL, door.name(), Layout.OPEN, 0)),
                        IntStream.range(0, guesses.length)
                                .mapToObj(j -> new Layout.Scalar(
                                        Layout.Scalar.Kind.AGGREGATE,
                                        aggregates.get(j).name(),
                                        Layout.OPEN,
                                        guesses[j])))
                .flatMap(part -> part)
                .toList();
        return new Terms(
                layout.with(census.populations(stay), scalars),
                ruler(),
                parameters,
                agents,
                doors,
                market,
                integrands(agents),
                census.families(),
                0,
                census.hasThroughFlow() ? Optional.of(census::populations) : Optional.empty());
    }

    private List<Map<String, Double>> own(Map<String, Double> parameters) {
        return species.stream().map(kind -> kind.parameters(parameters)).toList();
    }

    private List<String> doorNames() {
        return species.stream()
                .flatMap(kind -> kind.exits().stream())
                .map(ExitRule::name)
                .distinct()
                .toList();
    }

    private <T> List<T> each(IntFunction<T> part) {
        return IntStream.range(0, species.size())
                .mapToObj(p -> species.get(p).locating(() -> part.apply(p)))
                .toList();
    }

    /** A {@link org.mfg.core.Hamiltonian} sees only the length of a slope, and so needs one unit for all axes. */
    private Ruler ruler() {
        return Ruler.of(
                layout.grid(), species.stream().allMatch(kind -> kind.hamiltonian() instanceof GeneralHamiltonian));
    }

    private double longestStay(List<List<Ground>> grounds) {
        double viscosity = grounds.stream()
                .mapToDouble(all -> ruler().viscosity(all.get(0)))
                .max()
                .orElseThrow();
        return !layout.isStationary()
                ? layout.horizon()
                : viscosity > 0 ? Math.pow(ruler().length(), 2) / viscosity : 1;
    }

    private double[] densities(List<Layout.Population> populations) {
        return populations.stream()
                .mapToDouble(kind ->
                        kind.mass() / (layout.grid().size() * layout.grid().cellVolume()))
                .toArray();
    }

    private Map<String, Double> crowd(int population, double[] densities, double[] guesses) {
        Map<String, Double> crowd = new LinkedHashMap<>();
        crowd.put(Setting.OWN, densities[population]);
        for (int p = 0; p < densities.length && !species.get(p).name().isEmpty(); p++) {
            crowd.put("m_" + species.get(p).name(), densities[p]);
        }
        for (int j = 0; j < guesses.length; j++) {
            crowd.put(aggregates.get(j).name(), guesses[j]);
        }
        return Collections.unmodifiableMap(crowd);
    }

    private static void requireCentered(List<Agents> agents, List<Door> doors) {
        if (!doors.isEmpty() || agents.stream().anyMatch(kind -> !(kind.hamiltonian() instanceof Radial))) {
            throw new InvalidInputException(
                    "scheme",
                    "centered has no one-sided slopes, which "
                            + (doors.isEmpty() ? "this Hamiltonian needs" : "exits need") + "; use godunov");
        }
    }

    /** For each population, those of the aggregates that are integrals, by their index. */
    private List<Map<Integer, Terms.Summand>> integrands(List<Agents> agents) {
        return agents.stream()
                .map(kind -> {
                    Map<Integer, Terms.Summand> all = new LinkedHashMap<>();
                    for (int j = 0; j < aggregates.size(); j++) {
                        if (aggregates.get(j).kind() == AggregateRule.Kind.INTEGRAL) {
                            all.put(j, summand(aggregates.get(j), kind));
                        }
                    }
                    return all;
                })
                .toList();
    }

    private static Terms.Summand summand(AggregateRule rule, Agents kind) {
        List<String> controls = kind.hamiltonian() instanceof Steering steering ? steering.controls() : List.of();
        if (controls.stream().noneMatch(rule.formula()::uses)) {
            GridFormula formula = GridFormula.of(rule.key(), rule.formula(), kind.setting());
            return (slice, crowd, choice, derivatives) -> Integrand.of(formula, slice, crowd, derivatives);
        }
        Map<String, Double> known = kind.setting().constants(0);
        known.putAll(kind.setting().crowd());
        Stream.concat(controls.stream(), kind.setting().layout().grid().axisNames().stream())
                .forEach(name -> known.put(name, 0.0));
        InvalidInputException.under(rule.key(), () -> rule.formula().values(known, Map.of(), 1));
        Calculation calculation = new Calculation(rule.formula());
        return (slice, crowd, choice, derivatives) -> requireNonNull(choice).integrand(calculation);
    }
}
