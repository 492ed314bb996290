package org.mfg.experiments.internal.sweep;

import java.util.concurrent.atomic.AtomicInteger;
import org.mfg.experiments.internal.Terminal;

/** Counts runs, and tells the time left at the pace so far. Safe on several threads. */
final class Progress {
    /** Work that ends sooner needs no progress, and its first runs say little about the pace. */
    private static final double SILENT_SECONDS = 1;

    private final Terminal terminal;
    private final int total;
    private final String verb;
    private final long started = System.nanoTime();
    private final AtomicInteger count = new AtomicInteger();

    Progress(Terminal terminal, int total, String verb) {
        this.terminal = terminal;
        this.total = total;
        this.verb = verb;
    }

    void advance() {
        int done = count.incrementAndGet();
        double seconds = (System.nanoTime() - started) / 1e9;
        if (seconds > SILENT_SECONDS) {
            terminal.progress(() -> line(done, seconds));
        }
    }

    String line(int done, double seconds) {
        String counted = done + " of " + total + " runs " + verb + " in " + duration(seconds);
        return done == total ? counted : counted + ", about " + duration(seconds / done * (total - done)) + " left";
    }

    static String duration(double seconds) {
        if (seconds < 100) {
            return (long) Math.ceil(seconds) + " s";
        }
        long minutes = Math.round(seconds / 60);
        return minutes < 60 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
    }
}
