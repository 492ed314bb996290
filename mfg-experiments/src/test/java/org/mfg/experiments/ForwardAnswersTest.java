package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** Solved games against an independent implementation, exact solutions and each other. */
class ForwardAnswersTest {
    @TempDir
    Path folder;

    static Stream<Expected> ordinary() throws IOException {
        return Expected.rows("forward", "beyond");
    }

    static Stream<Expected> hard() throws IOException {
        return Expected.rows("hard");
    }

    @ParameterizedTest
    @MethodSource("ordinary")
    void agreesWithTheReference(Expected expected) throws IOException {
        expected.forward(folder).exits(0);
        Settings row = expected.row();
        Map<String, NdArray> fields = Mfg.fields(folder);
        assertThat(Expected.maxDensity(fields)).isCloseTo(row.number("max-density"), within(1e-6));
        if (row.has("lambda")) {
            assertThat(Mfg.summary(folder).number("lambda")).isCloseTo(row.number("lambda"), within(1e-8));
        } else {
            assertThat(fields.get("u").values()[0]).isCloseTo(row.number("u-first-node-at-start"), within(1e-6));
        }
    }

    @ParameterizedTest
    @MethodSource("hard")
    void solvesAHardGame(Expected expected) throws IOException {
        expected.forward(folder).exits(0);
        assertThat(Mfg.summary(folder).number("residual")).isLessThan(1e-9);
        assertThat(Mfg.summary(folder).number("min-density")).isPositive();
        assertThat(Mfg.summary(folder).number("mass-error")).isLessThan(1e-12);
        if (expected.row().has("max-density")) {
            assertThat(Expected.maxDensity(Mfg.fields(folder)))
                    .isCloseTo(expected.row().number("max-density"), within(1e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({"effective-hamiltonian, 2.04463428454", "congestion, 4.04456433468"})
    void reproducesAPrintedLambda(String name, double printed) throws IOException {
        Mfg.forward(Mfg.example("paper/" + name), folder).exits(0);
        assertThat(Mfg.summary(folder).number("lambda")).isCloseTo(printed, within(1e-10));
    }

    /** The exact density is {@code exp(2 sin 2 pi x) / I0(2)}. */
    @ParameterizedTest
    @CsvSource({"godunov, 1", "centered, 2"})
    void approachesAnExactDensityAtItsOrder(String scheme, double order) throws IOException {
        double[] errors = new double[2];
        for (int level = 0; level < 2; level++) {
            int points = 100 << level;
            Mfg.forward(Mfg.example("exact/aversion"), folder, "grid.points=[" + points + "]", "model.scheme=" + scheme)
                    .exits(0);
            double[] m = Mfg.fields(folder).get("m").values();
            for (int i = 0; i < points; i++) {
                double exact = Math.exp(2 * Math.sin(2 * Math.PI * i / points) - 0.823993541483);
                errors[level] = Math.max(errors[level], Math.abs(m[i] - exact));
            }
        }
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(order, within(0.1));
    }

    /** A spectral solve of the Cole-Hopf equations gives u(0, 0) = 0.97652. */
    @Test
    void approachesAnExactValueInTimeAtFirstOrder() throws IOException {
        double[] errors = new double[2];
        for (int level = 0; level < 2; level++) {
            int n = 100 << level;
            Mfg.forward(Mfg.example("exact/linear-coupling"), folder, "grid.points=[" + n + "]", "time.steps=" + n)
                    .exits(0);
            errors[level] = Mfg.fields(folder).get("u").values()[0] - 0.97652;
        }
        assertThat(errors[0] / errors[1]).isCloseTo(2, within(0.15));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "paper/evolution-1d | seed=1",
                "exact/linear-coupling | seed=1",
                "paper/evolution-2d | grid={points: [14, 9], size: [2, 1]}"
            })
    void theSolversAgree(String name, String setting) throws IOException {
        double[] flow = density(name, setting);
        assertThat(density(name, setting, "solver.type=newton")).containsExactly(flow, within(1e-7));
        assertThat(density(name, setting, "solver.type=policy")).containsExactly(flow, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "effective-hamiltonian",
                "congestion",
                "non-potential",
                "solver-comparison",
                "evolution-1d",
                "evolution-2d"
            })
    @Tag("slow")
    void theFlowForgetsItsStart(String name) throws IOException {
        double[] uniform = density("paper/" + name);
        for (int seed = 1; seed <= 20; seed++) {
            assertThat(density("paper/" + name, "start={random: " + seed + "}"))
                    .as("seed %d", seed)
                    .containsExactly(uniform, within(1e-7));
        }
    }

    @Test
    void aCoarserRunIsAGoodStart() throws IOException {
        Path coarse = folder.resolve("coarse");
        Path file = Mfg.example("hard/crowd-1d");
        Mfg.forward(file, coarse, "grid.points=[40]", "time.steps=12", "model.viscosity=0.05")
                .exits(0);
        Mfg.forward(file, folder.resolve("cold"), "model.viscosity=0.05").exits(0);
        Mfg.forward(file, folder.resolve("warm"), "model.viscosity=0.05", "start={from: '" + coarse + "'}")
                .exits(0);
        assertThat(Mfg.summary(folder.resolve("warm")).integer("iterations"))
                .isLessThan(Mfg.summary(folder.resolve("cold")).integer("iterations"));
        assertThat(Mfg.fields(folder.resolve("warm")).get("m").values())
                .containsExactly(Mfg.fields(folder.resolve("cold")).get("m").values(), within(1e-7));
    }

    private double[] density(String name, String... settings) throws IOException {
        Mfg.forward(Mfg.example(name), folder, settings).exits(0);
        return Mfg.fields(folder).get("m").values();
    }
}
