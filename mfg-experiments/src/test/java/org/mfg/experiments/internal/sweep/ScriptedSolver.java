package org.mfg.experiments.internal.sweep;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Option;
import org.mfg.core.Plugin;

/** Newton's method, which first runs a script that a test sets. */
public final class ScriptedSolver extends Plugin<ForwardSolver, ScriptedSolver.Options> {
    static volatile Script script = cue -> {};

    public record Options(
            @Option(help = "what the script is told", byDefault = "0")
            int cue) {}

    @FunctionalInterface
    interface Script {
        void play(int cue) throws Exception;
    }

    public ScriptedSolver() {
        super(ForwardSolver.class, "scripted", "for tests", Options.class);
    }

    @Override
    public ForwardSolver create(Options options) {
        ForwardSolver newton = newton();
        return (system, start, control) -> {
            try {
                script.play(options.cue());
            } catch (Exception e) {
                throw new IllegalStateException(e.getMessage(), e);
            }
            return newton.solve(system, start, control);
        };
    }

    @SuppressWarnings("unchecked")
    private static ForwardSolver newton() {
        Plugin<ForwardSolver, NoOptions> plugin = ServiceLoader.load(Plugin.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(found -> "newton".equals(found.name()))
                .findFirst()
                .orElseThrow();
        return plugin.create(new NoOptions());
    }

    /** A folder for {@code --plugins}. Its jar only names this class, which the tests' class path has. */
    static Path install(Path folder) throws IOException {
        Files.createDirectories(folder);
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(folder.resolve("scripted.jar")))) {
            jar.putNextEntry(new ZipEntry("META-INF/services/" + Plugin.class.getName()));
            jar.write(ScriptedSolver.class.getName().getBytes(StandardCharsets.UTF_8));
        }
        return folder;
    }
}
