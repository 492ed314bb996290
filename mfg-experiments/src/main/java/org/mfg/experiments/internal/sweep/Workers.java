package org.mfg.experiments.internal.sweep;

import com.google.inject.Injector;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.IntConsumer;

/** Where the runs of a sweep are computed. */
@FunctionalInterface
public interface Workers {
    /**
     * The runs to do.
     *
     * @param reports whether each run gets a page of its own
     * @param ended takes each run once its folder is written, on any thread
     */
    record Batch(Plan plan, SweepFolder folder, List<Integer> runs, boolean reports, IntConsumer ended) {}

    /** Returns when every run has ended, or soon after the stop signal. */
    void run(Batch batch, Injector services);

    /** Spark's if its module started this program, and otherwise the threads of this process. */
    static Workers find() {
        return ServiceLoader.load(Workers.class, Workers.class.getClassLoader())
                .findFirst()
                .orElseGet(LocalWorkers::new);
    }
}
