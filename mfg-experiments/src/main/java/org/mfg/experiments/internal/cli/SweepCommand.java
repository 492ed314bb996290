package org.mfg.experiments.internal.cli;

import com.google.inject.Injector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mfg.experiments.internal.sweep.Shard;
import org.mfg.experiments.internal.sweep.Sweep;
import org.mfg.experiments.internal.sweep.Sweeper;
import org.mfg.experiments.internal.sweep.Variation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sweep",
        description = "Runs a case for every combination of values; run again, it does what is missing.")
final class SweepCommand implements Cli.Action {
    @Mixin
    CaseArguments arguments = new CaseArguments();

    @Option(
            names = "--vary",
            required = true,
            paramLabel = "key.path=a,b,c",
            description = "The values of a key: YAML, or ranges such as 1..100. Repeat it for more keys.")
    List<String> varied = new ArrayList<>();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The sweep's folder (default: one under runs/, the same for the same sweep).")
    @Nullable
    Path out;

    @Option(names = "--shard", paramLabel = "I/N", description = "Do only every N-th run, from the I-th on.")
    String shard = "1/1";

    @Option(names = "--forward", description = "Solve the games only, even if the case has an inverse problem.")
    boolean forward;

    @Option(names = "--no-report", description = "Write no report.html for each run, only the sweep's.")
    boolean noReport;

    @Override
    public int run(Injector services) {
        Sweep sweep = new Sweep(arguments.read(), Variation.parse(varied, arguments.settings), forward);
        return services.getInstance(Sweeper.class).run(sweep, Shard.parse(shard), Optional.ofNullable(out), !noReport);
    }
}
