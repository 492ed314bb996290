package org.mfg.experiments.internal.cli;

import com.google.inject.Injector;
import org.mfg.experiments.internal.Failure;
import picocli.CommandLine.Command;

@Command(name = "sweep")
final class SweepCommand implements Cli.Action {
    @Override
    public int run(Injector services) {
        throw Failure.badInput("mfg sweep is not available yet");
    }
}
