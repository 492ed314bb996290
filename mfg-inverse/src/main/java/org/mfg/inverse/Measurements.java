package org.mfg.inverse;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.data.Bins;
import org.mfg.inverse.internal.data.DensityReadings;
import org.mfg.inverse.internal.data.Points;

/**
 * Values at points, with what is known of their noise. A point is {@code [x, y, z]} as far as the grid has axes, and
 * then t for the density of a game in time. Points may lie off the nodes and may repeat; periodic coordinates wrap. The
 * arrays are shared, not copied.
 */
public final class Measurements {
    private static final double[] NONE = new double[0];

    private final double[][] points;
    private final double[] values;
    private final double[] noise;
    private final double[] volumes;
    private final boolean outliers;
    private final IntFunction<String> names;
    private final List<String> populations;
    private final boolean headCount;

    private Measurements(
            double[][] points,
            double[] values,
            double[] noise,
            double[] volumes,
            boolean outliers,
            IntFunction<String> names,
            List<String> populations,
            boolean headCount) {
        this.points = points;
        this.values = values;
        this.noise = noise;
        this.volumes = volumes;
        this.outliers = outliers;
        this.names = names;
        this.populations = populations;
        this.headCount = headCount;
    }

    /** Takes over one point for each value. The noise is Gaussian, of one unknown level. */
    public static Measurements of(double[][] points, double[] values) {
        if (points.length != values.length) {
            throw new InvalidInputException("", points.length + " points, but " + values.length + " values");
        }
        if (!Double.isFinite(Vectors.maxAbs(values))) {
            throw new InvalidInputException("", "a measured value is not finite");
        }
        return new Measurements(points, values, NONE, NONE, false, i -> "measurement " + (i + 1), List.of(), false);
    }

    /**
     * The individuals seen in a volume at each point, where the density is that of the nearest node. The noise is
     * Poisson's, perhaps overdispersed, and the number of individuals in all is a free factor.
     */
    public static Measurements counts(double[][] points, double[] counts, double[] volumes) {
        Measurements plain = of(points, counts);
        if (DoubleStream.of(counts).anyMatch(count -> count < 0 || count != Math.rint(count))) {
            throw new InvalidInputException("", "a count is not a whole number from 0 up");
        }
        if (!(Vectors.maxAbs(counts) > 0)) {
            throw new InvalidInputException("", "counts nobody, so it says nothing about the density");
        }
        return new Measurements(
                points, counts, NONE, plain.positive("volume", volumes), false, plain.names, List.of(), false);
    }

    /** One individual at each point, as the {@link #counts} of every free cell at every time that has a point. */
    public static Measurements positions(Layout layout, double[][] points) {
        return positions(layout, points, List.of());
    }

    /** The same with each individual's population; those that are named are counted apart, and no other is. */
    public static Measurements positions(Layout layout, double[][] points, List<String> populations) {
        return Bins.counts(layout, points, populations);
    }

    /** Counts that need not be whole. */
    static Measurements visits(double[][] points, double[] counts, double[] volumes, boolean headCount) {
        return new Measurements(points, counts, NONE, volumes, false, i -> "cell " + (i + 1), List.of(), headCount);
    }

    /** No measurements. */
    public static Measurements none() {
        return of(new double[0][], NONE);
    }

    /** Why a point cannot be measured on this layout (a stationary one, for the cost); empty if it can. */
    public static Optional<String> fault(Layout layout, double[] point) {
        return Points.fault(layout, point);
    }

    /** A copy whose noise has these standard deviations, one a value. Automatic weights take them as they are. */
    public Measurements withNoise(double[] deviations) {
        requireValues("noise");
        return new Measurements(
                points, values, positive("noise", deviations), volumes, outliers, names, populations, headCount);
    }

    /** A copy whose noise has heavy tails: values more than three standard deviations off the fit soon lose all weight. */
    public Measurements withOutliers() {
        requireValues("outliers");
        return new Measurements(points, values, noise, volumes, true, names, populations, headCount);
    }

    /** A copy whose measurements, counted from 0, have these names in warnings. */
    public Measurements named(IntFunction<String> names) {
        return new Measurements(points, values, noise, volumes, outliers, names, populations, headCount);
    }

    /** A copy that says whose density each value is: a population's name, or the empty string for the total. */
    public Measurements ofPopulations(List<String> populations) {
        if (populations.size() != values.length) {
            throw new InvalidInputException(
                    "population", "has " + populations.size() + " names for " + values.length + " values");
        }
        return new Measurements(points, values, noise, volumes, outliers, names, List.copyOf(populations), headCount);
    }

    /** A copy of counts that are of the game's own people, whose density is in people a volume: no factor is fitted. */
    public Measurements asHeadCount() {
        if (!isCounts()) {
            throw new InvalidInputException("kind", "must be counts or positions to be a head count");
        }
        return new Measurements(points, values, noise, volumes, outliers, names, populations, true);
    }

    private void requireValues(String key) {
        if (isCounts()) {
            throw new InvalidInputException(key, "is for values; the noise of counts follows from their size");
        }
    }

    private double[] positive(String key, double[] numbers) {
        if (numbers.length != values.length) {
            throw new InvalidInputException(key, "has " + numbers.length + " numbers for " + values.length + " values");
        }
        DoubleStream.of(numbers).forEach(number -> InvalidInputException.requirePositive(key, number));
        return numbers;
    }

    /** What a state of a game gives at these points, as a density: for counts, in their cells. */
    public double[] densityOf(DiscreteMfgSystem system, State state) {
        return new DensityReadings(system.layout(), this).read(system.initialDensity(), state.density());
    }

    /** A copy with only these measurements, by their index. */
    public Measurements select(int... rows) {
        UnaryOperator<double[]> pick = all -> all.length == 0 ? all : Vectors.at(all, rows);
        int[] kept = rows.clone();
        return new Measurements(
                IntStream.of(rows).mapToObj(row -> points[row]).toArray(double[][]::new),
                pick.apply(values),
                pick.apply(noise),
                pick.apply(volumes),
                outliers,
                i -> name(kept[i]),
                populations.isEmpty()
                        ? populations
                        : IntStream.of(rows).mapToObj(populations::get).toList(),
                headCount);
    }

    /** The points. Not to be changed. */
    public double[][] points() {
        return points;
    }

    /** The values. Not to be changed. */
    public double[] values() {
        return values;
    }

    /** The standard deviation of each value's noise; empty if it is not known. Not to be changed. */
    public double[] noise() {
        return noise;
    }

    /** The one standard deviation at which the values would tell as much, which their weight stands for; if known. */
    public OptionalDouble noiseLevel() {
        return noise.length == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(1
                        / Vectors.rms(
                                DoubleStream.of(noise).map(sigma -> 1 / sigma).toArray()));
    }

    /** The volume that each count covers; empty for other values. Not to be changed. */
    public double[] volumes() {
        return volumes;
    }

    /** Whether the values are counts of individuals. */
    public boolean isCounts() {
        return volumes.length > 0;
    }

    /** Whether they count the game's own people. */
    public boolean isHeadCount() {
        return headCount;
    }

    /** Whose density a measurement is; empty for the total. */
    public String population(int index) {
        return populations.isEmpty() ? "" : populations.get(index);
    }

    /** Whether the noise has heavy tails. */
    public boolean hasOutliers() {
        return outliers;
    }

    /** What warnings call a measurement. */
    public String name(int index) {
        return names.apply(index);
    }
}
