package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mfg.core.Observer;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.numerics.Dense;
import org.mfg.inverse.internal.numerics.Sensitivity;
import org.mfg.inverse.internal.prior.Whitening;

/**
 * A few rows {@code B = Q^T A} that carry all that a {@link Sensitivity} A can tell above its noise. Q is an orthonormal
 * basis of the readings that draws from the prior produce (Halko, Martinsson and Tropp's range finder); for few
 * readings it is the identity. Nothing of the grid's size squared is formed.
 */
public final class Sketch {
    public static final int MOST_ROWS = 700;

    /** Up to this many readings, one row each costs no more than finding fewer. */
    private static final int FEW = 200;

    /** The directions' worth of information that may be left out, and more among many readings. */
    private static final double LEFT_OUT = 0.1;

    /** Draws in a row that must add nothing above the noise before the basis is complete. */
    private static final int QUIET_DRAWS = 3;

    /** With a basis of this share of the raw variables, one solve for each of those is cheaper than to keep it up. */
    private static final double WHOLE_SHARE = 0.7;

    /** The linear solves that are asked for at once. */
    private static final int BATCH = 8;

    private final Random random = Seeds.random(0);
    private final List<double[]> basis = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();
    private boolean truncated;
    private boolean isWhole;

    public static int mostRows(int readings) {
        return Math.min(readings, MOST_ROWS);
    }

    /** Not to be changed. */
    List<double[]> rows() {
        return rows;
    }

    /** Whether it stopped at {@link #MOST_ROWS} although the readings tell more. */
    boolean isTruncated() {
        return truncated;
    }

    /** Drops the rows, because the sensitivity has changed; the basis still serves. */
    public void invalidate() {
        rows.clear();
    }

    /** Grows the basis until what a whitened draw adds to it is under {@code noise}, and fills in missing rows. */
    public void update(Sensitivity sensitivity, Whitening prior, double noise, Observer observer) {
        int count = sensitivity.count();
        if (count > FEW
                && (isWhole
                        || (rows.isEmpty()
                                && prior.rawSize() <= MOST_ROWS
                                && basis.size() > WHOLE_SHARE * prior.rawSize()))) {
            takeWhole(sensitivity, prior.rawSize(), observer);
            return;
        }
        if (count > FEW) {
            grow(sensitivity, prior, noise * Math.sqrt(LEFT_OUT + count / 400.0), observer);
        }
        truncated = basis.size() == MOST_ROWS && count > MOST_ROWS;
        fill(sensitivity, observer);
    }

    /** The sketch of another sensitivity in this one's basis. */
    Sketch alike(Sensitivity sensitivity, Observer observer) {
        Sketch other = new Sketch();
        other.basis.addAll(basis);
        other.fill(sensitivity, observer);
        return other;
    }

    private void fill(Sensitivity sensitivity, Observer observer) {
        int count = sensitivity.count();
        int wanted = count > FEW ? basis.size() : count;
        while (rows.size() < wanted) {
            requireRunning(observer);
            rows.addAll(sensitivity.pullAll(
                    batch(rows.size(), wanted, i -> count > FEW ? basis.get(i) : Vectors.unit(i, count))));
        }
    }

    private void grow(Sensitivity sensitivity, Whitening prior, double least, Observer observer) {
        int most = mostRows(sensitivity.count());
        int before = basis.size();
        int quiet = 0;
        while (quiet < QUIET_DRAWS && basis.size() < most) {
            requireRunning(observer);
            // Only a basis that is still growing fast is worth more draws than could complete it.
            int draws = quiet == 0 && basis.size() > before + BATCH ? BATCH : QUIET_DRAWS - quiet;
            for (double[] novel : sensitivity.pushAll(batch(
                    0,
                    Math.min(draws, most - basis.size()),
                    unused -> prior.toRaw(Seeds.uniform(random, prior.size()))))) {
                double whole = Vectors.norm(novel);
                orthogonalize(novel);
                double size = Vectors.norm(novel);
                if (size > Math.max(least, 1e-9 * whole)) {
                    basis.add(Vectors.times(1 / size, novel));
                    quiet = 0;
                } else {
                    quiet++;
                }
            }
        }
    }

    /** The next vectors from {@code from} on, none beyond {@code to}. */
    private static List<double[]> batch(int from, int to, IntFunction<double[]> vector) {
        return IntStream.range(from, Math.min(to, from + BATCH))
                .mapToObj(vector)
                .toList();
    }

    /** The QR factorization of all of A, by Gram and Schmidt. */
    private void takeWhole(Sensitivity sensitivity, int variables, Observer observer) {
        isWhole = true;
        if (!rows.isEmpty()) {
            return;
        }
        basis.clear();
        List<double[]> columns = List.of();
        for (int j = 0; j < variables; j++) {
            requireRunning(observer);
            if (j % BATCH == 0) {
                columns = sensitivity.pushAll(batch(j, variables, i -> Vectors.unit(i, variables)));
            }
            double[] column = columns.get(j % BATCH);
            double whole = Vectors.norm(column);
            double[] shares = orthogonalize(column);
            for (int i = 0; i < shares.length; i++) {
                rows.get(i)[j] = shares[i];
            }
            double size = Vectors.norm(column);
            if (size > 1e-9 * whole) {
                basis.add(Vectors.times(1 / size, column));
                rows.add(Vectors.times(size, Vectors.unit(j, variables)));
            }
        }
    }

    /** Takes the basis out of some readings, in place, and returns their coefficients in it. */
    private double[] orthogonalize(double[] readings) {
        double[] total = new double[basis.size()];
        for (int pass = 0; pass < 2; pass++) {
            double[] shares = project(readings);
            Vectors.axpy(-1, Dense.combine(basis, shares, readings.length), readings);
            Vectors.axpy(1, shares, total);
        }
        return total;
    }

    private static void requireRunning(Observer observer) {
        if (observer.stopRequested()) {
            throw new ArithmeticException("stopped on request");
        }
    }

    /** Row {@code index} of Q. */
    double[] basisRow(int index, int count) {
        return count > FEW ? basis.stream().mapToDouble(column -> column[index]).toArray() : Vectors.unit(index, count);
    }

    /** {@code Q^T readings}. */
    double[] project(double[] readings) {
        return readings.length > FEW ? Dense.times(basis, readings) : readings.clone();
    }
}
