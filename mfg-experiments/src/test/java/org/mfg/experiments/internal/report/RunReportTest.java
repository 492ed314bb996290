package org.mfg.experiments.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.Browser;
import org.mfg.experiments.Mfg;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** Opens reports in a browser, which fails on an empty figure or a console error, and reads what they show. */
class RunReportTest {
    private static Browser browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser() throws IOException {
        browser = Browser.start();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void theSliderShowsEachTimeOfTheDensityAroundTheObstacle() throws IOException {
        open(0, Mfg.example("beyond/room"), "grid.points=[16, 8]", "time.steps=4");
        double[] m = Mfg.fields(out()).get("m").values();
        assertThat(m).as("solid nodes").contains(Double.NaN);
        assertThat(titles()).contains("Density m, t = 0.5", "Value u, t = 0.5", "Residual");

        browser.press("#time", Browser.END);
        assertThat(titles()).contains("Density m, t = 1");
        assertMap(0, 16, 8, node -> m[4 * 16 * 8 + node]);
        double lastTop = trace(0).get("zmax").asDouble();

        browser.press("#time", Browser.HOME);
        assertMap(0, 16, 8, node -> m[node]);
        double firstTop = trace(0).get("zmax").asDouble();
        assertThat(firstTop).isNotEqualTo(lastTop);

        browser.click("#one-scale").press("#time", Browser.END);
        assertThat(trace(0).get("zmax").asDouble()).isEqualTo(Math.max(firstTop, lastTop));
        assertThat(browser.resize(360)
                        .evaluate("document.documentElement.scrollWidth")
                        .asInt())
                .isLessThanOrEqualTo(360);
        browser.resize(1280);
    }

    @Test
    @Tag("slow")
    void threeDimensionsAreCutAlongAnyAxis() throws IOException {
        open(0, Mfg.example("beyond/cube"), "grid.points=[6, 5, 4]", "time.steps=2");
        double[] m = Mfg.fields(out()).get("m").values();
        browser.press("#time", Browser.END).click("#plane option[value=x]").press("#slice", Browser.END);
        assertThat(titles()).contains("Density m, t = 0.5, x = 0.8333");
        assertMap(0, 5, 4, node -> m[(2 * 6 + 5) * 5 * 4 + node]);
    }

    @Test
    void aTwinShowsReferenceAndRecoveredOnOneScaleAndTheirDistance() throws IOException {
        open(0, Mfg.example("paper/non-potential"), "grid.points=[12, 10]");
        assertThat(titles())
                .startsWith("Reference m", "Recovered m", "Error of m", "Reference u", "Recovered u", "Error of u")
                .contains("Measurements of m", "Measurements of V", "Loss", "Residual of the forward solves");
        Map<String, NdArray> fields = Mfg.fields(out());
        double[] found = fields.get("V").values();
        double[] truth = fields.get("V_true").values();
        assertMap(6, 12, 10, node -> truth[node]);
        assertMap(7, 12, 10, node -> found[node]);
        assertMap(8, 12, 10, node -> Math.abs(found[node] - truth[node]));
        assertThat(trace(6).get("zmax")).isEqualTo(trace(7).get("zmax"));
        assertThat(trace(6).get("zmin")).isEqualTo(trace(7).get("zmin"));
        assertThat(browser.evaluate(plot(titles().indexOf("Measurements of m")) + ".querySelectorAll('.point').length")
                        .asInt())
                .isEqualTo(72);
        assertThat(browser.evaluate(plot(titles().indexOf("Loss")) + ".layout.yaxis.type")
                        .asText())
                .isEqualTo("log");
    }

    @Test
    @Tag("slow")
    void realDataShowTheFitAndNoError() throws IOException {
        open(0, Mfg.example("data/counts"));
        assertThat(titles())
                .contains("Recovered m", "Profiles of m", "Misfit of m", "Fitted against measured V")
                .noneMatch(title -> title.startsWith("Reference") || title.startsWith("Error"));
        assertThat(text()).contains("60 measurements of the density", "6 measurements of the cost");
    }

    @Test
    @Tag("slow")
    void withoutCostDataThePageSaysThatTheConstantIsFree() throws IOException {
        open(
                0,
                Mfg.example("paper/evolution-1d"),
                "grid.points=[20]",
                "time.steps=8",
                "model.parameters={nu: 0.1}",
                "model.viscosity=nu",
                "inverse={density-data: {sample: 96, noise: 1e-3}, uncertainty: true, unknowns: {nu: {guess: 0.12}}}");
        Settings inverse = Mfg.summary(out()).section("inverse");
        assertThat(text()).contains("Density alone cannot fix the constant in V", "Weights chosen from the data");
        assertThat(browser.texts("td"))
                .contains(
                        Numbers.brief(inverse.number("parameters.nu")),
                        "± " + Numbers.digits(inverse.number("uncertainty.parameters.nu"), 2),
                        Numbers.digits(inverse.number("weights.beta"), 6));
        assertThat(titles()).contains("V less its mean", "Standard deviation of V", "Standard deviation of V − mean");
        Map<String, NdArray> fields = Mfg.fields(out());
        assertThat(trace(titles().indexOf("Cost V")).get("y").get(3).asDouble())
                .as("the lower edge of the band")
                .isCloseTo(fields.get("V").values()[3] - 2 * fields.get("V_std").values()[3], withinPercentage(1e-3));
    }

    @Test
    @Tag("slow")
    void aRunThatDidNotConvergeSaysSo() throws IOException {
        open(1, Mfg.example("hard/crowd-1d"), "solver.max-iterations=2");
        assertThat(browser.texts(".notice.bad")).singleElement().asString().contains("Not converged", "not a solution");
        assertThat(browser.texts(".notice.good")).isEmpty();
    }

    @Test
    void aRoomShowsItsDoorItsArrowsAndItsQueue() throws IOException {
        open(0, Mfg.example("models/bottleneck"), "model.exits[0].name=<b>gate", "time.steps=10");
        assertThat(titles()).contains("People still inside", "Flow through each exit", "Toll at each full door");
        assertThat(browser.texts(".annotation-text")).contains("<b>gate");
        assertThat(browser.texts("b")).isEmpty();
        assertThat(browser.evaluate(plot(0) + ".layout.shapes[0].path").asText())
                .isEqualTo("M-0.25,-1L0.25,-1");
        JsonNode heights = browser.evaluate(plot(0) + ".data[1].y");
        assertThat(heights.get(heights.size() - 2).asDouble())
                .as("an arrow's head, nearer the gate")
                .isLessThan(heights.get(heights.size() - 3).asDouble());
        assertThat(trace(titles().indexOf("People still inside"))
                        .get("y")
                        .get(1)
                        .asDouble())
                .isCloseTo(75 - 9 * 1.15, within(1e-6));
    }

    @Test
    void aPointMassDoesNotFlattenTheDensity() throws IOException {
        open(0, Mfg.example("models/huggett"), "grid.points=[4000]");
        double[] m = Mfg.fields(out()).get("m_low").values();
        assertThat(titles()).contains("Density m", "Control c");
        assertThat(browser.evaluate(plot(0) + ".layout.yaxis.range[1]").asDouble())
                .isLessThan(m[0] / 2);
        assertThat(browser.texts(".annotation-text")).contains("reaches " + Numbers.digits(m[0], 4) + " at the wall");
    }

    @Test
    void markupInNamesAndFilesIsText() throws IOException {
        // The empty cell brings a warning that names the file.
        Files.createDirectory(folder.resolve("<"));
        Files.writeString(folder.resolve("</script><b>data.csv"), "x,value\n0.1,1.1\n0.3,\n0.6,0.9\n");
        Path file = Files.writeString(folder.resolve("<b>case.yaml"), """
                grid: {points: [12]}
                model: {viscosity: 0.1, coupling: [{type: local, formula: m}]}
                inverse:
                  weights: {alpha: 0.04, beta: 2, gamma: 2}
                  density-data: {file: "</script><b>data.csv"}
                """);
        open(0, file);
        assertThat(browser.texts("h1")).containsExactly("<b>case");
        assertThat(browser.texts(".notice.warning")).anyMatch(text -> text.contains("</script><b>data.csv"));
        assertThat(browser.texts("b")).isEmpty();
    }

    @Test
    @Tag("slow")
    void figuresAreSavedAsSvgAndPng() throws IOException, InterruptedException {
        open(0, Mfg.example("paper/effective-hamiltonian"));
        browser.saveTo(folder).click("[title='Save as SVG']").click("[title='Save the row as PNG']");
        assertThat(saved("effective-hamiltonian-Density-m.svg"))
                .content()
                .startsWith("<svg")
                .contains("recovered");
        BufferedImage row =
                ImageIO.read(saved("effective-hamiltonian-row-as-Density-m.png").toFile());
        assertThat(row.getWidth()).isGreaterThan(3000);
        assertThat(row.getRGB(0, 0, row.getWidth(), row.getHeight(), null, 0, row.getWidth()))
                .as("the blue of a curve")
                .contains(0xff0072b2);
    }

    @Test
    @Tag("slow")
    void aLargeGridIsThinnedToUnderTenMegabytes() throws IOException {
        open(1, Mfg.example("beyond/room"), "grid.points=[300, 150]", "time.steps=30", "solver.max-iterations=0");
        assertThat(Files.size(out().resolve("report.html"))).isLessThan(10_000_000);
        assertThat(text()).contains("of the 31 × 300 × 150 nodes");
    }

    @Test
    @Tag("slow")
    void trackedPeopleWalkOverTheFit() {
        open(0, Mfg.example("gate/gate"));
        browser.press("#time", Browser.HOME);
        assertThat(browser.evaluate(
                        plot(0) + ".data.filter(trace => trace.mode === 'markers').map(trace => trace.x.length)"))
                .map(JsonNode::asInt)
                .contains(48);
        assertThat(browser.texts(".legendtext")).contains("held out", "seen", "fit", "95% band");
        assertThat(text()).contains("draining");
    }

    private void open(int status, Path caseFile, String... settings) {
        Mfg.call("run", caseFile, "--out", out(), "--quiet", Mfg.sets(List.of(settings)))
                .exits(status);
        browser.open(out().resolve("report.html"));
    }

    private Path out() {
        return folder.resolve("run");
    }

    private Path saved(String name) throws InterruptedException {
        Path file = folder.resolve(name);
        for (int waited = 0; waited < 600 && file.toFile().length() == 0; waited++) {
            Thread.sleep(50);
        }
        return file;
    }

    private static String text() {
        return browser.texts("main").get(0);
    }

    private static List<String> titles() {
        return browser.texts(".gtitle");
    }

    private static String plot(int index) {
        return "document.querySelectorAll('.plot')[" + index + "]";
    }

    private static JsonNode trace(int plot) {
        return browser.evaluate(plot(plot) + ".data[0]");
    }

    /** A map shows these values, which are in C order, in single precision; NaN is a blank cell. */
    private static void assertMap(int plot, int across, int up, IntToDoubleFunction expected) {
        JsonNode rows = trace(plot).get("z");
        assertThat(rows).hasSize(up).allMatch(row -> row.size() == across);
        for (int node = 0; node < across * up; node++) {
            JsonNode cell = rows.get(node % up).get(node / up);
            float value = (float) expected.applyAsDouble(node);
            assertThat(cell.isNull()).isEqualTo(Float.isNaN(value));
            if (!cell.isNull()) {
                assertThat(cell.floatValue()).isEqualTo(value);
            }
        }
    }
}
