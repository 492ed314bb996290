package org.mfg.experiments.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.Browser;
import org.mfg.experiments.Mfg;
import org.mfg.experiments.internal.Spread;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cli.Cli;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Settings;

class PaperTest {
    private static final String SMALLEST = "effective-hamiltonian";

    /** Holds the smallest experiment, run for three seeds. */
    @TempDir
    static Path seeded;

    private static Mfg call;

    @TempDir
    Path folder;

    @BeforeAll
    static void runTheSmallest() {
        call = Mfg.call("paper", SMALLEST, "--seeds", 3, "--out", seeded).exits(0);
    }

    @Test
    void oursAreTheMedianAndRangeOfTheRunFolders() throws IOException {
        Path runs = seeded.resolve(SMALLEST);
        double[] errors = DoubleStream.of(
                        errorOfV(runs.resolve("gauss-newton")),
                        errorOfV(runs.resolve("gauss-newton-seed-2")),
                        errorOfV(runs.resolve("gauss-newton-seed-3")))
                .sorted()
                .toArray();
        assertThat(errors).doesNotHaveDuplicates();
        assertThat(row(seeded, SMALLEST, "gauss-newton").section("ours.error-V").values())
                .isEqualTo(Settings.map("median", errors[1], "min", errors[0], "max", errors[2], "count", 3L));
        assertThat(call.out()).contains(Numbers.scientific(errors[1]), "7 of 7 runs converged", "index.html");
        assertThat(call.err()).contains("[7/7]");
    }

    @Test
    void anEvenNumberOfSeedsHasItsMedianBetweenTwo() {
        assertThat(Spread.of(DoubleStream.of(8, 1, 4, 2))).isEqualTo(new Spread(3, 1, 8, 4));
    }

    @Test
    void theReferenceIsThePrintedOne() throws IOException {
        Settings reference = row(seeded, SMALLEST, "reference");
        assertThat(reference.number("ours.lambda.median"))
                .isCloseTo(reference.number("printed.lambda"), within(1e-8))
                .isEqualTo(Mfg.summary(seeded.resolve(SMALLEST + "/reference")).number("lambda"));
    }

    @Test
    void aRunFolderRepeatsItsRun() throws IOException {
        Path run = seeded.resolve(SMALLEST + "/gradient-descent-seed-2");
        Mfg.run(run.resolve("case.yaml"), folder).exits(0);
        assertThat(Mfg.summary(folder).text("inverse.optimizer")).isEqualTo("gradient-descent");
        assertThat(errorOfV(folder)).isEqualTo(errorOfV(run));
    }

    @Test
    void onlyTheFirstSeedHasReportsUnlessAllAreWanted() {
        assertThat(seeded.resolve(SMALLEST + "/gauss-newton/report.html")).exists();
        assertThat(seeded.resolve(SMALLEST + "/gauss-newton-seed-2/report.html"))
                .doesNotExist();
        Mfg.call("paper", SMALLEST, "--seeds", 2, "--all-reports", "--out", folder)
                .exits(0);
        assertThat(folder.resolve(SMALLEST + "/gauss-newton-seed-2/report.html"))
                .exists();
    }

    @Test
    void theIndexSetsOursBesideThePrintedAndLinksToEachRun() throws IOException {
        double ours = row(seeded, SMALLEST, "gauss-newton").number("ours.lambda.median");
        try (Browser browser = Browser.start()) {
            browser.open(seeded.resolve("index.html"));
            List<String> cells = browser.texts("td");
            assertThat(cells.get(cells.indexOf("2.04406397895") + 1)).startsWith(Measure.LAMBDA.format(ours));
            assertThat(browser.texts(".gtitle")).containsExactly("Loss", "Recovered V", "Error of V");
            assertThat(browser.texts(".notice")).anyMatch(text -> text.contains("chosen with Table 4 in view"));
            assertThat(links(browser)).hasSize(8).allMatch(Files::isRegularFile);
        }
    }

    @Test
    void theCasesCanBeCopiedOutAndAreNeverReplaced() throws IOException {
        assertThat(Mfg.call("paper", "--copy-to", folder).exits(0).out().lines())
                .hasSize(6);
        Path copy = folder.resolve("congestion.yaml");
        assertThat(copy).hasSameBinaryContentAs(Mfg.example("paper/congestion"));
        Files.writeString(copy, "mine");
        Mfg.call("paper", "observations", "--copy-to", folder).isRefused("congestion.yaml exists");
        assertThat(copy).hasContent("mine");
    }

    @Test
    void badUsageIsRefused() {
        Mfg.call("paper", "congestoin", "--out", folder).isRefused("did you mean 'congestion'");
        Mfg.call("paper", "--seeds", 0, "--out", folder).isRefused("--seeds");
        Mfg.call("paper", "--out", seeded).isRefused("not empty", "--overwrite");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theHelpNamesEveryExperiment() {
        assertThat(Mfg.call("paper", "--help").out().replaceAll("\\s", ""))
                .contains(
                        Experiment.named(List.of()).stream().map(one -> one.id).toList());
    }

    @Test
    void aRunThatCannotBeWrittenEndsTheSuite() throws IOException {
        Files.writeString(folder.resolve(SMALLEST), "in the way");
        assertThat(Mfg.call("paper", SMALLEST, "--overwrite", "--out", folder)
                        .exits(3)
                        .err())
                .contains("cannot write");
    }

    @Test
    void anInterruptedSuiteClaimsNothing() throws IOException {
        StopSignal stop = new StopSignal();
        stop.raise();
        StringWriter out = new StringWriter();
        String[] args = {"paper", "--out", folder.toString()};
        assertThat(Cli.run(args, new Terminal(out, Writer.nullWriter(), false), stop))
                .isEqualTo(1);
        assertThat(out.toString()).contains("0 of 30 runs converged");
        assertThat(results(folder).text("status")).isEqualTo("interrupted");
        assertThat(Files.readString(folder.resolve("index.html")))
                .contains("0 of 30")
                .doesNotContain("reproduced");
    }

    @Test
    @Tag("slow")
    void theWholeSuiteConvergesAndItsPagesDraw() throws IOException {
        Mfg.call("paper", "--out", folder).exits(0);
        for (Method method : Method.OPTIMIZERS) {
            for (Measure measure : Measure.FIELD_ERRORS) {
                double before = Double.POSITIVE_INFINITY;
                for (int count : Experiment.COUNTS) {
                    double error = row(folder, "observations", count + "-" + method.id)
                            .number("ours." + measure.id + ".median");
                    assertThat(error)
                            .as("%s with %d observations", measure.label, count)
                            .isLessThan(before);
                    before = error;
                }
            }
        }
        for (String solver : Experiment.SOLVERS) {
            assertThat(Mfg.summary(folder.resolve("solver-comparison/" + solver + "-gauss-newton"))
                            .text("solver"))
                    .isEqualTo(solver);
        }
        try (Browser browser = Browser.start()) {
            browser.open(folder.resolve("index.html"));
            assertThat(browser.texts("h3"))
                    .filteredOn(text -> text.startsWith("Table"))
                    .hasSize(4);
            assertThat(browser.texts(".notice.warning"))
                    .singleElement()
                    .asString()
                    .contains("non-potential", "not reproduced", "-1.016783618");
            assertThat(browser.texts(".notice.good")).anyMatch(text -> text.matches(".*Godunov.* 4\\.04455072.*"));
            assertThat(links(browser).stream().filter(link -> link.endsWith("report.html")))
                    .hasSize(30)
                    // One page of each game and kind; the others differ only in their numbers.
                    .filteredOn(link ->
                            link.toString().matches(".*(/reference|/gauss-newton|hrf-gauss-newton)/report.html"))
                    .hasSize(9)
                    .allSatisfy(report ->
                            assertThat(browser.open(report).texts("figure")).isNotEmpty());
        }
    }

    private static List<Path> links(Browser browser) {
        return browser.evaluate("[...document.links].map((link) => link.href)")
                .valueStream()
                .map(link -> Path.of(URI.create(link.asText())))
                .distinct()
                .toList();
    }

    private static double errorOfV(Path run) throws IOException {
        return Mfg.summary(run).number("inverse.errors.V");
    }

    private static Settings results(Path out) throws IOException {
        return Documents.readJson(out.resolve("results.json"));
    }

    private static Settings row(Path out, String experiment, String name) throws IOException {
        return results(out).section("experiments." + experiment + ".rows." + name);
    }
}
