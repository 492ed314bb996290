package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Measurement files, through a whole inversion. */
class OwnDataTest {
    private static final Path CASE = Mfg.example("data/counts");

    @TempDir
    Path folder;

    /** The example's density data, with x and the value of each row changed. */
    private String data(DoubleUnaryOperator x, DoubleUnaryOperator value) throws IOException {
        Path file = Files.write(
                folder.resolve("density.csv"),
                Stream.concat(
                                Stream.of("x,t,value"),
                                Files.readAllLines(CASE.resolveSibling("counts-density.csv")).stream()
                                        .skip(1)
                                        .map(line -> line.split(",", -1))
                                        .map(cells -> x.applyAsDouble(Double.parseDouble(cells[0])) + "," + cells[1]
                                                + "," + value.applyAsDouble(Double.parseDouble(cells[2]))))
                        .toList());
        return "inverse.density-data={file: '" + file + "'}";
    }

    private void assertKnownMinimum() throws IOException {
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.objective"))
                .isCloseTo(0.05011229, within(2e-6));
    }

    @Test
    void aPeriodicCoordinateWraps() throws IOException {
        Mfg.run(CASE, folder.resolve("run"), data(x -> x > 0.5 ? x - 1 : x + 2, value -> value))
                .exits(0);
        assertKnownMinimum();
    }

    @Test
    void rawCountsAreNoticedAndCanBeScaled() throws IOException {
        String counts = data(x -> x, value -> 250 * value);
        assertThat(Mfg.call("check", CASE, "--set", counts).err()).contains("mass 1", "scale: 0.00");
        assertThat(Mfg.run(CASE, folder.resolve("run"), counts, "inverse.density-data.scale=0.004")
                        .exits(0)
                        .err())
                .isEmpty();
        assertKnownMinimum();
    }

    @Test
    void dataAtTheInitialTimeAloneAreNoticed() throws IOException {
        Path file = Files.writeString(folder.resolve("density.csv"), "x,t,value\n0.1,0,1\n0.6,0,1\n");
        assertThat(Mfg.call("check", CASE, "--set", "inverse.density-data={file: '" + file + "'}")
                        .err())
                .contains("t = 0");
    }

    @Test
    void aMeasurementInAnObstacleNamesItsRow() throws IOException {
        Mfg.run(CASE, folder.resolve("run"), "grid.obstacle=0.06 - abs(x - 0.35)")
                .isRefused("counts-density.csv", "row 3", "obstacle");
    }

    @Test
    void theLocaleChangesNothing() throws IOException, InterruptedException {
        Mfg result = Mfg.await(Mfg.process(
                        List.of("-Duser.language=tr", "-Duser.country=TR"),
                        "run",
                        CASE,
                        "--out",
                        folder.resolve("run")))
                .exits(0);
        assertThat(result.out()).contains("0.0501122");
        assertKnownMinimum();
    }
}
