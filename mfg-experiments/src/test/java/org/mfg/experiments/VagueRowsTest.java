package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;

/** Rows whose {@code sigma} says that they tell nothing change nothing. */
class VagueRowsTest {
    private static final Path LINE = Path.of("src/test/resources/faults/line.yaml");

    @TempDir
    Path folder;

    private Path withSigma(String file, String header, double sigma, List<String> more) throws IOException {
        return Files.write(
                folder.resolve(file),
                Stream.of(
                                Stream.of(header + ",sigma"),
                                Files.readAllLines(LINE.resolveSibling(file)).stream()
                                        .skip(1)
                                        .map(row -> row + "," + sigma),
                                more.stream())
                        .flatMap(rows -> rows)
                        .toList());
    }

    private String fit(String name, List<String> densities, List<String> costs) throws IOException {
        return Mfg.run(
                        LINE,
                        folder.resolve(name),
                        "inverse.uncertainty=true",
                        "inverse.hold-out=x >= 0.4 and x < 0.6",
                        "inverse.density-data={file: " + withSigma("line-m.csv", "x,t,value", 0.02, densities) + "}",
                        "inverse.cost-data={file: " + withSigma("line-v.csv", "x,value", 0.02, costs) + "}")
                .exits(0)
                .err()
                .lines()
                .filter(line -> line.startsWith("warning"))
                .reduce("", String::concat);
    }

    @ParameterizedTest
    @ValueSource(doubles = {100, 1e6})
    void neitherTheFitNorItsScoreNorItsWarnings(double sigma) throws IOException {
        Random random = new Random(3);
        List<String> densities = IntStream.range(0, 20)
                .mapToObj(i -> (i + 0.4) / 20 + "," + 0.01 * (i + 1) + "," + sigma * (0.5 + random.nextGaussian()) + ","
                        + sigma)
                .toList();

        assertThat(fit("vague", densities, List.of("0.33," + 1.3 * sigma + "," + sigma)))
                .isEqualTo(fit("plain", List.of(), List.of()));

        double[] bars = Mfg.fields(folder.resolve("plain")).get("V_std").values();
        assertThat(Mfg.fields(folder.resolve("vague")).get("V").values())
                .containsExactly(
                        Mfg.fields(folder.resolve("plain")).get("V").values(), within(0.05 * Vectors.min(bars)));
        for (String guess : List.of("model", "uniform", "smoothing", "persistence")) {
            String key = "inverse.validation.density." + guess;
            assertThat(Mfg.summary(folder.resolve("vague")).number(key))
                    .as(guess)
                    .isCloseTo(Mfg.summary(folder.resolve("plain")).number(key), withinPercentage(2));
        }
    }

    @Test
    void rowsThatAreOnlyNoisierStillShowAWrongUnit() throws IOException {
        Random random = new Random(5);
        Path data = Files.writeString(
                folder.resolve("m.csv"),
                IntStream.range(0, 40)
                        .mapToObj(i -> {
                            double density = 1 + 0.9 * Math.cos(Math.PI * i / 20);
                            double sigma = density > 1.3 ? 0.5 : 0.05;
                            return i / 40.0 + "," + 1.6 * (density + sigma * random.nextGaussian()) + "," + 1.6 * sigma;
                        })
                        .collect(Collectors.joining("\n", "x,value,sigma\n", "\n")));
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [40]}
                model: {viscosity: 0.1, coupling: [{type: local, formula: m}]}
                inverse: {density-data: {file: %s}}
                """.formatted(data.getFileName()));

        assertThat(Mfg.call("check", game).exits(0).err()).containsPattern("total mass near 1\\.[56]");
    }
}
