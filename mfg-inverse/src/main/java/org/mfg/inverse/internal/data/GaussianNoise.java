package org.mfg.inverse.internal.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import org.mfg.core.internal.Vague;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.internal.numerics.Statistics;

/**
 * Values with Gaussian noise. Beyond the knee a value's weight falls as the fourth power of its misfit, so that an
 * outlier drops out while clean data are fitted as by plain least squares.
 */
public final class GaussianNoise implements Likelihood {
    /** Without a known level, the noise is first taken to be this share of the data's spread. */
    private static final double FIRST_SHARE = 0.05;

    /** No noise is taken to be below this share of the data's size. */
    private static final double LEAST_SHARE = 1e-5;

    /** With outliers, the spread is at most so many times the typical distance from the centre. */
    private static final double WIDEST = 20;

    private static final double MOSTLY = 0.75;
    private static final int MANY = 20;

    private final Measurements data;

    /** The level that the weight stands for, if known. */
    private final double level;

    /** That level over each value's own; 0 for one that is left out. */
    private final double[] trust;

    /** Whether their zero means something, as a density's does. A cost's constant can be any size, and says nothing about its noise. */
    private final boolean absolute;

    public GaussianNoise(Measurements data, BitSet leftOut, boolean absolute) {
        this.absolute = absolute;
        this.data = data;
        double[] noise = data.noise();
        level = data.noiseLevel().orElse(Double.NaN);
        trust = new double[data.values().length];
        Arrays.setAll(trust, i -> leftOut.get(i) ? 0 : noise.length == 0 ? 1 : level / noise[i]);
    }

    @Override
    public Measurements data() {
        return data;
    }

    @Override
    public Misfit at(double[] readings, double knee) {
        double[] residual = new double[trust.length];
        double[] slope = new double[trust.length];
        double loss = 0;
        double count = 0;
        for (int i = 0; i < trust.length; i++) {
            double off = trust[i] * (readings[i] - data.values()[i]);
            double root = Math.abs(off) > knee ? knee * knee / (off * off) : 1;
            residual[i] = root * off;
            slope[i] = root * trust[i];
            loss += root < 1 ? knee * knee * (1 - root / 2) : off * off / 2;
            count += trust[i] > 0 ? root * root : 0;
        }
        return new Misfit(readings, loss, residual, slope, new double[0], count, 1);
    }

    @Override
    public double firstNoise(double usual) {
        if (!hasUnknownLevel()) {
            return level;
        }
        double floor = absolute ? Math.abs(centre()) / 100 : 0;
        double spread = Math.max(spread(), spread() > 0 && usual > 0 ? Math.min(floor, usual) : floor);
        return Math.max(resolution(), FIRST_SHARE * (spread() > 0 ? spread : Math.max(spread, usual)));
    }

    /**
     * Many exact zeros mean that anything under the least other value was read as 0, as counts are. Without this floor
     * on the noise, the evidence would fit the zeros ever better, by ever higher hills in the cost.
     */
    private double resolution() {
        double[] others = DoubleStream.of(data.values())
                .filter(value -> value != 0)
                .map(Math::abs)
                .toArray();
        return others.length > 0 && others.length < MOSTLY * trust.length && trust.length >= MANY
                ? Vectors.min(others) / 2
                : 0;
    }

    /** Of the values; with outliers, one that they do not move. */
    public double centre() {
        return data.hasOutliers() ? Statistics.median(telling()) : trustedMean();
    }

    private double[] telling() {
        return Vectors.at(data.values(), Vague.others(data.values(), data.noise()));
    }

    private double trustedMean() {
        double[] weights = trust.clone();
        Vectors.multiply(trust, weights, weights);
        return weights.length == 0 ? 0 : Vectors.dot(weights, data.values()) / Vectors.sum(weights, 0, weights.length);
    }

    /** Of the values about their centre; 0 if they are equal. */
    public double spread() {
        double[] centred = telling();
        Vectors.addConstant(-centre(), centred, 0, centred.length);
        // A cost that is flat but for one hill has a small typical size, which is only taken to bound its spread.
        double most = data.hasOutliers() ? WIDEST * Statistics.robustSize(centred) : 0;
        double spread = most > 0 ? Math.min(most, Vectors.rms(centred)) : Vectors.rms(centred);
        return spread > 1e-12 * Math.abs(centre()) ? spread : 0;
    }

    public double leastNoise(double usual) {
        return Math.max(resolution(), LEAST_SHARE * firstNoise(usual) / FIRST_SHARE);
    }

    @Override
    public boolean hasUnknownLevel() {
        return data.noise().length == 0;
    }

    @Override
    public double information(double size) {
        return size * size * trust.length;
    }
}
