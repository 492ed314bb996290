package org.mfg.inverse.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.mfg.core.internal.Vectors;

/**
 * Bayesian linear regression of several data sets, each with its own noise, on shared features. The first features
 * have a common unknown variance, and the rest variance 1. MacKay's fixed point finds the variances of greatest
 * evidence.
 *
 * <p>Each noise level has a half-Cauchy prior, worth about one measurement. Without it, few measurements that the features
 * can fit exactly are often found to have no noise at all.
 */
final class Regression {
    private static final int MOST_ROUNDS = 60;
    private static final double SETTLED = 2e-3;

    /** Beyond this ratio of signal to noise variance, rounding swamps the noise. */
    private static final double MOST_SIGNAL = 1e13;

    private final List<Data> sets;
    private final int scaled;
    private final List<DMatrixRMaj> grams;

    /**
     * One data set: {@code values} are explained by the {@code features}, one array each. They stand for {@code count}
     * measurements, whose other components are pure noise with the squared norm {@code unexplained}. The least and
     * the usual noise are variances.
     */
    record Data(
            List<double[]> features,
            double[] values,
            int count,
            double unexplained,
            double leastNoise,
            double usualNoise) {}

    /** The variance of the features, that of each set's noise, and -2 ln of the evidence, less a constant. */
    record Variances(double signal, double[] noise, double deviance) {
        /** A start from which the data are taken at their word. */
        Variances quieter() {
            return new Variances(signal, Vectors.times(1e-3, noise), deviance);
        }
    }

    Regression(List<Data> sets, int scaled) {
        this.sets = sets;
        this.scaled = scaled;
        grams = sets.stream()
                .map(set -> Dense.products(set.features(), set.features()))
                .toList();
    }

    Variances maximize(Variances start) {
        Variances current = start;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Variances next = improve(current);
            double change = Math.abs(Math.log(next.signal() / current.signal()));
            for (int s = 0; s < sets.size(); s++) {
                change = Math.max(change, Math.abs(Math.log(next.noise()[s] / current.noise()[s])));
            }
            // A variance that drifts without moving the evidence is one that the data do not determine.
            boolean flat = round > 0 && Math.abs(next.deviance() - current.deviance()) < SETTLED;
            current = next;
            if (change < SETTLED || flat) {
                break;
            }
        }
        return current;
    }

    /** The next variances, with the deviance of the present ones. */
    private Variances improve(Variances now) {
        int size = grams.get(0).numRows;
        DMatrixRMaj precision = new DMatrixRMaj(size, size);
        double[] rhs = new double[size];
        for (int s = 0; s < sets.size(); s++) {
            CommonOps_DDRM.addEquals(precision, 1 / now.noise()[s], grams.get(s));
            Vectors.axpy(
                    1 / now.noise()[s],
                    Dense.times(sets.get(s).features(), sets.get(s).values()),
                    rhs);
        }
        for (int i = 0; i < size; i++) {
            precision.add(i, i, i < scaled ? 1 / now.signal() : 1);
        }
        Dense posterior = Dense.factor(precision, 0);
        DMatrixRMaj covariance = posterior.inverse();
        double[] mean = posterior.solve(rhs);
        double energy = Vectors.dot(mean, mean, 0, scaled);
        double determined = scaled - trace(covariance) / now.signal();
        double signal = bounded(energy / determined, now.signal());
        double deviance = energy / now.signal()
                + Vectors.dot(mean, mean, scaled, size)
                + scaled * Math.log(now.signal())
                + posterior.logDeterminant();
        double[] noise = new double[sets.size()];
        for (int s = 0; s < noise.length; s++) {
            Data set = sets.get(s);
            double[] misfit = Vectors.plus(set.values(), -1, Dense.combine(set.features(), mean, set.values().length));
            double squares = Vectors.dot(misfit, misfit) + set.unexplained();
            double free = set.count() - Vectors.dot(covariance.data, grams.get(s).data) / now.noise()[s];
            double least = Math.max(set.leastNoise(), signal * trace(grams.get(s)) / MOST_SIGNAL);
            double present = now.noise()[s];
            double pull = 2 * present / (present + set.usualNoise());
            noise[s] = Math.max(least, bounded((squares + present) / (free + pull), present));
            deviance += squares / present
                    + (set.count() - 1) * Math.log(present)
                    + 2 * Math.log(present + set.usualNoise());
        }
        return new Variances(signal, noise, deviance);
    }

    private double trace(DMatrixRMaj matrix) {
        return IntStream.range(0, scaled).mapToDouble(i -> matrix.get(i, i)).sum();
    }

    /** Within a factor of 100 of the present value, which stands if the data say nothing. */
    private static double bounded(double proposed, double present) {
        return proposed >= 0 ? Math.max(present / 100, Math.min(present * 100, proposed)) : present;
    }
}
