package org.mfg.experiments;

import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cli.Cli;

/** The entry point of the {@code mfg} command. */
public final class Main {
    private Main() {}

    /** Runs a command and exits: 0 converged, 1 not converged, 2 bad usage or input, 3 could not write. */
    public static void main(String... args) {
        StopSignal.exitAfter(stop -> Cli.run(args, Terminal.ofProcess(), stop));
    }
}
