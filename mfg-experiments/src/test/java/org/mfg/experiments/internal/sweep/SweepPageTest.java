package org.mfg.experiments.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mfg.experiments.internal.sweep.Sweeps.NOISE;
import static org.mfg.experiments.internal.sweep.Sweeps.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.experiments.Browser;

class SweepPageTest {
    private static final String FIRST_PLOT = "document.querySelector('.plot')";

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a=1..20                 | LINEAR
            a=-1,0,2                | LINEAR
            a=1e-3,1e-2,1e-1        | LOGARITHMIC
            a=0,1e-3,1e-2,1e-1      | STEPS
            a=hrf,newton            | STEPS
            a=1                     | STEPS
            """)
    void valuesGoOnTheScaleThatKeepsThemApart(String flag, Scale.Kind kind) {
        assertThat(Scale.of(Variation.parse(List.of(flag), List.of()).get(0)).kind())
                .isEqualTo(kind);
    }

    @Test
    void plotsTheMedianAndTheSpreadOverSeeds() throws IOException {
        sweep(NOISE, out, "seed=1..3", "solver.type=hrf,newton", "inverse.density-data.noise=1e-1,1e-3,1e-2")
                .exits(0);
        double[] errors = Sweeps.rows(out).stream()
                .filter(row ->
                        "newton".equals(row.get("solver.type")) && "1e-1".equals(row.get("inverse.density-data.noise")))
                .mapToDouble(row -> Double.parseDouble(row.get("error-V")))
                .sorted()
                .toArray();
        try (Browser browser = Browser.start()) {
            browser.open(out.resolve("report.html"));
            assertThat(browser.texts(".gtitle"))
                    .containsExactly("error-V", "error-m", "error-u", "lambda", "iterations", "seconds");
            assertThat(browser.texts(".xtitle")).containsOnly("inverse.density-data.noise");
            JsonNode line = browser.evaluate(FIRST_PLOT + ".data[1]");
            assertThat(line.get("name").asText()).isEqualTo("newton");
            assertThat(line.get("x")).map(JsonNode::asDouble).containsExactly(1e-3, 1e-2, 1e-1);
            assertThat(line.at("/y/2").asDouble()).isCloseTo(errors[1], within(1e-15));
            assertThat(line.at("/error_y/array/2").asDouble()).isCloseTo(errors[2] - errors[1], within(1e-15));
            assertThat(line.at("/error_y/arrayminus/2").asDouble()).isCloseTo(errors[1] - errors[0], within(1e-15));
            assertThat(browser.texts("tbody tr")).hasSize(6).allMatch(row -> row.contains("3 of 3"));
        }
    }

    @Test
    @Tag("slow")
    void runsThatDidNotConvergeAreListedAndNotPlotted() throws IOException {
        sweep(
                        NOISE,
                        out,
                        "--forward",
                        "solver.max-iterations=1,50,100",
                        "model.scheme=godunov,centered",
                        "model.cost=0.1*sin(2*pi*x),\"0.1*sin(2*pi*x) + 0.1*cos(4*pi*x)\"")
                .exits(1);
        try (Browser browser = Browser.start()) {
            browser.open(out.resolve("report.html")).resize(380);
            assertThat(browser.texts("h3")).hasSize(2);
            assertThat(browser.evaluate(FIRST_PLOT + ".data[0].y"))
                    .map(JsonNode::isNull)
                    .containsExactly(true, false, false);
            assertThat(browser.texts("p:has(a)"))
                    .hasSize(4)
                    .allMatch(text -> text.contains("raise solver.max-iterations"));
            assertThat(browser.evaluate("[...document.links].map((link) => link.href)"))
                    .hasSize(17)
                    .allSatisfy(link ->
                            assertThat(Path.of(URI.create(link.asText()))).isRegularFile());
            assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
                    .isLessThanOrEqualTo(380);
        }
    }

    @Test
    @Tag("slow")
    void twoKeysWithManyValuesMakeAHeatMap() throws IOException {
        sweep(NOISE, out, "--forward", "model.viscosity=1..9", "model.hamiltonian.coefficient=1..8")
                .exits(0);
        try (Browser browser = Browser.start()) {
            JsonNode map = browser.open(out.resolve("report.html")).evaluate(FIRST_PLOT + ".data[0].z");
            assertThat(map.at("/2/1").asDouble())
                    .isEqualTo(Double.parseDouble(Sweeps.column(out, "lambda").get(8 + 2)));
        }
    }
}
