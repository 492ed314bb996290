package org.mfg.inverse.internal.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vague;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/** Looks for order in a misfit, which noise would not have. */
public final class MisfitPattern {
    /** Standard deviations that chance does not reach. */
    private static final double SIGNIFICANT = 4;

    /** A weaker correlation of neighbours changes the error bars little, however certain it is. */
    private static final double CORRELATED = 0.2;

    /** The factor by which the data's total must drift against the fit's. */
    private static final double DRIFT = 1.3;

    /** Values are on another scale than the fit if a factor of this much leaves only that share of their spread. */
    private static final double OTHER_SCALE = 3;

    private static final double IN_STEP = 0.35;
    private static final int FEWEST_IN_STEP = 6;

    /** Values are on another level if their sum is this share off the fit's, and their signs and their mean misfit lean that way by so many standard deviations. */
    private static final double OTHER_LEVEL = 0.05;

    private static final double ONE_SIDED = 3.3;

    private static final int MOST_PERIODS = 8;
    private static final int FEWEST_ROWS = 4;

    /** Of a key to sort by: for each of four coordinates, and for the measurement's index. */
    private static final int BITS = 9;

    private static final int INDEX_BITS = 27;

    private MisfitPattern() {}

    /** Whether the misfits of neighbours agree: along a curve through space and time, at one place, or at one time. */
    public static boolean isStructured(Layout layout, double[][] points, double[] misfit) {
        int axes = layout.grid().dimension();
        long[][] orders = new long[layout.isStationary() ? 1 : 3][points.length];
        for (int i = 0; i < points.length; i++) {
            orders[0][i] = zOrder(layout, points[i], points[i].length) << INDEX_BITS | i;
            if (!layout.isStationary()) {
                long place = zOrder(layout, points[i], axes);
                long time = bits(points[i][axes] / layout.horizon());
                orders[1][i] = (place << BITS | time) << INDEX_BITS | i;
                orders[2][i] = (time << (axes * BITS) | place) << INDEX_BITS | i;
            }
        }
        for (long[] order : orders) {
            Arrays.sort(order);
            double[] ordered = new double[order.length];
            Arrays.setAll(ordered, i -> misfit[(int) (order[i] % (1 << INDEX_BITS))]);
            if (agrees(ordered)) {
                return true;
            }
        }
        return false;
    }

    /** Notices values that rise and fall with the fit, but by another amount. */
    public static Optional<String> scale(Measurements data, Misfit misfit) {
        int[] rows = telling(data, misfit);
        double[] values = centred(Vectors.at(data.values(), rows));
        double[] fitted = centred(Vectors.at(misfit.fitted(), rows));
        double slope = Vectors.dot(values, fitted) / Vectors.dot(fitted, fitted);
        double left = Vectors.norm(Vectors.plus(values, -slope, fitted));
        return Optional.of("the values vary in step with the fit, but " + Numbers.digits(slope, 2)
                        + " times as much, and it has taken them for noise; are they in another unit?")
                .filter(unused -> values.length >= FEWEST_IN_STEP
                        && (slope > OTHER_SCALE || (slope > 0 && slope < 1 / OTHER_SCALE))
                        && left < IN_STEP * Vectors.norm(values));
    }

    /** A remark if far more values lie on one side of the fit than on the other, which no cost mends where the mass is given. */
    public static Optional<String> level(Measurements data, Misfit misfit) {
        int[] rows = telling(data, misfit);
        double[] off = Vectors.at(misfit.residual(), rows);
        long above = IntStream.of(rows)
                .filter(i -> data.values()[i] > misfit.fitted()[i])
                .count();
        double ratio = IntStream.of(rows).mapToDouble(i -> data.values()[i]).sum()
                / IntStream.of(rows).mapToDouble(i -> misfit.fitted()[i]).sum();
        return Optional.of(
                        Math.max(above, rows.length - above) + " of the " + rows.length + " values lie "
                                + (ratio > 1 ? "above" : "below") + " the fit, and together they are "
                                + Numbers.digits(ratio, 3)
                                + " times as large. No cost changes the total, so check model.mass and their unit, or give scale")
                .filter(unused -> (2 * above - rows.length) * Math.signum(ratio - 1)
                                > ONE_SIDED * Math.sqrt(rows.length)
                        && Math.abs(ratio - 1) > OTHER_LEVEL
                        // Skewed noise leans too, but has no mean.
                        && Math.abs(Vectors.mean(off)) * Math.sqrt(off.length) > ONE_SIDED * Vectors.rms(centred(off)));
    }

    /** Copies and vague values have no say. */
    private static int[] telling(Measurements data, Misfit misfit) {
        return IntStream.of(Vague.others(data.values(), data.noise()))
                .filter(i -> misfit.slope()[i] > 0)
                .toArray();
    }

    private static double[] centred(double[] values) {
        return Vectors.plus(values, -Vectors.mean(values), Vectors.filled(values.length, 1));
    }

    /** The steps lie off the round shares that nodes have, so that rounding does not move a node across one. */
    private static long bits(double share) {
        return (long) (Math.max(0, Math.min(1, share)) * ((1 << BITS) - 1) + 0.37);
    }

    /** The place along Morton's curve, which keeps near points near. */
    private static long zOrder(Layout layout, double[] point, int coordinates) {
        Grid grid = layout.grid();
        long order = 0;
        for (int a = 0; a < coordinates; a++) {
            double share = a < grid.dimension()
                    ? (grid.axis(a).index(point[a]) + 0.5) / (grid.axis(a).points() + 1)
                    : point[a] / layout.horizon();
            long bits = bits(share);
            for (int bit = 0; bit < BITS; bit++) {
                order |= (bits >> bit & 1) << (bit * coordinates + a);
            }
        }
        return order;
    }

    /** By the correlation of successive values, against what it would be if each had a random sign. */
    private static boolean agrees(double[] values) {
        double sum = 0;
        double squares = 0;
        double signs = 0;
        double pairs = 0;
        for (int i = 1; i < values.length; i++) {
            double product = values[i - 1] * values[i];
            sum += product;
            squares += product * product;
            signs += Math.signum(product);
            pairs += Math.abs(Math.signum(product));
        }
        // The signs tell where a few large misfits rule the sum, if they are about as often of either kind.
        boolean balanced = Math.abs(DoubleStream.of(values).map(Math::signum).sum()) < 0.3 * values.length;
        return sum > CORRELATED * Vectors.dot(values, values)
                && (sum > SIGNIFICANT * Math.sqrt(squares) || (balanced && signs > SIGNIFICANT * Math.sqrt(pairs)));
    }

    /** A remark if the data's total drifts in time against the fit's, which no cost mends in a closed game. */
    public static Optional<String> totals(Layout layout, Measurements data, Misfit misfit) {
        double[] times = Stream.of(data.points())
                .mapToDouble(point -> point[point.length - 1] + 0.0)
                .toArray();
        double[] distinct = Vectors.distinct(times);
        int count = Math.min(MOST_PERIODS, distinct.length);
        Period[] all = new Period[count];
        Arrays.setAll(all, unused -> new Period(data.isCounts()));
        for (int i : telling(data, misfit)) {
            double fitted = misfit.fitted()[i];
            boolean aside =
                    data.hasOutliers() && Math.abs(misfit.residual()[i]) < Math.abs(fitted - data.values()[i]) / 10;
            if (!aside) {
                all[(int) ((long) Arrays.binarySearch(distinct, times[i]) * count / distinct.length)].add(
                        times[i], data.values()[i], fitted);
            }
        }
        List<Period> periods = Stream.of(all)
                .filter(period -> period.fitted > 0 && period.rows >= FEWEST_ROWS)
                .toList();
        if (periods.size() < 2) {
            return Optional.empty();
        }
        Period fullest = Collections.max(periods, Comparator.comparingDouble(Period::ratio));
        Period emptiest = Collections.min(periods, Comparator.comparingDouble(Period::ratio));
        if (!(fullest.ratio() > DRIFT * emptiest.ratio()
                && fullest.ratio() - emptiest.ratio()
                        > (SIGNIFICANT + 1) * Math.hypot(fullest.error(), emptiest.error()))) {
            return Optional.empty();
        }
        boolean falls = fullest.from < emptiest.from;
        return Optional.of("this model cannot fit these data: their total " + (falls ? "falls" : "rises")
                + " in time against the fit's, but nobody enters or leaves the game. They add up to "
                + (falls ? fullest : emptiest).describe() + ", and to " + (falls ? emptiest : fullest).describe());
    }

    /** The sums over some times. */
    private static final class Period {
        private final boolean counts;
        private double from = Double.POSITIVE_INFINITY;
        private double to = Double.NEGATIVE_INFINITY;
        private int rows;
        private double measured;
        private double fitted;
        private double measuredSquares;
        private double products;
        private double fittedSquares;

        Period(boolean counts) {
            this.counts = counts;
        }

        void add(double time, double value, double fit) {
            from = Math.min(from, time);
            to = Math.max(to, time);
            rows++;
            measured += value;
            fitted += fit;
            measuredSquares += value * value;
            products += value * fit;
            fittedSquares += fit * fit;
        }

        double ratio() {
            return measured / fitted;
        }

        /** Of the ratio, from the scatter about the fit times that ratio. */
        double error() {
            double scatter = measuredSquares - 2 * ratio() * products + ratio() * ratio() * fittedSquares;
            return Math.sqrt(Math.max(scatter * rows / (rows - FEWEST_ROWS + 1), counts ? Math.max(1, measured) : 0))
                    / fitted;
        }

        String describe() {
            return Numbers.digits(measured, 3) + " (fitted: " + Numbers.digits(fitted, 3) + ") "
                    + (from == to ? "at t = " : "from t = " + Numbers.brief(from) + " to ") + Numbers.brief(to);
        }
    }
}
