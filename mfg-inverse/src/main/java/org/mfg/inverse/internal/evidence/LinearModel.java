package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Observables;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.Misfit;
import org.mfg.inverse.internal.data.TrackNoise;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.objective.ObjectivePoint;
import org.mfg.inverse.internal.objective.ReducedObjective;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Pull;

/**
 * The data as a linear model through one point: {@code rows (raw - point.raw) + misfit} is noise. The rows are those
 * of the density's sketch, of the cost's, and of the unknowns' own priors, in that order.
 */
public final class LinearModel {
    static final int DENSITY = 0;
    static final int COST = 1;

    final ObjectivePoint point;
    final List<double[]> rows = new ArrayList<>();
    final List<Block> blocks = new ArrayList<>();
    public final boolean truncated;
    private final Sketch density;
    private final Sketch cost = new Sketch();
    private double[] misfit = new double[0];
    private @Nullable List<double[]> chances;

    /** Rows with one level of noise. They stand for {@code count} measurements, whose other parts are pure noise. */
    record Block(int from, int to, double count, double unexplained) {}

    /** A density sketch without rows leaves the density out. */
    public LinearModel(ObjectivePoint point, Sketch density) {
        this(point, density, coordinate -> Pull.of(coordinate.unknown()));
    }

    /** Through another point, with the same directions of the data. */
    LinearModel at(ObjectivePoint other, Observer observer) {
        return new LinearModel(other, density.alike(other.sketchedResidual(), observer));
    }

    /** Of the whole objective. Occam's term shapes its minimum, but is no measurement of a parameter. */
    public LinearModel whole() {
        return new LinearModel(point, density, Coordinate::pull);
    }

    private LinearModel(ObjectivePoint point, Sketch density, Function<Coordinate, Pull> pulls) {
        this.point = point;
        this.density = density;
        Weights weights = point.objective.tuning.weights();
        cost.update(
                point.costResidual(),
                point.objective.whitening,
                Math.sqrt(weights.alpha() / weights.gamma()),
                Observer.NONE);
        add(density, point.density);
        add(cost, point.cost);
        truncated = density.isTruncated() || cost.isTruncated();
        int from = rows.size();
        Fit fit = point.objective.fit;
        for (int i = 0; i < fit.unknowns.size(); i++) {
            Pull pull = pulls.apply(point.objective.tuning.coordinates().get(i));
            if (pull.precision() > 0) {
                double root = Math.sqrt(pull.precision());
                rows.add(Vectors.times(root, Vectors.unit(fit.nodes() + i, point.raw.length)));
                misfit = Vectors.concat(misfit, new double[] {root * (point.parameter(i) - pull.mean())});
            }
        }
        blocks.add(new Block(from, rows.size(), rows.size() - from, 0));
    }

    private void add(Sketch sketch, Misfit of) {
        double[] seen =
                Arrays.copyOf(sketch.project(of.residual()), sketch.rows().size());
        double unexplained = Math.max(0, Vectors.dot(of.residual(), of.residual()) - Vectors.dot(seen, seen));
        blocks.add(new Block(rows.size(), rows.size() + seen.length, of.count(), unexplained));
        rows.addAll(sketch.rows());
        misfit = Vectors.concat(misfit, seen);
    }

    /** Makes it an objective's preconditioner. */
    public void teach(ReducedObjective objective) {
        Weights weights = objective.tuning.weights();
        objective.learn(whole().standardizedRows(weights, 1 / Math.sqrt(weights.alpha())));
    }

    /** With tracks: independent parts of the noise in the density's rows, at weight 1. Otherwise none. */
    List<double[]> chances() {
        if (chances == null) {
            chances = point.objective.noise.density() instanceof TrackNoise tracks
                    ? tracks.chances(point.density, hasFixedNumber(), density::project)
                    : List.of();
        }
        return chances;
    }

    private boolean hasFixedNumber() {
        return point.game
                .capability(Observables.class)
                .map(game -> Vectors.isZero(game.at(point.solution.state()).arrivals()))
                .orElse(true);
    }

    /** The same of readings that are independent. */
    List<double[]> independent() {
        int count = blocks.get(DENSITY).to();
        return IntStream.range(0, count)
                .mapToObj(row -> IntStream.range(0, count)
                        .mapToDouble(i -> i == row ? 1 : 0)
                        .toArray())
                .toList();
    }

    /** The variance of each block's noise. */
    static double[] noise(Weights weights) {
        return new double[] {1 / weights.beta(), 1 / weights.gamma(), 1};
    }

    /** What the rows give at the point, for V less its mean and the parameters less these centres. */
    public double[] predicted(double[] centres) {
        double[] offset = point.raw.clone();
        for (int i = 0; i < centres.length; i++) {
            offset[offset.length - centres.length + i] -= centres[i];
        }
        return Dense.times(rows, offset);
    }

    /** What they should give. */
    public double[] data(double[] centres) {
        return Vectors.plus(predicted(centres), -1, misfit);
    }

    /** The parameters at the point. */
    public double[] parameters() {
        return point.parameters();
    }

    /** One number a row, each over its noise and times {@code factor}. */
    public double[] standardized(double[] values, Weights weights, double factor) {
        double[] noise = noise(weights);
        double[] scaled = values.clone();
        for (int b = 0; b < noise.length; b++) {
            Vectors.scale(
                    factor / Math.sqrt(noise[b]),
                    scaled,
                    blocks.get(b).from(),
                    blocks.get(b).to());
        }
        return scaled;
    }

    /** The rows in the same way. */
    public List<double[]> standardizedRows(Weights weights, double factor) {
        double[] ones = new double[rows.size()];
        Arrays.fill(ones, 1);
        double[] factors = standardized(ones, weights, factor);
        return IntStream.range(0, factors.length)
                .mapToObj(i -> Vectors.times(factors[i], rows.get(i)))
                .toList();
    }

    /** The column of a constant in V. Where nobody enters or leaves the density ignores it, and its rows hold only their own error. */
    double[] levelColumn(List<double[]> of) {
        Fit fit = point.objective.fit;
        boolean closed = !fit.layout.isOpen();
        return IntStream.range(0, of.size())
                .mapToDouble(i -> closed && i < blocks.get(DENSITY).to() ? 0 : Vectors.sum(of.get(i), 0, fit.nodes()))
                .toArray();
    }

    Sketch sketch(int block) {
        return block == DENSITY ? density : cost;
    }

    /** The column of one parameter in some rows. */
    double[] column(List<double[]> of, int parameter) {
        int at = point.objective.fit.nodes() + parameter;
        return of.stream().mapToDouble(row -> row[at]).toArray();
    }
}
