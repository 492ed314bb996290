package org.mfg.experiments.internal.sweep;

import org.mfg.experiments.internal.Terminal;

/** Counts runs, and tells the time left at the pace so far. Safe on several threads. */
final class Progress {
    /** Between two lines, and before the first: the very first runs say little about the pace. */
    private static final double PAUSE_SECONDS = 1;

    private final Terminal terminal;
    private final int total;
    private final String verb;
    private final long started = System.nanoTime();
    private final Object lock = new Object();
    private int done;
    private double shown;

    Progress(Terminal terminal, int total, String verb) {
        this.terminal = terminal;
        this.total = total;
        this.verb = verb;
    }

    void advance() {
        synchronized (lock) {
            done++;
            double seconds = (System.nanoTime() - started) / 1e9;
            if (seconds > shown + PAUSE_SECONDS) {
                shown = seconds;
                terminal.progress(() -> line(done, seconds));
            }
        }
    }

    String line(int count, double seconds) {
        String counted = count + " of " + total + " runs " + verb + " in " + duration(seconds);
        return count == total ? counted : counted + ", about " + duration(seconds / count * (total - count)) + " left";
    }

    static String duration(double seconds) {
        if (seconds < 100) {
            return (long) Math.ceil(seconds) + " s";
        }
        long minutes = Math.round(seconds / 60);
        return minutes < 60 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
    }
}
