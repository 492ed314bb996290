package org.mfg.inverse.internal.evidence;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.numerics.Products;
import org.mfg.inverse.internal.prior.Gram;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * Data whose covariance is {@code signal G + Z Z^T + noise}, with one level of noise for each block of rows. It finds
 * the variances of greatest evidence, by MacKay's update far from them and Newton's, with the average information,
 * near them.
 *
 * <p>Each variance has a weak prior about its usual value, half-Cauchy for the noise. Without it, few measurements that
 * can be fitted exactly are often found to have no noise at all, and few noisy ones no signal.
 *
 * @param columns those of Z
 * @param levels the signal's, and then each block's
 */
record Regression(double[] data, List<LinearModel.Block> blocks, List<double[]> columns, List<Level> levels) {

    private static final int MOST_ROUNDS = 40;
    private static final double SETTLED = 5e-3;
    private static final double LONGEST_STEP = 4;

    /** Beyond this ratio of signal to noise variance, rounding swamps the noise. */
    private static final double MOST_SIGNAL = 1e13;

    private static final int FEW = 60;

    /** A deviance within this of the estimate's is within one standard error of it. */
    private static final double AS_LIKELY = 1;

    /** A variance to find: the least and the usual one. */
    record Level(double least, double usual) {
        static final Level FIXED = new Level(0, 0);

        boolean isFixed() {
            return usual == 0;
        }
    }

    /** The variances, as the levels are ordered, and -2 ln of their evidence, less a constant. */
    record Variances(double[] values, double deviance) {
        double signal() {
            return values[0];
        }
    }

    /** Of a model's data, with the usual variance of the signal, 0 if that is fixed, and the levels of the density's noise and of the cost's. */
    static Regression of(LinearModel model, Unknowns unknowns, double usual, List<Level> ofNoise) {
        return new Regression(
                model.data(model.parameters()),
                model.blocks,
                unknowns.columns(model),
                List.of(new Level(0, usual), ofNoise.get(0), ofNoise.get(1), Level.FIXED));
    }

    /** The weights of greatest evidence under the prior in force. */
    static Weights weightsAlone(LinearModel model, Unknowns unknowns, List<Level> ofNoise) {
        Tuning present = Dispersion.of(model, unknowns);
        DMatrixRMaj gram = unknowns.fit()
                .costGrid(present.prior())
                .map(grid -> Gram.exact(grid, model.rows, present.prior()))
                .orElseGet(() -> new DMatrixRMaj(model.rows.size(), model.rows.size()));
        double[] found = of(model, unknowns, 0, ofNoise)
                .maximize(gram, Vectors.concat(new double[] {1}, LinearModel.noise(present.weights())))
                .values();
        return Weights.of(1, 1 / found[1], 1 / found[2]);
    }

    Variances maximize(DMatrixRMaj gram, double[] start) {
        Trial best = new Trial(gram, start);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] step = best.step();
            Trial next = best;
            for (double share = 1; share > 0.1 && !(next.deviance < best.deviance); share /= 3) {
                if (share * best.gain(step) < SETTLED) {
                    return new Variances(best.variances, best.deviance);
                }
                next = best.moved(share, step);
            }
            if (!(next.deviance < best.deviance)) {
                break;
            }
            best = next;
        }
        return new Variances(best.variances, best.deviance);
    }

    /** Whether a block has so few values that a fit can follow them all, and leave their noise to its prior. A single one sets no bound on it at all. */
    boolean mayHideNoise(int block) {
        return !levels.get(block + 1).isFixed()
                && blocks.get(block).count() <= FEW
                && blocks.get(block).count() > 1;
    }

    /** The variances, with that block's noise as large as the data alone allow. */
    double[] withMostNoise(int block, DMatrixRMaj gram, double[] variances) {
        Trial most = new Trial(gram, variances);
        double limit = most.ofData + AS_LIKELY;
        double[] up = Vectors.unit(block + 1, variances.length);
        for (int rung = 0; rung < MOST_ROUNDS; rung++) {
            Trial next = most.moved(1, up);
            if (!(next.ofData < limit)) {
                break;
            }
            most = next;
            limit = Math.min(limit, most.ofData + AS_LIKELY);
        }
        return most.variances;
    }

    /** The evidence at some variances. In the logarithm of each, the deviance has the slope {@code expected - found}. */
    private final class Trial {
        private final DMatrixRMaj gram;
        private final double[] variances;
        private final double[] least = new double[levels.size()];
        private final double[] found = new double[levels.size()];
        private final double[] expected = new double[levels.size()];
        private final Dense covariance;
        private final double[] shares;
        private final double deviance;

        /** Its part that is not the levels' own priors. */
        private final double ofData;

        Trial(DMatrixRMaj gram, double[] proposed) {
            this.gram = gram;
            variances = proposed.clone();
            DMatrixRMaj matrix = gram.copy();
            CommonOps_DDRM.scale(variances[0], matrix);
            for (int b = 0; b < blocks.size(); b++) {
                LinearModel.Block block = blocks.get(b);
                double signal = IntStream.range(block.from(), block.to())
                        .mapToDouble(i -> matrix.get(i, i))
                        .sum();
                least[b + 1] = levels.get(b + 1).isFixed()
                        ? 0
                        : Math.max(levels.get(b + 1).least(), signal / MOST_SIGNAL);
                variances[b + 1] = Math.max(least[b + 1], variances[b + 1]);
                for (int i = block.from(); i < block.to(); i++) {
                    matrix.add(i, i, variances[b + 1]);
                }
            }
            for (double[] column : columns) {
                DMatrixRMaj vector = DMatrixRMaj.wrap(column.length, 1, column);
                CommonOps_DDRM.multAddTransB(vector, vector, matrix);
            }
            covariance = Dense.factor(matrix, 0);
            shares = covariance.solve(data);
            double sum = Vectors.dot(shares, data) + covariance.logDeterminant();
            double ofPriors = 0;
            for (int k = 0; k < variances.length; k++) {
                if (!levels.get(k).isFixed()) {
                    double ratio = variances[k] / levels.get(k).usual();
                    ofPriors += (lift(k) + 1) * Math.log1p(ratio) - lift(k) * Math.log(ratio);
                    sum += k == 0
                            ? 0
                            : blocks.get(k - 1).unexplained() / variances[k]
                                    + unseen(blocks.get(k - 1)) * Math.log(variances[k]);
                }
            }
            ofData = sum;
            deviance = sum + ofPriors;
        }

        /** The measurements that a level's own prior is worth against a variance far under the usual one. */
        private int lift(int level) {
            return level == 0 ? 2 : 1;
        }

        private double unseen(LinearModel.Block block) {
            return block.count() - (block.to() - block.from());
        }

        /** In the logarithms. */
        double[] step() {
            int count = variances.length;
            double[] diagonal = covariance.inverseDiagonal();
            double[][] parts = new double[count][data.length];
            double[] outside = new double[count];
            // The signal's part of the data, and of their number, is what the others leave.
            parts[0] = data.clone();
            expected[0] = data.length;
            for (double[] column : columns) {
                Vectors.axpy(-Vectors.dot(column, shares), column, parts[0]);
                expected[0] -= Vectors.dot(column, covariance.solve(column));
            }
            for (int k = 1; k < count; k++) {
                LinearModel.Block block = blocks.get(k - 1);
                Vectors.axpy(variances[k], shares, parts[k], block.from(), block.to());
                Vectors.axpy(-1, parts[k], parts[0]);
                double seen = variances[k] * Vectors.sum(diagonal, block.from(), block.to());
                expected[0] -= seen;
                expected[k] = seen + unseen(block);
                outside[k] = block.unexplained() / variances[k];
            }
            DMatrixRMaj information = new DMatrixRMaj(count, count);
            double[] pull = new double[count];
            for (int k = 0; k < count; k++) {
                found[k] = Math.max(0, Vectors.dot(parts[k], shares)) + outside[k] + lift(k);
                expected[k] = Math.max(0, expected[k])
                        + (lift(k) + 1)
                                * variances[k]
                                / (variances[k] + levels.get(k).usual());
                if (levels.get(k).isFixed() || (variances[k] <= least[k] && found[k] < expected[k])) {
                    parts[k] = new double[data.length];
                    found[k] = expected[k];
                } else {
                    pull[k] = found[k] * Math.log(found[k] / expected[k]);
                }
                information.set(k, k, outside[k] + 1);
            }
            List<double[]> halves = Stream.of(parts).map(covariance::halfSolve).toList();
            CommonOps_DDRM.addEquals(information, Products.symmetric(halves, halves));
            double[] step = Dense.factor(information, 0).solve(pull);
            return Vectors.times(Math.min(1, LONGEST_STEP / Vectors.maxAbs(step)), step);
        }

        /** The fall of the deviance along a step, to first order. */
        double gain(double[] step) {
            return Vectors.dot(Vectors.plus(found, -1, expected), step);
        }

        Trial moved(double share, double[] step) {
            double[] next = new double[variances.length];
            Arrays.setAll(next, k -> variances[k] * Math.exp(share * step[k]));
            return new Trial(gram, next);
        }
    }
}
