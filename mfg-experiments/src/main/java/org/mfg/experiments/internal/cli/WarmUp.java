package org.mfg.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;

/** The launcher runs this once, so that Java can archive the classes that the usual kinds of run load. */
public final class WarmUp {
    private WarmUp() {}

    /** Runs the cases in the first folder, each into a folder of its own in the second. */
    public static void main(String... folders) throws IOException {
        List<Path> cases;
        try (Stream<Path> files = Files.list(Path.of(folders[0]))) {
            cases = files.filter(file -> file.toString().endsWith(".yaml")).toList();
        }
        StopSignal.exitAfter(stop -> cases.stream()
                .mapToInt(file -> run(file, Path.of(folders[1]).resolve(file.getFileName()), stop))
                .max()
                .orElse(0));
    }

    private static int run(Path file, Path out, StopSignal stop) {
        return Cli.run(new String[] {"run", file.toString(), "--out", out.toString()}, Terminal.ofProcess(), stop);
    }
}
