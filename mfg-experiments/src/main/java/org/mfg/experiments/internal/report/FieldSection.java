package org.mfg.experiments.internal.report;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.report.Page.Tone;
import org.mfg.experiments.internal.yaml.Settings;

/** Arranges the figures of m, u and V, and says what the data leave open about V. */
final class FieldSection {
    private final Layout layout;
    private final Settings summary;
    private final ShownArrays arrays;
    private final FieldFigures figures;

    FieldSection(Layout layout, Settings summary, Map<String, NdArray> fields, Map<String, Comparison> fits) {
        this.layout = layout;
        this.summary = summary;
        arrays = new ShownArrays(layout, fields);
        figures = new FieldFigures(arrays, fits, fields.containsKey("V_true"), fields.containsKey("V_std"));
    }

    void addTo(Page page) {
        boolean inverse = summary.has("inverse");
        boolean converged = "converged".equals(summary.text("status"));
        page.heading(!converged ? "The last iterate" : inverse ? "Recovered fields" : "Solution");
        arrays.omission().ifPresent(page::paragraph);
        if (layout.grid().size() < layout.grid().boxSize()) {
            page.paragraph(
                    figures.isCurve(Quantity.DENSITY) ? "Curves skip the solid nodes." : "Solid nodes are grey.");
        }
        page.fields(arrays.content());
        List<Quantity> shown = inverse || varies("V")
                ? List.of(Quantity.DENSITY, Quantity.VALUE, Quantity.COST)
                : List.of(Quantity.DENSITY, Quantity.VALUE);
        if (figures.hasTruth() && !figures.isCurve(Quantity.DENSITY)) {
            shown.forEach(quantity -> page.figures(figures.comparison(quantity)));
        } else {
            page.figures(shown.stream().map(figures::result).toList());
            if (figures.hasTruth()) {
                page.figures(shown.stream().map(figures::error).toList());
            } else if (!layout.isStationary() && layout.grid().dimension() == 1) {
                page.figures(List.of(figures.profiles(Quantity.DENSITY), figures.profiles(Quantity.VALUE)));
            }
        }
        if (inverse && !figures.fits().containsKey("cost")) {
            freeConstant(page);
        }
        if (figures.hasBars()) {
            uncertainty(page);
        }
    }

    private boolean varies(String name) {
        double[] values = arrays.field(name).values();
        double any =
                DoubleStream.of(values).filter(Double::isFinite).findFirst().orElse(0);
        return DoubleStream.of(values).anyMatch(value -> Math.abs(value - any) > 0);
    }

    private void freeConstant(Page page) {
        String text = "Density alone cannot fix the constant in V: adding c to V "
                + (layout.isStationary() ? "takes c from λ" : "adds c (T − t) to u")
                + " and leaves m as it is. This case has no cost data, so the level of V is the prior's guess and"
                + " only its shape is recovered.";
        if (figures.hasTruth()) {
            text += " The mean of V is " + Numbers.digits(Math.abs(arrays.mean("V") - arrays.mean("V_true")), 3)
                    + " off the reference, which the errors of V and " + (layout.isStationary() ? "λ" : "u")
                    + " above include.";
        }
        page.subheading("The constant in V").notice(Tone.NOTE, text);
        if (figures.hasTruth() || (figures.hasBars() && figures.isCurve(Quantity.SHAPE))) {
            page.figures(figures.comparison(Quantity.SHAPE));
        }
    }

    private void uncertainty(Page page) {
        Settings inverse = summary.section("inverse");
        String text = "Standard deviations of the posterior, in the Laplace approximation. The mean of V is known to ± "
                + Numbers.digits(inverse.number("uncertainty.V-mean"), 2)
                + (figures.fits().containsKey("cost") ? ", through the cost data." : ", through the prior alone.")
                + " The data say more than the prior in " + inverse.text("uncertainty.informed-directions")
                + " directions.";
        if (figures.hasTruth()) {
            text += " The reference is within two standard deviations at " + coverage(Quantity.COST)
                    + "% of the nodes, and its shape at " + coverage(Quantity.SHAPE) + "%.";
        }
        page.subheading("Uncertainty of V").paragraph(text);
        if (!inverse.has("noise")) {
            page.notice(
                    Tone.NOTE,
                    "These error bars take the given weights at their word: β stands for a noise of 1/√β = "
                            + Numbers.digits(1 / Math.sqrt(inverse.number("weights.beta")), 2)
                            + " in the density. If that is not the noise of the data, use weights: auto.");
        }
        page.figures(List.of(figures.deviation(Quantity.COST), figures.deviation(Quantity.SHAPE)));
    }

    private long coverage(Quantity quantity) {
        IntToDoubleFunction error = arrays.error(quantity.array, quantity.isCentred());
        double[] deviation = arrays.field(quantity.deviation()).values();
        long covered = IntStream.range(0, deviation.length)
                .filter(i -> error.applyAsDouble(i) <= 2 * deviation[i])
                .count();
        return 100 * covered / layout.grid().size();
    }
}
