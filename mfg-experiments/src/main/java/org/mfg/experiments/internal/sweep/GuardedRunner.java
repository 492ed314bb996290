package org.mfg.experiments.internal.sweep;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.mfg.core.internal.Parallel;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.Memory;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.run.Runner;

/** Runs one case among many: within its share of the heap, and with its faults kept in its folder. */
@Singleton
public final class GuardedRunner {
    /** The collector needs room beyond what the runs hold. */
    private static final double USABLE_HEAP = 0.7;

    private final Runner runner;
    private final StopSignal stop;
    private final HeapBudget heap = new HeapBudget((long) (Runtime.getRuntime().maxMemory() * USABLE_HEAP));

    /**
     * One run.
     *
     * @param source loads the case, once there is room for it
     * @param memory about how many bytes of heap it needs
     * @param alone whether it keeps to one thread
     */
    public record Job(Supplier<Case> source, long memory, Path folder, boolean report, boolean alone) {}

    @Inject
    GuardedRunner(Runner runner, StopSignal stop) {
        this.runner = runner;
        this.stop = stop;
    }

    /** How many runs of this many bytes may go on at once. */
    int room(long memory) {
        return heap.room(memory);
    }

    /** Throws only if it cannot write, which would befall the other runs too. */
    public void run(Job job) {
        Supplier<Boolean> attempt =
                () -> stop.isRaised() || (job.alone() ? Parallel.alone(() -> fits(job)) : fits(job));
        // The memory is an estimate, and the fault may be a neighbour's: try again with the heap to itself.
        if (!heap.within(job.memory(), attempt) && !heap.within(Long.MAX_VALUE, attempt)) {
            FailureNote.write(job.folder(), "out of memory; make grid.points smaller, or " + Memory.REMEDY);
        }
    }

    /** False if it ran out of memory. */
    private boolean fits(Job job) {
        Path folder = job.folder();
        FailureNote.remove(folder);
        try {
            Case loaded = job.source().get();
            runner.run(loaded, claim(folder, loaded), job.report(), Terminal.silent());
        } catch (OutOfMemoryError e) {
            return false;
        } catch (Failure e) {
            if (e.exitStatus() == Failure.CANNOT_WRITE) {
                throw e;
            }
            FailureNote.write(folder, String.valueOf(e.getMessage()));
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            FailureNote.write(folder, "a plugin or mfg itself failed: " + trace);
        }
        return true;
    }

    /** The usual refusal advises flags that only {@code mfg run} has. */
    private static RunFolder claim(Path folder, Case loaded) {
        try {
            return new RunFolder(folder, loaded, RunFolder.Mode.RESUME_IF_LONG);
        } catch (Failure e) {
            if (e.exitStatus() == Failure.CANNOT_WRITE) {
                throw e;
            }
            throw Failure.badInput(
                    "its folder holds something else, or a damaged checkpoint; remove the folder to start afresh", e);
        }
    }
}
