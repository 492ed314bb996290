package org.mfg.core.internal;

/** Counts the steps since a residual last fell clearly under its least value. */
public final class Stall {
    private static final double GAIN = 0.9;

    private double best = Double.POSITIVE_INFINITY;
    private int idle;

    public void add(double norm) {
        idle = norm < GAIN * best ? 0 : idle + 1;
        best = idle == 0 ? norm : best;
    }

    public int idle() {
        return idle;
    }
}
