package org.mfg.experiments.internal.cli;

import com.google.inject.Injector;
import org.mfg.experiments.internal.Failure;
import picocli.CommandLine.Command;

@Command(name = "paper")
final class PaperCommand implements Cli.Action {
    @Override
    public int run(Injector services) {
        throw Failure.badInput("mfg paper is not available yet");
    }
}
