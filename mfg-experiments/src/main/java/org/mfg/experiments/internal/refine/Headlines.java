package org.mfg.experiments.internal.refine;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.cases.ArrayNames;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.run.Outcome;
import org.mfg.experiments.internal.yaml.Settings;

/** The numbers of a run that are followed from grid to grid. */
final class Headlines {
    /** Times the relative residual: the share of the game's scale whose noise is a thousand such residuals. */
    private static final double SPARE = 1e3 / Limit.NOISE;

    private Headlines() {}

    /** A value, and the size of what it was computed from. */
    record Sized(double value, double scale) {}

    static Map<String, Sized> of(Layout layout, Scales scales, Outcome outcome) {
        Settings summary = outcome.summary();
        // Where only constants drive a game, its own scale is far above both its numbers and their errors.
        double unsolved = SPARE * summary.number("relative-residual");
        BiFunction<Double, Double, Double> size = (ofGame, own) -> Math.min(ofGame, Math.abs(own) + unsolved * ofGame);
        Map<String, Sized> numbers = new LinkedHashMap<>();
        for (Layout.Population kind : layout.populations()) {
            String name = kind.name();
            summary.find(name.isEmpty() ? "lambda" : "lambda." + name)
                    .ifPresent(lambda -> numbers.put(
                            ArrayNames.of("lambda", name),
                            new Sized((Double) lambda, size.apply(scales.cost(), (Double) lambda))));
            numbers.put(
                    ArrayNames.of("mean-value", name),
                    new Sized(
                            meanValue(layout, outcome.fields(), name),
                            size.apply(
                                    scales.cost() * scales.time(),
                                    Vectors.maxAbs(slice(layout, outcome.fields(), "u", name, 0)))));
        }
        for (String group : List.of("aggregates", "exits")) {
            for (String name :
                    summary.has(group) ? summary.section(group).values().keySet() : Set.<String>of()) {
                Object entry = summary.section(group).values().get(name);
                double value = entry instanceof Double number
                        ? number
                        : Settings.of(requireNonNull(entry)).number("out");
                double peak = entry instanceof Double
                        ? peak(layout.scalars().get(index(layout, name)), outcome.fields())
                        : Math.abs(value);
                // One that is always zero by symmetry has only rounding for a size, and then the game's own stands in.
                double usual = entry instanceof Double
                        ? scales.scalar(index(layout, name))
                        : layout.totalMass() / (layout.isStationary() ? scales.time() : 1);
                numbers.put(
                        numbers.containsKey(name) ? group + "." + name : name,
                        new Sized(value, peak < 1e-9 * usual ? usual : peak));
            }
        }
        Stream.of("half-out", "nearly-out")
                .filter(summary::has)
                .forEach(key -> numbers.putIfAbsent(key, new Sized(summary.number(key), 0)));
        return numbers;
    }

    private static int index(Layout layout, String aggregate) {
        return IntStream.range(0, layout.scalars().size())
                .filter(z -> layout.scalars().get(z).kind() == Layout.Scalar.Kind.AGGREGATE
                        && layout.scalars().get(z).name().equals(aggregate))
                .findFirst()
                .orElseThrow();
    }

    /** The largest that an aggregate is at any time. */
    private static double peak(Layout.Scalar aggregate, Map<String, NdArray> fields) {
        return Vectors.maxAbs(requireNonNull(fields.get(ArrayNames.of(aggregate).orElseThrow()))
                .values());
    }

    /** The first slice of u, averaged under the initial density, or under the next if the room starts empty. */
    private static double meanValue(Layout layout, Map<String, NdArray> fields, String population) {
        BiFunction<String, Integer, double[]> slice = (name, k) -> slice(layout, fields, name, population, k);
        double[] density = slice.apply("m", Vectors.isZero(slice.apply("m", 0)) ? 1 : 0);
        return Vectors.dot(density, slice.apply("u", 0)) / Vectors.sum(density, 0, density.length);
    }

    static double[] slice(Layout layout, Map<String, NdArray> fields, String name, String population, int k) {
        return layout.grid()
                .fromBox(Vectors.part(
                        requireNonNull(fields.get(ArrayNames.of(name, population)))
                                .values(),
                        k,
                        layout.isStationary() ? 1 : layout.slices() + 1));
    }
}
