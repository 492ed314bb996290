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

    /** A false minimum has taken the signal for noise, so the ridges around it are at most so many times its objective. */
    private static final double RIDGES = 10;

    /** A step that is a smaller share of the distance so far is not worth a trial. */
    private static final double LEAST_STEP = 0.05;

    /** No further than the unknown's size: beyond that lie other periods of a phase, or places off the grid. */
    static Pace inValley(double size) {
        return new Pace(0, 1.4, size, size, Double.NEGATIVE_INFINITY, 8);
    }

    /**
     * Its strides are too short to pass over a valley.
     *
     * @param turn the distance over which the unknown's effect changes its shape
     * @param reach how far it goes, but for two strides
     * @param least the objective at the minimum
     */
    static Pace overRidges(double turn, double reach, double least) {
        double stride = 3 * turn;
        return new Pace(stride / 32, 2, stride, Math.max(reach, 2 * stride), RIDGES * Math.max(least, RIDGES), 24);
    }

    boolean crossesRidges() {
        return ridge > 0;
    }

    double first(double error) {
        return Math.min(stride, Math.max(nearest, FIRST * error));
    }

    /** It aims at the rise that a parabola has at the first distance. */
    double next(double distance, double rise) {
        double factor = Math.min(MOST_GROWTH, Math.max(growth, FIRST / Math.sqrt(2 * Math.max(0, rise))));
        return Math.min(furthest, Math.min(distance + stride, factor * distance));
    }

    /** Of a step that a bound may have cut short. */
    boolean isWorth(double step, double distance) {
        return Math.abs(step) > LEAST_STEP * Math.max(nearest, Math.min(distance, stride));
    }

    /** After two successive rises. */
    boolean ends(double before, double now) {
        return !(now < Profile.FAR) && before > ridge && !(now < before);
    }
}
