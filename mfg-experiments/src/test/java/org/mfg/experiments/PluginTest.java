package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plugins from a folder of jars, the example's among them, sound and with planted faults. */
class PluginTest {
    private static final Path EXAMPLE = Mfg.ROOT.resolve("examples/plugin");
    private static final Path CASE = EXAMPLE.resolve("case.yaml");

    @TempDir
    Path folder;

    /** Builds the example plugin with one piece of its text replaced, and returns the folder of its jar. */
    private Path plugin(String before, String after) throws IOException {
        Path classes = folder.resolve("classes");
        List<Path> sources = new ArrayList<>();
        for (String name : List.of("FictitiousPlay.java", "MomentCoupling.java")) {
            String text = Files.readString(
                    EXAMPLE.resolve("src/main/java/org/example/mfg").resolve(name));
            sources.add(Files.writeString(folder.resolve(name), text.replace(before, after)));
        }
        tool("javac", "-cp", System.getProperty("java.class.path"), "-d", classes, sources.get(0), sources.get(1));
        Path jars = Files.createDirectory(folder.resolve("jars"));
        tool(
                "jar",
                "cf",
                jars.resolve("example.jar"),
                "-C",
                classes,
                ".",
                "-C",
                EXAMPLE.resolve("src/main/resources"),
                ".");
        return jars;
    }

    private static void tool(String name, Object... args) {
        String[] words = Stream.of(args).map(Object::toString).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
                .as(name)
                .isZero();
    }

    @Test
    void aPluginIsListedCheckedAndRunInsideAnInversion() throws IOException {
        Path jars = plugin("", "");
        assertThat(Mfg.call("plugins", "--plugins", jars).exits(0).out())
                .contains("fictitious-play", "rate: 0.3", "moment", "hrf");
        Mfg.call("check", CASE, "--plugins", jars).exits(0);
        Mfg.call("check", CASE, "--plugins", jars, "--set", "solver.rate=2").isRefused("solver.rate", "at most 1");
        for (String solver : List.of("fictitious-play", "hrf")) {
            Mfg.call(
                            "run",
                            CASE,
                            "--plugins",
                            jars,
                            "--no-report",
                            "--out",
                            folder.resolve(solver),
                            "--set",
                            "solver={type: " + solver + "}")
                    .exits(0);
        }
        assertThat(Mfg.fields(folder.resolve("fictitious-play")).get("V").values())
                .containsExactly(Mfg.fields(folder.resolve("hrf")).get("V").values(), within(1e-5));
        assertThat(Mfg.summary(folder.resolve("hrf")).number("inverse.errors.V"))
                .isLessThan(5e-3);
    }

    @Test
    void aSolverThatDoesNotReadTheLayoutIsRefusedANewerGame() throws IOException {
        Mfg.call(
                        "run",
                        Mfg.example("models/counterflow"),
                        "--plugins",
                        plugin("", ""),
                        "--set",
                        "solver.type=fictitious-play",
                        "--out",
                        folder.resolve("run"))
                .isRefused("fictitious-play", "several populations");
    }

    @Test
    void checkCatchesAWrongDerivative() throws IOException {
        Path jars = plugin("return this;", "return new RankOne(g, 1.1 * scale);");
        assertThat(Mfg.call("check", CASE, "--plugins", jars).exits(1).err()).contains("wrong derivative", "HJB in m");
    }

    @Test
    void checkCatchesAWrongTranspose() throws IOException {
        Path jars = plugin("addProduct(weights, out);", "out[0] += weights[1];");
        assertThat(Mfg.call("check", CASE, "--plugins", jars).exits(1).err()).contains("wrong derivative", "transpose");
    }

    @Test
    void aFalseClaimOfConvergenceIsNotBelieved() throws IOException {
        Path jars = plugin(" control,", " control.withTolerance(1e-3),");
        Mfg result = Mfg.call("run", CASE, "--plugins", jars, "--no-report", "--out", folder.resolve("run"));
        assertThat(result.exits(1).out()).contains("not-converged", "claimed convergence");
    }

    @Test
    void aNameCannotBeTakenTwice() throws IOException {
        Mfg.call("plugins", "--plugins", plugin("\"fictitious-play\"", "\"newton\""))
                .isRefused("'newton'", "example.jar", "NewtonPlugin");
    }

    @Test
    void aBrokenJarIsNamed() throws IOException {
        assertThat(Mfg.call("plugins", "--plugins", plugin("public Provider()", "private Provider()"))
                        .exits(2)
                        .err())
                .contains("example.jar", "FictitiousPlay$Provider", "constructor")
                .hasLineCount(1);
        Files.writeString(folder.resolve("jars/example.jar"), "half a download");
        Mfg.call("plugins", "--plugins", folder.resolve("jars")).isRefused("example.jar", "not a readable jar");
        Mfg.call("plugins", "--plugins", folder.resolve("absent")).isRefused("absent");
    }

    /** The first release had no coupling of that name. */
    @Test
    void aPluginKeepsANameThatWasBuiltInLater() throws IOException {
        Path jars = plugin("\"moment\"", "\"kernel\"");
        Path game = Files.writeString(
                folder.resolve("case.yaml"), Files.readString(CASE).replace("type: moment", "type: kernel"));
        assertThat(Mfg.call("check", game, "--plugins", jars).exits(0).out()).contains("type = kernel");
    }
}
