package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.Wiring;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.cli.Cli;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Npz;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

/** Runs the command line as a user would, inside the test's process or in one of its own. */
public record Mfg(int status, String out, String err) {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** A case under examples/, such as {@code paper/congestion}. */
    public static Path example(String name) {
        return ROOT.resolve("examples").resolve(name.endsWith(".yaml") ? name : name + ".yaml");
    }

    /** Arguments that are lists are spread out. */
    public static Mfg call(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Cli.run(words(args).toArray(String[]::new), new Terminal(out, err, false), new StopSignal());
        return new Mfg(status, out.toString(), err.toString());
    }

    /** The same with a stop that is asked for once standard error has shown some words. */
    public static Mfg stoppedAt(String text, Object... args) {
        StopSignal stop = new StopSignal();
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter() {
            @Override
            public void flush() {
                if (toString().contains(text)) {
                    stop.raise();
                }
            }
        };
        return new Mfg(
                Cli.run(words(args).toArray(String[]::new), new Terminal(out, err, false), stop),
                out.toString(),
                err.toString());
    }

    /** {@code mfg run} without progress or a report, with each setting as a {@code --set}. */
    public static Mfg run(Path caseFile, Path folder, String... settings) {
        return call("run", caseFile, "--out", folder, "--overwrite", "--quiet", "--no-report", sets(List.of(settings)));
    }

    /** The same with {@code --forward}. */
    public static Mfg forward(Path caseFile, Path folder, String... settings) {
        return call(
                "run",
                caseFile,
                "--forward",
                "--out",
                folder,
                "--overwrite",
                "--quiet",
                "--no-report",
                sets(List.of(settings)));
    }

    static Case load(Path caseFile) {
        return Wiring.injector(Terminal.silent(), new StopSignal(), List.of())
                .getInstance(CaseLoader.class)
                .load(CaseFile.read(caseFile));
    }

    public static List<String> sets(List<?> settings) {
        return settings.stream()
                .flatMap(setting -> Stream.of("--set", setting.toString()))
                .toList();
    }

    /** The command in a Java process of its own, not yet started. */
    public static ProcessBuilder process(List<String> javaOptions, Object... args) {
        return new ProcessBuilder(words(
                        JAVA,
                        javaOptions,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        List.of(args))
                .toArray(String[]::new));
    }

    /** The same with a limit on the size of files, in blocks of 512 bytes, which makes writes fail as a full disk does. */
    public static ProcessBuilder limited(int blocks, Object... args) {
        ProcessBuilder builder = process(List.of("-XX:-UsePerfData", "-XX:TieredStopAtLevel=1"), args);
        builder.command().addAll(0, List.of("sh", "-c", "ulimit -f " + blocks + "; exec \"$@\"", "sh"));
        return builder;
    }

    /** Starts a process and waits for its end. */
    public static Mfg await(ProcessBuilder builder) throws IOException, InterruptedException {
        Path err = Files.createTempFile("mfg", ".err");
        try {
            Process process = builder.redirectError(err.toFile()).start();
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Mfg(process.waitFor(), out, Files.readString(err));
        } finally {
            Files.delete(err);
        }
    }

    private static List<String> words(Object... args) {
        return Stream.of(args)
                .flatMap(
                        arg -> arg instanceof List<?> list ? words(list.toArray()).stream() : Stream.of(arg.toString()))
                .toList();
    }

    public static Settings summary(Path folder) throws IOException {
        return Documents.readJson(folder.resolve("summary.json"));
    }

    public static Map<String, NdArray> fields(Path folder) throws IOException {
        return Npz.read(folder.resolve("fields.npz"));
    }

    /** Asserts the exit status, showing the messages if it differs. */
    public Mfg exits(int expected) {
        assertThat(status).as("exit status, with the output%n%s%s", out, err).isEqualTo(expected);
        return this;
    }

    /** Asserts exit status 2 with these words, and no stack trace. */
    public void isRefused(String... words) {
        assertThat(exits(2).err).contains(words).doesNotContain("Exception", "\tat ");
    }
}
