package org.mfg.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mfg.experiments.internal.cases.CaseFile;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The case that a command works on. */
final class CaseArguments {
    @Parameters(paramLabel = "CASE", description = "A case file.")
    Path file = Path.of("");

    @Option(
            names = "--set",
            paramLabel = "key.path=value",
            description = "Replaces the value at a key; the value is YAML.")
    List<String> settings = new ArrayList<>();

    CaseFile read() {
        return CaseFile.read(file).with(settings);
    }
}
