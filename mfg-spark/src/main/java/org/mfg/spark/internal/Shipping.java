package org.mfg.spark.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.files.WholeFile;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.sweep.FailureNote;
import org.mfg.experiments.internal.yaml.Documents;

/** The driver's end of the way: it packs cases into tasks and unpacks the run folders that come back. */
final class Shipping {
    private final JavaSparkContext spark;
    private final Map<String, Broadcast<byte[]>> plugins = new HashMap<>();

    /** By content, since most runs read the same files. */
    private final Map<ByteBuffer, Broadcast<byte[]>> sent = new HashMap<>();

    Shipping(JavaSparkContext spark, List<Path> jars) {
        this.spark = spark;
        for (Path jar : jars) {
            try {
                String name = String.format(Locale.ROOT, "%04d-%s", plugins.size(), jar.getFileName());
                plugins.put(name, spark.broadcast(Files.readAllBytes(jar)));
            } catch (IOException e) {
                throw Failure.badInput("the plugin " + jar + " cannot be read: " + Failure.explain(e), e);
            }
        }
    }

    RunTask pack(Case loaded, boolean report) {
        Map<String, Broadcast<byte[]>> inputs = new HashMap<>();
        loaded.inputs()
                .forEach((name, bytes) ->
                        inputs.put(name, sent.computeIfAbsent(ByteBuffer.wrap(bytes), key -> spark.broadcast(bytes))));
        return new RunTask(
                loaded.file().name(),
                Documents.yaml(loaded.settings().values()),
                loaded.memory(),
                report,
                inputs,
                plugins);
    }

    /** Writes over what an earlier attempt at this run left. */
    static void unpack(Map<String, byte[]> files, Path folder) {
        FailureNote.remove(folder);
        if (files.isEmpty()) {
            FailureNote.write(folder, "its task failed or lost its executor each time; Spark's log says why");
        }
        files.entrySet().stream()
                .sorted(Comparator.comparingInt(file -> turn(file.getKey())))
                .forEach(file -> WholeFile.write(folder.resolve(file.getKey()), out -> out.write(file.getValue())));
    }

    /** As in any run folder: one with the case can be resumed, and one with the summary has the rest. */
    private static int turn(String name) {
        return switch (name) {
            case "case.yaml" -> 0;
            case RunFolder.SUMMARY -> 2;
            default -> 1;
        };
    }
}
