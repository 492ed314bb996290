package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** Huggett's risk aversion from simulated surveys of wealth. */
class SurveyTest {
    private static final Path CASE = Mfg.example("survey/survey");

    @TempDir
    Path folder;

    /** The table of 5,000 households of the populations low and high. */
    static String survey(Map<String, NdArray> truth, int seed, boolean labelled) {
        double[] x = truth.get("x").values();
        double[] below =
                Vectors.concat(truth.get("m_low").values(), truth.get("m_high").values());
        Arrays.parallelPrefix(below, Double::sum);
        String rows = Seeds.random(seed)
                .doubles(5000, 0, below[below.length - 1])
                .mapToInt(draw -> -1 - Arrays.binarySearch(below, draw))
                .mapToObj(i -> x[i % x.length] + (labelled ? i < x.length ? ",low" : ",high" : ""))
                .collect(Collectors.joining("\n"));
        return (labelled ? "x,population\n" : "x\n") + rows;
    }

    /** The estimate's distance from the truth of 2, in its standard errors. */
    private double miss(Map<String, NdArray> truth, int seed, boolean labelled) throws IOException {
        Path file = Files.writeString(folder.resolve("survey.csv"), survey(truth, seed, labelled));
        Mfg.run(CASE, folder.resolve("fit"), "inverse.density-data.file=" + file)
                .exits(0);
        Settings fit = Mfg.summary(folder.resolve("fit")).section("inverse");
        assertThat(fit.number("individuals")).isCloseTo(5000, within(1.0));
        return (fit.number("parameters.gamma") - 2) / fit.number("uncertainty.parameters.gamma");
    }

    private Map<String, NdArray> truth() throws IOException {
        Mfg.forward(CASE, folder.resolve("truth")).exits(0);
        return Mfg.fields(folder.resolve("truth"));
    }

    @Test
    void aSurveyByPopulationIsFittedAndItsFolderRepeats() throws IOException {
        assertThat(Math.abs(miss(truth(), 1, true))).isLessThan(3);
        assertThat(Files.readAllLines(folder.resolve("fit/density-fit.csv")).get(0))
                .isEqualTo("x,value,fitted,population");
        Mfg.run(folder.resolve("fit/case.yaml"), folder.resolve("again")).exits(0);
        assertThat(Mfg.summary(folder.resolve("again")).get("inverse"))
                .isEqualTo(Mfg.summary(folder.resolve("fit")).get("inverse"));
    }

    @Test
    void anUnknownPopulationIsNamedWithItsRow() throws IOException {
        Path file = Files.writeString(folder.resolve("survey.csv"), "x,population\n0.1,low\n0.2,hihg\n");
        Mfg.run(CASE, folder.resolve("fit"), "inverse.density-data.file=" + file)
                .isRefused("row 3", "'high'");
    }

    @Test
    @Tag("slow")
    void twoStandardErrorsHoldTheTruth() throws IOException {
        Map<String, NdArray> truth = truth();
        double[] misses = new double[40];
        for (int seed = 0; seed < misses.length; seed++) {
            misses[seed] = miss(truth, seed, false);
        }

        assertThat(DoubleStream.of(misses).filter(miss -> Math.abs(miss) < 2).count())
                .isGreaterThanOrEqualTo(35);
        assertThat(Vectors.rms(misses)).isBetween(0.7, 1.3);
    }
}
