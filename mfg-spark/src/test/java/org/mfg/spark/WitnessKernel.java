package org.mfg.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.mfg.core.Kernel;
import org.mfg.core.Option;
import org.mfg.core.Plugin;

/** A kernel that only a plugin jar has. Each process that computes with it notes which jar it came from. */
public final class WitnessKernel extends Plugin<Kernel, WitnessKernel.Options> {

    public record Options(
            @Option(help = "the folder of the notes, which are named by process")
            String notes,

            @Option(help = "none, throw or halt", byDefault = "none")
            String fault) {}

    public WitnessKernel() {
        super(Kernel.class, "witness", "for tests", Options.class);
    }

    @Override
    public Kernel create(Options options) {
        AtomicBoolean used = new AtomicBoolean();
        return distance -> {
            if (!used.getAndSet(true)) {
                begin(options);
            }
            return Math.exp(-distance * distance / 2);
        };
    }

    private static void begin(Options options) {
        try {
            Files.writeString(
                    Path.of(
                            options.notes(),
                            Long.toString(ProcessHandle.current().pid())),
                    WitnessKernel.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .getPath());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if ("throw".equals(options.fault())) {
            throw new IllegalStateException("a planted fault");
        }
        if ("halt".equals(options.fault())) {
            Runtime.getRuntime().halt(1);
        }
    }

    static void writeJar(Path file) throws IOException {
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(file))) {
            jar.putNextEntry(new ZipEntry("META-INF/services/" + Plugin.class.getName()));
            jar.write(WitnessKernel.class.getName().getBytes(StandardCharsets.UTF_8));
            for (Class<?> type : List.of(WitnessKernel.class, Options.class)) {
                String name = type.getName().replace('.', '/') + ".class";
                jar.putNextEntry(new ZipEntry(name));
                try (InputStream in = type.getClassLoader().getResourceAsStream(name)) {
                    in.transferTo(jar);
                }
            }
        }
    }
}
