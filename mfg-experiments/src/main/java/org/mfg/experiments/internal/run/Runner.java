package org.mfg.experiments.internal.run;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.mfg.core.Status;
import org.mfg.experiments.internal.Plugins;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.report.Drawing;
import org.mfg.experiments.internal.report.RunReport;
import org.mfg.experiments.internal.yaml.Settings;

/** Runs a case into its folder. It keeps no state, so runs may go on side by side. */
@Singleton
public final class Runner {
    private final StopSignal stop;
    private final Plugins plugins;

    @Inject
    Runner(StopSignal stop, Plugins plugins) {
        this.stop = stop;
        this.plugins = plugins;
    }

    /** Solves, and writes the numbers and the report if it is wanted. A stop never replaces better results. */
    public Outcome run(Case loaded, RunFolder folder, boolean report, Terminal terminal) {
        loaded.warnings().forEach(terminal::warning);
        folder.announce();
        Journal journal = new Journal(folder, terminal);
        Outcome outcome = loaded.file()
                .locating(() -> loaded.inverse()
                        .map(inverse -> new InverseRun(loaded, inverse, folder.checkpoint(), journal, stop).run())
                        .orElseGet(() -> new ForwardRun(loaded, folder.checkpoint(), journal, stop).run()));
        outcome.summary()
                .values()
                .putAll(Settings.map("version", Plugins.version(), "plugins", plugins.fingerprints()));
        outcome.summary().list("warnings").stream()
                .skip(loaded.warnings().size())
                .forEach(text -> journal.warn(text.toString()));
        if (outcome.status() == Status.INTERRUPTED) {
            boolean moved = journal.save();
            if (!moved || folder.holdsEarlierResults()) {
                folder.begin();
                terminal.warning("no results are written or replaced in " + folder.path()
                        + "; the same command with --resume goes on");
                return outcome;
            }
        }
        RunReport page = new RunReport(
                loaded, outcome.summary(), outcome.fields(), outcome.history(), outcome.fits(), outcome.crowd());
        folder.write(outcome, report ? file -> Drawing.orWarn(terminal, () -> page.write(file)) : file -> {});
        return outcome;
    }
}
