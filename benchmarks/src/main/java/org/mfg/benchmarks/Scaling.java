package org.mfg.benchmarks;

import java.util.Locale;

/** Prints how the time of a cold run grows with the grid. */
public final class Scaling {
    private Scaling() {}

    public static void main(String... args) {
        System.out.println("| work | unknowns | `seconds` | microseconds an unknown |\n| --- | --- | --- | --- |");
        row("paper/evolution-2d", 128, 64, "--forward");
        row("paper/evolution-2d", 256, 128, "--forward");
        row("paper/evolution-2d", 128, 64);
        row("paper/non-potential", 512, 1, "--forward");
    }

    private static void row(String name, int points, int steps, String... flags) {
        String grid = "grid.points=[" + points + ", " + points + "]";
        Work work = steps > 1 ? new Work(name, grid, "time.steps=" + steps) : new Work(name, grid);
        double seconds = work.mfg("-Xmx8g", flags).computing();
        double millions = 2e-6 * points * points * steps;
        System.out.printf(
                Locale.ROOT,
                "| `%s`, %s, %d x %d%s | %.1f million | %.1f | %.1f |%n",
                name,
                flags.length > 0 ? "forward" : "inverted",
                points,
                points,
                steps > 1 ? " x " + steps : "",
                millions,
                seconds,
                seconds / millions);
    }
}
