package org.mfg.spark.internal;

import com.google.inject.Injector;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.Wiring;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.files.WholeFile;
import org.mfg.experiments.internal.sweep.GuardedRunner;
import org.mfg.experiments.internal.yaml.YamlReader;

/** Does a {@link RunTask} on an executor's own disk, and returns the files of its folder. */
public final class RemoteRun implements Function<RunTask, Map<String, byte[]>> {
    /** By the names of the plugin jars. An executor's tasks share warm classes, and one budget for the heap. */
    private static final Map<Set<String>, Injector> SERVICES = new ConcurrentHashMap<>();

    @Override
    public Map<String, byte[]> apply(RunTask task) {
        Injector services = SERVICES.computeIfAbsent(task.plugins().keySet(), unused -> wire(task.plugins()));
        Path scratch = Folders.temporary();
        try {
            write(task.inputs(), scratch);
            CaseFile file = new CaseFile(task.name(), scratch, YamlReader.file(task.yaml(), "case.yaml"));
            CaseLoader loader = services.getInstance(CaseLoader.class);
            Path folder = scratch.resolve("run");
            write(task.earlier(), folder);
            services.getInstance(GuardedRunner.class)
                    .run(new GuardedRunner.Job(() -> loader.load(file), task.memory(), folder, task.report(), true));
            return Folders.read(folder);
        } finally {
            Folders.remove(scratch);
        }
    }

    private static Injector wire(Map<String, Broadcast<byte[]>> plugins) {
        Path folder = Folders.temporary();
        write(plugins, folder);
        plugins.keySet().forEach(name -> folder.resolve(name).toFile().deleteOnExit());
        return Wiring.injector(Terminal.silent(), new StopSignal(), plugins.isEmpty() ? List.of() : List.of(folder));
    }

    private static void write(Map<String, Broadcast<byte[]>> files, Path folder) {
        files.forEach((name, file) -> WholeFile.write(folder.resolve(name), out -> out.write(file.value())));
    }
}
