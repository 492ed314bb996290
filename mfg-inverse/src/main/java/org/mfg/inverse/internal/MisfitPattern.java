package org.mfg.inverse.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/** Looks for order in a misfit, which noise would not have. */
final class MisfitPattern {
    /** Standard deviations that chance does not reach. */
    private static final double SIGNIFICANT = 4;

    /** A weaker correlation of neighbours changes the error bars little, however certain it is. */
    private static final double CORRELATED = 0.2;

    /** The factor by which the data's total must drift against the fit's. */
    private static final double DRIFT = 1.3;

    private static final int MOST_PERIODS = 8;
    private static final int BITS = 15;

    private MisfitPattern() {}

    /** Whether the misfits of neighbours agree: along a curve through space and time, or at one place in time. */
    static boolean isStructured(Layout layout, double[][] points, double[] misfit) {
        int axes = layout.grid().dimension();
        long[] everywhere = Stream.of(points)
                .mapToLong(point -> zOrder(layout, point, point.length))
                .toArray();
        long[] inSpace = Stream.of(points)
                .mapToLong(point -> zOrder(layout, point, axes))
                .toArray();
        Comparator<Integer> byPlace = Comparator.comparingLong(i -> inSpace[i]);
        Comparator<Integer> byTime = Comparator.comparingDouble(i -> points[i][points[i].length - 1]);
        return Stream.of(
                        Comparator.<Integer>comparingLong(i -> everywhere[i]),
                        byPlace.thenComparing(byTime),
                        byTime.thenComparing(byPlace))
                .anyMatch(order -> agrees(IntStream.range(0, misfit.length)
                        .boxed()
                        .sorted(order)
                        .mapToDouble(i -> misfit[i])
                        .toArray()));
    }

    /** The place along Morton's curve, which keeps near points near. */
    private static long zOrder(Layout layout, double[] point, int coordinates) {
        Grid grid = layout.grid();
        long order = 0;
        for (int a = 0; a < coordinates; a++) {
            double share = a < grid.dimension()
                    ? (grid.axis(a).index(point[a]) + 0.5) / (grid.axis(a).points() + 1)
                    : point[a] / layout.horizon();
            long bits = Math.round(Math.max(0, Math.min(1, share)) * ((1 << BITS) - 2));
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
    static Optional<String> totals(Layout layout, Measurements data, Misfit misfit) {
        double[] times = Stream.of(data.points())
                .mapToDouble(point -> point[point.length - 1])
                .toArray();
        double[] distinct = DoubleStream.of(times).sorted().distinct().toArray();
        int count = Math.min(MOST_PERIODS, distinct.length);
        List<Period> periods = IntStream.range(0, times.length)
                .filter(i -> misfit.slope()[i] > 0)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> (int) ((long) Arrays.binarySearch(distinct, times[i]) * count / distinct.length),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(rows -> Period.of(rows, times, data, misfit))
                .filter(period -> period.fitted() > 0)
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
        boolean falls = fullest.from() < emptiest.from();
        return Optional.of("this model cannot fit these data: their total " + (falls ? "falls" : "rises")
                + " in time, but nobody enters or leaves the game. They add up to "
                + (falls ? fullest : emptiest).describe() + ", and to " + (falls ? emptiest : fullest).describe());
    }

    /** The sums over some times, and the standard error of their ratio. */
    private record Period(double from, double to, double measured, double fitted, double error) {
        static Period of(List<Integer> rows, double[] times, Measurements data, Misfit misfit) {
            DoubleSummaryStatistics span =
                    rows.stream().mapToDouble(i -> times[i]).summaryStatistics();
            // Outliers that the fit has set aside stand at the fit.
            IntToDoubleFunction value = i -> data.hasOutliers()
                            && Math.abs(misfit.residual()[i]) < Math.abs(misfit.fitted()[i] - data.values()[i]) / 10
                    ? misfit.fitted()[i]
                    : data.values()[i];
            double measured = rows.stream().mapToDouble(value::applyAsDouble).sum();
            double fitted = rows.stream().mapToDouble(i -> misfit.fitted()[i]).sum();
            double scatter = rows.stream()
                    .mapToDouble(i -> Math.pow(value.applyAsDouble(i) - measured / fitted * misfit.fitted()[i], 2))
                    .sum();
            double variance = rows.size() < 4
                    ? Double.POSITIVE_INFINITY
                    : Math.max(scatter * rows.size() / (rows.size() - 3), data.isCounts() ? Math.max(1, measured) : 0);
            return new Period(span.getMin(), span.getMax(), measured, fitted, Math.sqrt(variance) / fitted);
        }

        double ratio() {
            return measured / fitted;
        }

        String describe() {
            return Numbers.digits(measured, 3) + " (fitted: " + Numbers.digits(fitted, 3) + ") "
                    + (from == to ? "at t = " : "from t = " + Numbers.brief(from) + " to ") + Numbers.brief(to);
        }
    }
}
