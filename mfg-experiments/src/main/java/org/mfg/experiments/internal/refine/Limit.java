package org.mfg.experiments.internal.refine;

import java.util.Map;
import java.util.stream.DoubleStream;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.yaml.Settings;

/**
 * Richardson's extrapolation of a number from grids that each halve the last.
 *
 * @param order NaN if the values show none; the limit is then the finest value
 * @param error of the limit; NaN if the values do not even draw together
 * @param note empty if there is an order
 */
record Limit(double[] values, double order, double limit, double error, String note) {
    /** Changes under this share of the values are the solver's own error. */
    static final double NOISE = 1e-8;

    /** The schemes are of order 1 or 2, and a kink in the solution can halve that. */
    private static final double LOWEST = 0.4;

    private static final double HIGHEST = 2.3;

    /** An order this near 1.5 comes of terms that cancel. */
    private static final double BETWEEN = 0.2;

    /** So does one that moves away from a whole number by this much. Two that agree as well bear each other out. */
    private static final double DRIFT = 0.1;

    /** An order under this shows that the solution is not smooth. */
    private static final double SLOW = 0.7;

    /** Seen only once, an order under this may be chance, as when a crowd splits inside a cell. The error then reaches back over the last change. */
    private static final double SUSPECT = 0.8;

    /** The change before one at the level of noise may be so many times that. */
    private static final double LAST_FALL = 8;

    /** Three values cannot check their own order, so this share of the correction stays in doubt. */
    private static final double DOUBT = 0.5;

    /** With more, it shrinks to a multiple of the limit's last move, since that may slow by only a third a grid; but not under the other share. */
    private static final double MOVES_LEFT = 2;

    private static final double LEAST_DOUBT = 0.1;

    /** Changes that shrink, and add up to less than this share of the value, need no order and no finer grid. */
    private static final double SETTLED = 1e-4;

    /** An order above the scheme's that is seen once may be chance. This multiple of the correction is most of what order 1 would add. */
    private static final double FLUKE = 1.5;

    /** Three grids a third of a cell apart span two thirds of a cell, and nearly all that half a cell does to a square. */
    private static final double SHAKEN = 1.2;

    private static final String COARSE = "these grids are too coarse to show an order";

    /** {@code scale} is the size of what the number was computed from, and {@code ofScheme} the order that it promises. */
    static Limit of(double[] values, double scale, int ofScheme) {
        int last = values.length - 1;
        double noise = NOISE * Math.max(scale, Vectors.maxAbs(values));
        double change = Math.abs(values[last] - values[last - 1]);
        double before = Math.abs(values[last - 1] - values[last - 2]);
        if (change <= noise && before <= LAST_FALL * noise) {
            return new Limit(
                    values,
                    Double.NaN,
                    values[last],
                    change + noise / 10,
                    Vectors.maxAbs(Vectors.plus(values, -1, Vectors.filled(values.length, values[last]))) <= 2 * noise
                            ? "the same on every grid"
                            : "the same on the last three grids");
        }
        double order = order(values, last);
        if (!isBelievable(order, last > 2 ? order(values, last - 1) : order, last > 2)) {
            double error = change < 0.75 * before ? before + change : Double.NaN;
            return new Limit(
                    values,
                    Double.NaN,
                    values[last],
                    error,
                    error < SETTLED * Math.abs(values[last]) ? "settled to four digits, without an order" : COARSE);
        }
        double limit = extrapolated(values, last, order);
        double correction = Math.abs(limit - values[last]);
        double nearest = Math.max(1, Math.rint(order));
        double doubt;
        if (last > 2 && isPlausible(order(values, last - 1))) {
            double move = Math.abs(limit - extrapolated(values, last - 1, order(values, last - 1)));
            doubt = Math.max(Math.max(LEAST_DOUBT * correction, move), Math.min(MOVES_LEFT * move, correction));
        } else if (order < SUSPECT) {
            doubt = correction + change;
        } else if (nearest > ofScheme) {
            doubt = FLUKE * correction;
        } else {
            doubt = Math.max(DOUBT * correction, Math.abs(limit - extrapolated(values, last, nearest)));
        }
        return new Limit(values, order, limit, doubt + noise, "");
    }

    /** {@code before} is the order of the grids before, if it is {@code known}. */
    private static boolean isBelievable(double order, double before, boolean known) {
        double whole = Math.max(1, Math.rint(order));
        boolean steady = known && Math.abs(order - before) < DRIFT;
        return isPlausible(order)
                && (steady || Math.abs(order - 1.5) >= BETWEEN)
                && !(Math.abs(order - before) > 1 || Math.abs(order - whole) > Math.abs(before - whole) + DRIFT);
    }

    boolean isSlow() {
        return (note.isEmpty() || isDoubtful()) && order(values, values.length - 1) < SLOW;
    }

    /** For a game with a term that may hide in this number, and undo the whole correction and so many of the last change besides. */
    Limit wary(int changes) {
        int last = values.length - 1;
        double least = Math.abs(limit - values[last]) + changes * Math.abs(values[last] - values[last - 1]);
        return new Limit(values, order, limit, Math.max(error, least), note);
    }

    /** With the values on grids like the finest, whose nodes are shifted against a crowd that sits on one. */
    Limit shaken(double[] shifted) {
        double finest = values[values.length - 1];
        double[] all = Vectors.concat(shifted, new double[] {finest});
        double range = DoubleStream.of(all).max().orElseThrow() - Vectors.min(all);
        return !(SHAKEN * range > error)
                ? this
                : new Limit(
                        values,
                        Double.NaN,
                        finest,
                        Math.max(SHAKEN * range, error + Math.abs(limit - finest)),
                        "it depends on where the nodes lie");
    }

    private static boolean isPlausible(double order) {
        return order >= LOWEST && order <= HIGHEST;
    }

    /** NaN where the values turn round. */
    private static double order(double[] values, int at) {
        return Math.log((values[at - 1] - values[at - 2]) / (values[at] - values[at - 1])) / Math.log(2);
    }

    private static double extrapolated(double[] values, int at, double order) {
        return values[at] + (values[at] - values[at - 1]) / (Math.pow(2, order) - 1);
    }

    boolean isDoubtful() {
        return COARSE.equals(note);
    }

    Map<String, Object> summary() {
        Map<String, Object> summary = Settings.map("values", values, "order", order, "limit", limit, "error", error);
        if (!note.isEmpty()) {
            summary.put("note", note);
        }
        return summary;
    }

    /** With no more digits than its error leaves standing, and one to spare. */
    String text() {
        int digits = error > 0 && limit != 0
                ? (int) (Math.floor(Math.log10(Math.abs(limit))) - Math.floor(Math.log10(error))) + 2
                : 6;
        return Numbers.digits(limit, Math.max(1, Math.min(12, digits)))
                + (Double.isNaN(error) ? ", error unknown" : " +- " + Numbers.digits(error, 2));
    }
}
