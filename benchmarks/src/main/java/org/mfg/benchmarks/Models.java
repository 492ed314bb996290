package org.mfg.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.experiments.internal.Spread;

/** Prints the time of games with doors, populations and markets, beside that of a game of the paper's kind. */
public final class Models {
    private static final String[] LARGE = {"grid.points=[200, 100]", "time.steps=120"};
    private static final List<String> MIDDLE = List.of("grid.points=[96, 48]", "time.steps=60");

    private Models() {}

    public static void main(String... args) {
        System.out.println("| work | unknowns | `seconds` | against |\n| --- | --- | --- | --- |");
        double crowd = row("`hard/crowd-2d`, 200 x 100 x 120", new Work("hard/crowd-2d", LARGE), 1, Double.NaN, true);
        row("`models/evacuation`, the same size, an unknown", new Work("models/evacuation", LARGE), 1, crowd, true);
        double one =
                row("`models/evacuation`, 96 x 48 x 60", new Work("models/evacuation", MIDDLE), 3, Double.NaN, false);
        List<String> split = List.of(
                "model.hamiltonian.congestion=(1 + m_a + m_b)^0.75",
                "populations={a: {mass: 200}, b: {mass: 100, cost: 1.2}}");
        row(
                "the same crowd as two populations",
                new Work(
                        "models/evacuation",
                        Stream.concat(MIDDLE.stream(), split.stream()).toList()),
                3,
                one,
                false);
        row(
                "`models/bottleneck`, 33 x 45 x 60",
                new Work("models/bottleneck", "grid.points=[33, 45]", "time.steps=60"),
                3,
                Double.NaN,
                false);
        for (String name : List.of("models/huggett", "models/aiyagari")) {
            for (int nodes : new int[] {1000, 10_000}) {
                row(
                        String.format(Locale.ROOT, "`%s`, %,d nodes", name, nodes),
                        new Work(name, "grid.points=[" + nodes + "]"),
                        5,
                        Double.NaN,
                        false);
            }
        }
    }

    /** Returns the median of some cold runs in 4 GB, or that for one unknown. */
    private static double row(String label, Work work, int rounds, double other, boolean anUnknown) {
        double seconds = Spread.of(
                        DoubleStream.generate(() -> work.mfg("-Xmx4g").computing())
                                .limit(rounds))
                .median();
        int unknowns = work.load().system().layout().unknowns();
        double measure = anUnknown ? seconds / unknowns : seconds;
        System.out.printf(
                Locale.ROOT,
                "| %s | %,d | %.2f | %s |%n",
                label,
                unknowns,
                seconds,
                Double.isNaN(other) ? "" : String.format(Locale.ROOT, "%.1f times the row above", measure / other));
        return measure;
    }
}
