package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** bin/mfg, over the tests' own classes. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    @TempDir
    Path home;

    @BeforeEach
    void install() throws IOException {
        Files.copy(
                Path.of("src/dist/bin/mfg"),
                Files.createDirectory(home.resolve("bin")).resolve("mfg"));
        Path lib = Files.createDirectory(home.resolve("lib"));
        Files.copy(Path.of("src/dist/lib/java.options"), lib.resolve("java.options"));
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(lib.resolve("all.jar")), manifest).close();
    }

    private Mfg shell(String script) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", script).directory(home.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("LC_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return Mfg.await(builder);
    }

    @Test
    void aMissingLocaleAndAnotherCollectorDoNoHarm() throws IOException, InterruptedException {
        shell(
                        "d=$(printf 'donn\\303\\251es'); mkdir $d; echo 'grid: {points: [8]}' > $d/a.yaml; cd $d; LANG=xx_XX.UTF-8 _JAVA_OPTIONS=-XX:+UseSerialGC sh ../bin/mfg check a.yaml; s=$?; rm -r ../$d; exit $s")
                .exits(0);
    }

    @Test
    void aProcessorWithNarrowVectorsGetsNoWarning() throws IOException, InterruptedException {
        Mfg run = shell("JAVA_OPTS='-XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=0' sh bin/mfg --version");
        assertThat(run.exits(0).out() + run.err()).startsWith("mfg ").hasLineCount(1);
    }

    @Test
    void aJavaThatDoesNotStartIsBadUsage() throws IOException, InterruptedException {
        assertThat(shell("JAVA_OPTS=-Xmx1 sh bin/mfg --version").exits(2).err()).contains("Java does not start");
    }

    /** Without -f, mv asks a user who is not root before it replaces another first start's read-only archive. */
    @Test
    void theClassArchiveIsMovedWithoutAQuestion() throws IOException, InterruptedException {
        shell(
                        "mkdir spy; printf '#!/bin/sh\\necho \"$1\" > moved\\n' > spy/mv; chmod +x spy/mv; PATH=$PWD/spy:$PATH sh bin/mfg --version")
                .exits(0);
        assertThat(home.resolve("moved")).hasContent("-f");
    }

    @Test
    void theSlurmScriptNeverBuilds() throws IOException, InterruptedException {
        assertThat(shell("rm -r bin; SLURM_ARRAY_TASK_ID=1 sh '" + Mfg.ROOT.resolve("examples/sweep/slurm.sh") + "'")
                        .exits(2)
                        .err())
                .contains("not built");
    }
}
