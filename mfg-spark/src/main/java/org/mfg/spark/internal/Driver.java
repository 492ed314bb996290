package org.mfg.spark.internal;

import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cli.Cli;

/** Runs {@code mfg sweep}, which finds {@link SparkWorkers} on its class path. */
public final class Driver implements BiConsumer<String[], Runnable> {
    @Override
    public void accept(String[] args, Runnable beforeExit) {
        String[] command = Stream.concat(Stream.of("sweep"), Stream.of(args)).toArray(String[]::new);
        StopSignal.exitAfter(stop -> {
            try {
                return Cli.run(command, Terminal.ofProcess(), stop);
            } finally {
                beforeExit.run();
            }
        });
    }
}
