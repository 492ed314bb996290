package org.mfg.experiments.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.experiments.Mfg;

class DrawingTest {
    @TempDir
    Path folder;

    @Test
    void withoutThePlotLibraryARunKeepsItsNumbers() throws IOException, InterruptedException {
        ProcessBuilder builder =
                Mfg.process(List.of(), "run", Mfg.example("paper/effective-hamiltonian"), "--forward", "--out", folder);
        int classPath = builder.command().indexOf("-cp") + 1;
        List<String> command = new ArrayList<>(builder.command());
        command.set(
                classPath,
                Stream.of(command.get(classPath).split(File.pathSeparator, -1))
                        .filter(jar -> !jar.contains("plotly"))
                        .collect(Collectors.joining(File.pathSeparator)));

        assertThat(Mfg.await(builder.command(command)).exits(0).err()).contains("warning:", "not their report");
        assertThat(Mfg.summary(folder).text("status")).isEqualTo("converged");
        assertThat(Mfg.fields(folder)).containsKeys("m", "u", "V");
        assertThat(folder.resolve("report.html")).doesNotExist();
    }
}
