package org.mfg.experiments.internal;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Results go to standard output; progress, warnings and errors to standard error. Safe on several threads. */
public final class Terminal {
    private static final long REDRAW_NANOS = 100_000_000;
    private static final long LINE_NANOS = 1_000_000_000;

    /** Off a terminal this many progress lines are all printed; after them, one a second. */
    private static final int FIRST_LINES = 20;

    /** One that is no part of a name or a key. */
    private static final String NUMBER = "(?<![\\w\\[])-?\\d[\\d.,]*(e[-+]?\\d+)?";

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean live;
    private final Object lock = new Object();
    private @Nullable Set<String> warned;
    private boolean quiet;
    private int shown;
    private int lines;
    private long last;

    /** A {@code live} terminal redraws one progress line in place. */
    public Terminal(Writer out, Writer err, boolean live) {
        this.out = new PrintWriter(out, true);
        this.err = new PrintWriter(err, true);
        this.live = live;
    }

    /** Java cannot tell whether standard error is a terminal, so the launcher says. */
    public static Terminal ofProcess() {
        return new Terminal(
                new OutputStreamWriter(System.out, StandardCharsets.UTF_8),
                new OutputStreamWriter(System.err, StandardCharsets.UTF_8),
                Boolean.getBoolean("mfg.terminal"));
    }

    /** Shows nothing, for runs within a larger job. */
    public static Terminal silent() {
        return new Terminal(Writer.nullWriter(), Writer.nullWriter(), false);
    }

    /** From now on shows progress once a second, so that a short run shows none. */
    public void holdProgress() {
        synchronized (lock) {
            lines = FIRST_LINES;
            last = System.nanoTime();
        }
    }

    public PrintWriter out() {
        return out;
    }

    public PrintWriter err() {
        return err;
    }

    /** Quiet drops progress and notes, and keeps results, warnings and errors. */
    public void setQuiet(boolean quiet) {
        synchronized (lock) {
            this.quiet = quiet;
        }
    }

    public void progress(Supplier<String> text) {
        synchronized (lock) {
            long now = System.nanoTime();
            boolean due = lines < (live ? 1 : FIRST_LINES) || now - last > (live ? REDRAW_NANOS : LINE_NANOS);
            if (quiet || !due) {
                return;
            }
            last = now;
            lines++;
            String line = text.get();
            if (live) {
                err.print("\r" + line + " ".repeat(Math.max(0, shown - line.length())));
                err.flush();
                shown = line.length();
            } else {
                err.println(line);
            }
        }
    }

    public void result(String text) {
        print(out, text);
    }

    public void note(String text) {
        synchronized (lock) {
            if (!quiet) {
                print(err, text);
            }
        }
    }

    public void warning(String text) {
        synchronized (lock) {
            if (warned == null || warned.add(text.replaceAll(NUMBER, "#"))) {
                print(err, "warning: " + text);
            }
        }
    }

    /** Does several runs of one case, which would each give the same warnings but for their numbers. */
    public <T> T withoutRepeats(Supplier<T> runs) {
        remember(new HashSet<>());
        try {
            return runs.get();
        } finally {
            remember(null);
        }
    }

    private void remember(@Nullable Set<String> warnings) {
        synchronized (lock) {
            warned = warnings;
        }
    }

    public void error(String text) {
        print(err, "error: " + text);
    }

    private void print(PrintWriter stream, String text) {
        synchronized (lock) {
            if (shown > 0) {
                err.print("\r" + " ".repeat(shown) + "\r");
                err.flush();
                shown = 0;
            }
            stream.println(text);
        }
    }
}
