package org.mfg.inverse.internal.evidence;

/**
 * The distances from a minimum at which a {@link Profile} is tried.
 *
 * @param growth the least factor from one distance to the next
 * @param ridge the rise above which a walk does not go on climbing
 */
record Pace(double nearest, double growth, double stride, double furthest, double ridge, int trials) {
    /** The first distance, in standard errors. */
    private static final double FIRST = 4;

    private static final double MOST_GROWTH = 3;

    /** No further than the unknown's size: beyond that lie other periods of a phase, or places off the grid. */
    static Pace inValley(double size) {
        return new Pace(0, 1.4, size, size, Double.NEGATIVE_INFINITY, 8);
    }

    /** Its strides are too short to pass over a hill of that size, and it goes as far as any bounds. */
    static Pace overRidges(double size, boolean bounded) {
        return new Pace(size / 64, 2, size / 2, bounded ? Double.POSITIVE_INFINITY : size, 100, 12);
    }

    double first(double error) {
        return Math.min(stride, Math.max(nearest, FIRST * error));
    }

    /** It aims at the rise that a parabola has at the first distance. */
    double next(double distance, double rise) {
        double factor = Math.min(MOST_GROWTH, Math.max(growth, FIRST / Math.sqrt(2 * Math.max(0, rise))));
        return Math.min(furthest, Math.min(distance + stride, factor * distance));
    }

    /** After two successive rises. */
    boolean ends(double before, double now) {
        return !(now < Profile.FAR) && before > ridge && !(now < before);
    }
}
