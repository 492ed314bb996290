package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.internal.files.NdArray;

/** Run folders and case files of format 1 must open in every release. Never renew the files that this reads. */
class FormatTest {
    private static final Path STORED = Path.of("src/test/resources/format-1").toAbsolutePath();

    @TempDir
    Path folder;

    private Path copy(String name) throws IOException {
        try (Stream<Path> files = Files.walk(STORED.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(STORED.relativize(file)));
            }
        }
        return folder.resolve(name);
    }

    private void assertStoredAnswer(Path run) throws IOException {
        Map<String, NdArray> stored = Mfg.fields(STORED.resolve("finished"));
        Map<String, NdArray> found = Mfg.fields(run);
        assertThat(found).containsKeys(stored.keySet().toArray(String[]::new));
        stored.forEach((name, array) ->
                assertThat(found.get(name).values()).as(name).containsExactly(array.values(), within(1e-4)));
        assertThat(Mfg.summary(run).values().keySet())
                .containsAll(Mfg.summary(STORED.resolve("finished")).values().keySet());
    }

    @ParameterizedTest
    @ValueSource(strings = {"typed.yaml", "finished/case.yaml"})
    void aStoredCaseGivesItsStoredAnswer(String name) throws IOException {
        Mfg.run(STORED.resolve(name), folder).exits(0);
        assertStoredAnswer(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"finished", "interrupted"})
    void aStoredRunResumes(String name) throws IOException {
        Path run = copy(name);
        Mfg.call("run", STORED.resolve("typed.yaml"), "--out", run, "--resume", "--no-report")
                .exits(0);
        assertStoredAnswer(run);
    }

    @Test
    void aSweepAndARunStoredWithTheOldDefaultsAreKnownAgain() throws IOException {
        Path sweep = copy("sweep");
        Path file = STORED.resolve("defaults.yaml");
        Mfg.call("sweep", file, "--vary", "seed=1,2", "--out", sweep, "--no-report")
                .exits(0);
        assertThat(Mfg.call("run", file, "--out", sweep.resolve("run-1"), "--resume")
                        .exits(0)
                        .err())
                .contains("already ended");
        assertThat(sweep.resolve("run-1/fields.npz")).hasSameBinaryContentAs(STORED.resolve("sweep/run-1/fields.npz"));
        Mfg.call("sweep", file, "--vary", "seed=1,3", "--out", sweep).isRefused("different sweep");
    }

    @Test
    void aStoredRunIsAStart() throws IOException {
        Mfg.run(STORED.resolve("typed.yaml"), folder, "start={from: finished}").exits(0);
        assertStoredAnswer(folder);
    }
}
