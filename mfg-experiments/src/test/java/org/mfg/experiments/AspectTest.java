package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.yaml.Settings;

/** Costs that need another length scale along each axis. */
class AspectTest {
    private static final String SQUARE = """
            grid: {points: [16, 12], boundary: wall}
            model:
              viscosity: 0.08
              coupling: [{type: local, formula: 0.7*ln(m)}]
              cost: sin(4*x + 0.4)*cos(3*y) + exp(-((x - 0.6)^2 + (y - 0.3)^2)/0.05)
            inverse: {density-data: {sample: 100, noise: 1e-3}}
            """;

    /** Its cost varies 40 times faster across than along. */
    private static final String CORRIDOR = """
            grid: {points: [60, 6], size: [600, 6], boundary: wall}
            time: {horizon: 100, steps: 8}
            model:
              viscosity: 1
              coupling: [{type: local, formula: 2000*m}]
              cost: 0.3*sin(x/40) + 0.3*cos(y)
              initial-density: 1 + 0.5*cos(x/100)
            inverse: {density-data: {sample: 300, noise: 5.6e-6}, uncertainty: true}
            """;

    @TempDir
    Path folder;

    private Settings run(String game, String... settings) throws IOException {
        Mfg.run(Files.writeString(folder.resolve("case.yaml"), game), folder.resolve("run"), settings)
                .exits(0);
        return Mfg.summary(folder.resolve("run"));
    }

    private double[] field(String name) throws IOException {
        return Mfg.fields(folder.resolve("run")).get(name).values();
    }

    private double[] shapeError() throws IOException {
        double[] off = Vectors.plus(field("V"), -1, field("V_true"));
        Vectors.removeMean(off, 0, off.length);
        return off;
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 15})
    void aCorridorGetsALengthAcrossItOfItsOwn(int rows) throws IOException {
        String grid = "grid.points=[60, " + rows + "]";
        run(CORRIDOR, grid, "inverse.prior.aspect=[1, 0.1]");
        double given = Vectors.rms(shapeError());

        Settings chosen = run(CORRIDOR, grid);
        assertThat(chosen.number("inverse.prior.variance")).isLessThan(2);
        assertThat((double) chosen.list("inverse.prior.aspect").get(1)).isBetween(0.01, 0.05);
        double[] off = shapeError();
        double[] bars = field("V_shape_std");
        assertThat(Vectors.rms(off)).isLessThan(0.8 * given);
        assertThat(IntStream.range(0, off.length).filter(i -> Math.abs(off[i]) > 1.96 * bars[i]))
                .hasSizeLessThan(off.length / 10);
    }

    /** Three rows of sensors across it say nothing against a long length, and cannot see the hill between them. */
    @Test
    void theBarsStayWideBetweenCrossSections() throws IOException {
        String lanes = """
                grid: {points: [50, 8], size: [50, 8], boundary: wall}
                model:
                  viscosity: 1
                  coupling: [{type: local, formula: ln(m)}]
                  cost: 0.6*cos(0.9*y) + exp(-((x - 30)^2 + (y - 4)^2)/10) + 0.05*sin(x/5)
                """;
        run(lanes);
        double[] density = field("m");
        double[] noise = Seeds.gaussian(Seeds.random(1), density.length);
        Path sensors = Files.write(
                folder.resolve("sensors.csv"),
                Stream.concat(
                                Stream.of("x,y,value"),
                                IntStream.of(5, 21, 42)
                                        .flatMap(column -> IntStream.range(8 * column, 8 * column + 8))
                                        .mapToObj(node -> (Math.floorDiv(node, 8) + 0.5) + "," + (node % 8 + 0.5) + ","
                                                + (density[node] + 5e-5 * noise[node])))
                        .toList());
        double[] truth = field("V");

        Settings fit = run(lanes, "inverse={uncertainty: true, density-data: {file: " + sensors + "}}");
        assertThat(fit.has("inverse.prior.aspect")).isTrue();
        double[] off = Vectors.plus(field("V"), -1, truth);
        Vectors.removeMean(off, 0, off.length);
        int hill = 8 * 30 + 4;
        assertThat(Math.abs(off[hill])).isLessThan(3 * field("V_shape_std")[hill]);
    }

    @Test
    void aChosenAspectSurvivesAStopAndCanBePinned() throws IOException {
        Settings whole = run(CORRIDOR);
        double[] cost = field("V");
        List<Object> again =
                List.of("run", folder.resolve("run/case.yaml"), "--no-report", "--out", folder.resolve("cut"));
        Mfg.stoppedAt("gauss-newton " + (whole.integer("inverse.iterations") - 1) + ":", again)
                .exits(1);
        Mfg.call(again, "--resume").exits(0);
        Settings resumed = Mfg.summary(folder.resolve("cut"));
        assertThat(resumed.list("inverse.prior.aspect")).isEqualTo(whole.list("inverse.prior.aspect"));
        assertThat(resumed.integer("inverse.iterations")).isLessThan(whole.integer("inverse.iterations") + 3);

        run(
                CORRIDOR,
                "inverse.prior="
                        + whole.section("inverse.prior").values().toString().replace("=", ": "),
                "inverse.weights.beta=" + whole.number("inverse.weights.beta"));
        assertThat(field("V")).containsExactly(cost, within(1e-3));
    }

    /** Over 6 km and the hours of a day, with the place in metres or in kilometres. */
    @Test
    void unlikeAxesNeedNoCommonUnit() throws IOException {
        String daily = """
        grid: {points: [14, 10], size: [%s, 24], boundary: [wall, periodic]}
        model:
          parameters: {metre: %s}
          viscosity: [200*metre^2, 0.5]
          hamiltonian: {type: control, controls: {a: {}, b: {}}, velocity: [metre*a, 0.5*b], running-cost: a^2/2 + b^2/2}
          coupling: [{type: local, formula: ln(m)}]
          cost: 0.7*cos(2*pi*(y - 5)/24) + sin(x/(1500*metre))
        inverse: {density-data: {sample: 70, at: nodes, noise: %s}, uncertainty: true}
        """;
        run(daily.formatted(6, 0.001, 5e-4));
        double[] inKilometres = field("V");
        double error = Vectors.rms(field("V_shape_std"));
        run(daily.formatted(6000, 1, 5e-7));
        assertThat(field("V")).containsExactly(inKilometres, within(0.1 * error));
        assertThat(Vectors.rms(shapeError())).isLessThan(Math.min(0.1, 1.5 * error));
    }

    @Test
    void longCellsOnASquareKeepOneLengthScale() throws IOException {
        run(SQUARE, "grid.points=[40, 4]");
        assertThat(Mfg.summary(folder.resolve("run")).has("inverse.prior.aspect"))
                .isFalse();
        run(SQUARE, "grid.points=[8, 8]", "grid.size=[0.2, 1]");
        assertThat(Mfg.summary(folder.resolve("run")).has("inverse.prior.aspect"))
                .isTrue();
    }
}
