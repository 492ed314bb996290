package org.mfg.experiments.internal.paper;

import java.nio.file.Path;
import java.util.List;
import org.mfg.experiments.internal.report.Figure;
import org.mfg.experiments.internal.report.Page;
import org.mfg.experiments.internal.report.Page.Link;
import org.mfg.experiments.internal.report.Page.Tone;

/** The {@code index.html} of the suite. */
record IndexPage(Results results) {

    void write(Path file) {
        Page page = new Page("The paper's experiments, rerun")
                .paragraph(
                        "Section 4 of " + Printed.SOURCE + ". Values marked “paper” are from its tables; all others"
                                + " were computed by this run, and are in",
                        new Link("results.json", "results.json"),
                        "too. Each run in a table links to its report. To change a case, copy it out with “mfg paper --copy-to DIR”.");
        outcome(page);
        page.heading("What agrees, and what does not");
        new Remarks(results).all().forEach(remark -> page.notice(remark.tone(), remark.text()));
        results.experiments().forEach(experiment -> section(page, experiment));
        page.write(file);
    }

    private void outcome(Page page) {
        if (results.isConverged()) {
            page.notice(Tone.GOOD, results.tally() + ".");
        } else {
            page.notice(Tone.BAD, results.tally() + ". The others are left out of the tables.");
        }
        results.runs().stream()
                .filter(run -> !run.isConverged())
                .forEach(run -> page.paragraph(
                        new Link(run.folder(), run.page()),
                        "did not converge: " + run.summary().text("reason") + "."));
        if (results.seeds() > 1) {
            page.paragraph("Ours are medians over " + results.seeds()
                    + " seeds, with the range below them. Losses and maps are those of the first seed.");
        }
    }

    private void section(Page page, Experiment experiment) {
        page.heading(experiment.title).paragraph(description(experiment));
        new IndexTables(results, experiment).addTo(page);
        List<Figure> figures = new IndexFigures(results, experiment).row();
        if (!figures.isEmpty()) {
            page.figures(figures);
        }
    }

    private static String description(Experiment experiment) {
        return switch (experiment) {
            case EFFECTIVE_HAMILTONIAN -> "Stationary, without viscosity, with a weak entropic coupling.";
            case CONGESTION -> "Stationary on the torus, with a Hamiltonian that depends on the density.";
            case OBSERVATIONS ->
                "The congestion game with more and fewer measurements. A row begins with the number for m, and"
                        + " V has two and a half times as many. The paper shows this study as a figure only,"
                        + " so the numbers of measurements are ours.";
            case NON_POTENTIAL -> "Stationary on the torus, with a drift in the coupling.";
            case SOLVER_COMPARISON ->
                "One inverse problem with a nonlocal coupling, its games solved by the Hessian Riemannian flow,"
                        + " by Newton's method and by policy iteration.";
            case EVOLUTION_1D -> "A nonlocal coupling on the circle. The paper prints no numbers for it.";
            case EVOLUTION_2D -> "A cubic coupling on the torus. The paper prints no numbers for it.";
        };
    }
}
