package org.mfg.inverse.internal.tracks;

/**
 * How far each step of a track undoes the one before. If an individual has turned back by the next point, the way between two says
 * little of its velocity. Jitter in the places looks the same.
 */
final class Turns {
    /** Steps that are correlated below this understate the velocity by over 5%. */
    private static final double UNDOING = -0.05;

    /** In standard errors. */
    private static final double CHANCE = 3;

    private final double[] products;
    private final double[] squares;
    private long pairs;

    Turns(int axes) {
        products = new double[axes];
        squares = new double[axes];
    }

    /** Two successive ways. An empty one is a break in the track. */
    void add(double[] before, double[] way) {
        if (before.length == 0 || way.length == 0) {
            return;
        }
        pairs++;
        for (int a = 0; a < way.length; a++) {
            products[a] += before[a] * way[a];
            squares[a] += (before[a] * before[a] + way[a] * way[a]) / 2;
        }
    }

    boolean hideVelocity(int axis) {
        return products[axis] / squares[axis] < Math.min(UNDOING, -CHANCE / Math.sqrt((double) pairs));
    }
}
