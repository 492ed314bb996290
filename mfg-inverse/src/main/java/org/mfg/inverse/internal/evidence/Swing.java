package org.mfg.inverse.internal.evidence;

/**
 * Notices rounds that only undo each other. A wide prior lets the crowd shun a dead sensor altogether; the linear model there
 * sees no more need for it, and asks for the narrow one again.
 */
final class Swing {
    /** Of the logarithm of the prior's variance. Smaller swings settle, as the rounds grow lenient. */
    private static final double WIDE = 1;

    /** The share of a change that the next must undo. */
    private static final double UNDONE = 0.7;

    private double last;
    private int returns;

    /** Hears of each round's factor on the variance. */
    void add(double factor) {
        double change = Math.log(factor);
        returns = Math.abs(last) > WIDE && -change / last > UNDONE ? returns + 1 : 0;
        last = change;
    }

    boolean isEndless() {
        return returns >= 2;
    }
}
