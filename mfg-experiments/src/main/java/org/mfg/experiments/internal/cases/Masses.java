package org.mfg.experiments.internal.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Field;
import org.mfg.experiments.internal.yaml.Settings;

/**
 * Finds a {@code mass} that does not do what a case seems to want.
 *
 * @param given the initial density of a population's section, before it is scaled
 */
record Masses(Settings root, DiscreteMfgSystem system, BiFunction<String, Grid, Optional<Field>> given) {
    /** Shares of the crowd that differ by less are the same. */
    private static final double ALIKE = 1e-3;

    Stream<String> warnings() {
        return Stream.concat(idle(), reshared().stream());
    }

    private static String section(Layout.Population population) {
        return "populations." + population.name();
    }

    private Stream<String> idle() {
        Layout layout = system.layout();
        Map<String, Boolean> used = new LinkedHashMap<>();
        for (Layout.Population population : layout.populations()) {
            used.merge(
                    Cases.key(root, section(population), "mass"),
                    layout.isStationary()
                            ? population.group() != Layout.OPEN
                            : root.has(Cases.key(root, section(population), "initial-density")),
                    Boolean::logicalOr);
        }
        return used.entrySet().stream()
                .filter(key -> !key.getValue()
                        && root.has(key.getKey())
                        && !ModelSchema.AS_GIVEN.equals(root.get(key.getKey())))
                .map(key -> key.getKey() + " has no effect, since "
                        + (layout.isStationary()
                                ? "the entrances and exits set how many are in a stationary room"
                                : "there is no initial-density to scale"));
    }

    /** One file may hold a density for each population, such as those of a stationary economy, whose switches have set their shares. */
    private Optional<String> reshared() {
        Layout layout = system.layout();
        List<Layout.Population> all = layout.populations();
        if (all.size() < 2
                || layout.isStationary()
                || !root.has("model.initial-density.file")
                || all.stream().anyMatch(population -> root.has(section(population) + ".initial-density"))) {
            return Optional.empty();
        }
        double[] read = shares(all.stream()
                .map(population -> given.apply(section(population), layout.grid())
                        .orElseThrow()
                        .on(layout.grid(), Map.of())));
        double[] initial = system.initialDensity();
        double[] scaled = shares(IntStream.range(0, all.size()).mapToObj(p -> Vectors.part(initial, p, all.size())));
        boolean uneven = Vectors.maxAbs(read) - Vectors.min(read) > ALIKE;
        return Optional.of("model.initial-density gives "
                        + all.stream().map(Layout.Population::name).collect(Collectors.joining(", "))
                        + " the shares " + listed(read) + ", but each is scaled to its own mass, which makes them "
                        + listed(scaled)
                        + "; to keep the file's, set mass: " + ModelSchema.AS_GIVEN)
                .filter(unused -> uneven && Vectors.maxAbs(Vectors.plus(read, -1, scaled)) > ALIKE);
    }

    private static double[] shares(Stream<double[]> densities) {
        double[] sums = densities.mapToDouble(Vectors::mean).toArray();
        return Vectors.times(1 / DoubleStream.of(sums).sum(), sums);
    }

    private static String listed(double[] shares) {
        return DoubleStream.of(shares)
                .mapToObj(share -> Numbers.digits(share, 3))
                .collect(Collectors.joining(", "));
    }
}
