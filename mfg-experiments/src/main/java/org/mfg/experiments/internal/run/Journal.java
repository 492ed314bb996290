package org.mfg.experiments.internal.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mfg.core.State;
import org.mfg.experiments.internal.Terminal;

/** Follows a run: keeps its history and its clock, shows progress, and saves checkpoints. */
final class Journal {
    /** Checkpoints are at least this many seconds apart, and take at most a twentieth of the time. */
    private static final double LEAST_INTERVAL = 1;

    private static final double INTERVAL_A_WRITE = 20;

    private final RunFolder folder;
    private final Terminal terminal;
    private final List<double[]> history = new ArrayList<>();
    private final Set<String> warned = new HashSet<>();
    private final long started = System.nanoTime();
    private double offset;
    private double due;
    private @Nullable Supplier<Checkpoint> latest;

    Journal(RunFolder folder, Terminal terminal) {
        this.folder = folder;
        this.terminal = terminal;
        folder.checkpoint().ifPresent(checkpoint -> {
            // The solver reports its starting point again.
            history.addAll(checkpoint.history().subList(0, checkpoint.history().size() - 1));
            offset = checkpoint.seconds();
            terminal.note("resuming from iteration " + history.size());
        });
        due = offset + LEAST_INTERVAL;
    }

    /** The time spent computing, before a checkpoint too, and not the time spent writing. */
    double seconds() {
        return offset + (System.nanoTime() - started) / 1e9;
    }

    List<double[]> history() {
        return history;
    }

    void record(double[] row, State state, Supplier<double[]> memory, Supplier<String> progress) {
        history.add(row);
        terminal.progress(progress);
        latest = () -> new Checkpoint(state, history, seconds(), memory.get());
        double before = seconds();
        folder.begin();

        if (before > due) {
            save();
            due = before + Math.max(LEAST_INTERVAL, INTERVAL_A_WRITE * (seconds() - before));
        }
        offset -= seconds() - before;
    }

    /** Gives a warning, unless it has been given. */
    void warn(String text) {
        if (warned.add(text)) {
            terminal.warning(text);
        }
    }

    void show(String progress) {
        terminal.progress(() -> progress);
    }

    /** Saves the latest iterate; false if this process has reached none. */
    boolean save() {
        if (latest != null) {
            folder.save(latest.get());
        }
        return latest != null;
    }
}
