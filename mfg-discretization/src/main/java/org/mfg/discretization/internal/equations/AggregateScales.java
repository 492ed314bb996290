package org.mfg.discretization.internal.equations;

import static org.mfg.discretization.internal.equations.ScaleFinder.usable;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Scales;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.AggregateRule.Kind;
import org.mfg.discretization.internal.model.Market;
import org.mfg.discretization.internal.model.Terms;

/** The sizes of a game's aggregates, and of their equations. */
final class AggregateScales {
    /** A price without a fitting guess is as large as it takes to change some equation by this share. Under 1, since an effect may level off. */
    private static final double FELT = 0.5;

    private static final double LEAST_INTEGRAL = 1e-3;
    private static final double LEAST_PRICE = 0.03;

    private static final int MOST_ROUNDS = 60;
    private static final double LONGEST_STRIDE = 10;
    private static final double CLOSE = 1e-9;

    private final Terms terms;
    private final List<ScaleProbe> probes;
    private final Scales scales;
    private final boolean found;
    private final Market market;
    private final double[] guesses;
    private final double[] sizes;

    /** {@code found} says that the guesses are a solution's values, which may be near zero by chance. */
    AggregateScales(Terms terms, List<ScaleProbe> probes, Scales scales, boolean found, double[] ceilings) {
        this.terms = terms;
        this.probes = probes;
        this.scales = scales;
        market = terms.market();
        this.found = found;
        guesses = terms.guesses();
        double[] known = new double[guesses.length];
        Arrays.setAll(known, j -> is(j, Kind.INTEGRAL) ? integral(j, ceilings[j]) : Math.abs(guesses[j]));
        market.order().forEach(j -> known[j] = largest(j, guesses[j], known));
        sizes = new double[known.length];
        Arrays.setAll(sizes, j -> usable(is(j, Kind.ZERO) ? price(j, known) : known[j]));
        market.order().forEach(j -> sizes[j] = usable(largest(j, guesses[j], sizes)));
    }

    double size(int j) {
        return sizes[j];
    }

    double equation(int j) {
        return is(j, Kind.ZERO) ? usable(largest(j, 0, sizes)) : sizes[j];
    }

    private boolean is(int j, Kind kind) {
        return market.rules().get(j).kind() == kind;
    }

    /** The larger of a value, and of how far aggregates of these sizes move a formula. */
    private double largest(int j, double value, double[] moves) {
        return Math.max(
                Math.abs(value),
                IntStream.range(0, guesses.length)
                        .mapToDouble(other -> Math.abs(market.derivative(j, other, 0, guesses)) * moves[other])
                        .sum());
    }

    /** The least share of its probed size that an aggregate has. A grid reaches far beyond most of the crowd, so a guess tells the size better. */
    private double least(int j) {
        return found || guesses[j] == 0 ? 1 : is(j, Kind.INTEGRAL) ? LEAST_INTEGRAL : LEAST_PRICE;
    }

    /** An integrand that shows no size is taken to be a speed. */
    private double integral(int j, double ceiling) {
        double size = IntStream.range(0, probes.size())
                .mapToDouble(p -> terms.layout().populations().get(p).mass()
                        * probes.get(p).size(j, scales))
                .sum();
        double typical = size > 0 ? size : terms.typicalMass() * terms.ruler().length() / scales.time();
        return usable(Math.max(Math.abs(guesses[j]), least(j) * Math.min(ceiling, typical)));
    }

    /** A price may act at some times only. */
    private double price(int j, double[] known) {
        double guess = Math.abs(guesses[j]);
        int slices = terms.layout().slices();
        for (int slice : IntStream.of(slices / 2, 0, slices - 1).distinct().toArray()) {
            double[] start = market.complete(slice, guesses.clone());
            if (guess > 0
                    && effects(slice, start, known)
                            .anyMatch(effect -> of(effect, j, slice, start, guess / least(j))
                                    .anyMatch(share -> share >= FELT))) {
                return guess;
            }
            List<ToDoubleFunction<double[]>> all = effects(slice, start, known).toList();
            double felt = felt(size -> all.stream()
                    .flatMapToDouble(effect -> of(effect, j, slice, start, size))
                    .max()
                    .orElse(Double.POSITIVE_INFINITY));
            if (Double.isFinite(felt)) {
                return felt;
            }
        }
        return guess;
    }

    /** Of moving the aggregates, on each market and each population: lazily, and the cheap ones first. A derivative would be 0 where all agents sit on a bound. */
    private Stream<ToDoubleFunction<double[]>> effects(int slice, double[] start, double[] known) {
        return Stream.concat(
                IntStream.range(0, known.length)
                        .filter(k -> is(k, Kind.ZERO))
                        .mapToObj(k -> onMarket(k, slice, start, known)),
                probes.stream().map(probe -> probe.effect(slice, start, scales)));
    }

    /** For a change of one price either way, as far as the formulas allow it. */
    private DoubleStream of(ToDoubleFunction<double[]> effect, int j, int slice, double[] start, double size) {
        return DoubleStream.of(size, -size)
                .map(change -> effect.applyAsDouble(
                        market.complete(slice, Vectors.plus(start, change, Vectors.unit(j, start.length)))))
                .filter(share -> !Double.isNaN(share));
    }

    private ToDoubleFunction<double[]> onMarket(int k, int slice, double[] start, double[] known) {
        double excess = market.value(k, slice, start);
        double size = largest(k, excess, known);
        return moved -> size > 0 ? Math.abs(market.value(k, slice, moved) - excess) / size : 0;
    }

    /** Where a rising effect reaches {@link #FELT}, or NaN. It takes secants in the logarithms, and halves a bracket where they fail. */
    private static double felt(DoubleUnaryOperator effect) {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        double at = 0;
        double gap = Math.log(effect.applyAsDouble(1) / FELT);
        double power = 1;
        for (int round = 0; round < MOST_ROUNDS && Math.abs(gap) > CLOSE && high - low > CLOSE; round++) {
            low = gap < 0 ? at : low;
            high = gap < 0 ? high : at;
            double next = at + Math.max(-LONGEST_STRIDE, Math.min(LONGEST_STRIDE, -gap / power));
            if (!(next > low && next < high)) {
                next = Double.isFinite(high - low) ? (low + high) / 2 : at - Math.copySign(LONGEST_STRIDE, gap);
            }
            double there = Math.log(effect.applyAsDouble(Math.exp(next)) / FELT);
            power = (there - gap) / (next - at);
            at = next;
            gap = there;
        }
        return Math.abs(gap) <= CLOSE || Double.isFinite(high - low) ? Math.exp(at) : Double.NaN;
    }
}
