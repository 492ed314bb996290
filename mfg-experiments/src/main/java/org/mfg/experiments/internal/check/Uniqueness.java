package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Traits;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.yaml.Settings;

/** Looks for a reason why a game may have several equilibria, which puts it outside the flow's guarantee too. */
public final class Uniqueness {
    static final String FALLS = "the coupling is not monotone ";

    private Uniqueness() {}

    /** The warning, if there is such a reason. Finding none proves nothing. */
    public static Optional<String> doubt(Case loaded) {
        DiscreteMfgSystem system = loaded.likeness().get();
        List<String> felt = aggregates(system.dimensionless());
        if (felt.isEmpty()) {
            return monotonicity(system)
                    .or(() -> discount(system))
                    .map(fault -> fault + ", so the solution may not be unique and the flow's guarantee lapses");
        }
        Settings all = loaded.settings().section("aggregates");
        return Optional.of("uniqueness is not assured, since the agents respond to " + String.join(" and ", felt)
                + ", which they make themselves"
                + felt.stream()
                        .flatMap(name -> guessed(all, name))
                        .distinct()
                        .map(name -> "aggregates." + name + ".guess")
                        .reduce((a, b) -> a + " or " + b)
                        .map(keys -> ". Another " + keys + " may find another equilibrium")
                        .orElse(""));
    }

    /** The aggregates whose guesses steer this one: itself, unless it is a formula of others. */
    private static Stream<String> guessed(Settings all, String name) {
        Settings keys = all.section(name);
        return keys.has("formula")
                ? Formula.parse(keys.text("formula")).variables().stream()
                        .filter(all::has)
                        .flatMap(input -> guessed(all, input))
                : Stream.of(name);
    }

    private static Optional<String> monotonicity(DiscreteMfgSystem system) {
        return new MonotonicityCheck(system)
                .violation()
                .map(where -> FALLS + where)
                .or(() -> Optional.of(
                                "the game is not monotone where u is steep, because its congestion falls with m, reads another population, or rises too fast (under exponent 2, faster than m^2)"
                                        + (has(system, Traits::discounted)
                                                ? ", or because its discount varies in space"
                                                : ""))
                        .filter(unused -> has(system, Traits::coupled)
                                && new CongestionCheck(system.dimensionless()).isViolated()));
    }

    private static boolean has(DiscreteMfgSystem system, Predicate<Traits> trait) {
        return system.capability(Traits.class).filter(trait).isPresent();
    }

    /** Those that some agent's equation reads. */
    private static List<String> aggregates(DiscreteMfgSystem pure) {
        Layout layout = pure.layout();
        int[] all = IntStream.range(0, layout.scalars().size())
                .filter(z -> layout.scalars().get(z).kind() == Layout.Scalar.Kind.AGGREGATE)
                .toArray();
        if (all.length == 0) {
            return List.of();
        }
        Linearization jacobian = pure.linearize(State.random(layout, 1));
        return IntStream.of(all)
                .filter(z -> isFelt(layout, jacobian, 2 * layout.size() + z * layout.slices(), layout.slices()))
                .mapToObj(z -> layout.scalars().get(z).name())
                .toList();
    }

    private static boolean isFelt(Layout layout, Linearization jacobian, int from, int count) {
        double[] step = new double[layout.unknowns()];
        Arrays.fill(step, from, from + count, 1);
        return !Vectors.isZero(Arrays.copyOf(jacobian.apply(step), layout.size()));
    }

    /** Lasry and Lions's argument survives a discount in time, and not a stationary one. */
    private static Optional<String> discount(DiscreteMfgSystem system) {
        return Optional.of("a stationary game with a discount is not monotone")
                .filter(unused -> system.layout().isStationary()
                        && has(system, Traits::discounted)
                        && has(system, Traits::coupled));
    }
}
