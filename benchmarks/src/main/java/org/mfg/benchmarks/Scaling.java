package org.mfg.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints how the time of a cold run grows with the grid. */
public final class Scaling {
    private Scaling() {}

    public static void main(String... args) {
        System.out.println("| work | unknowns | `seconds` | microseconds an unknown |\n| --- | --- | --- | --- |");
        row("paper/evolution-2d", List.of(128, 128), 64, "--forward");
        row("paper/evolution-2d", List.of(256, 256), 128, "--forward");
        row("paper/evolution-2d", List.of(128, 128), 64);
        row("paper/non-potential", List.of(512, 512), 1, "--forward");
        row("hard/stream-3d", List.of(96, 96, 96), 1, "--forward");
    }

    private static void row(String name, List<Integer> points, int steps, String... flags) {
        String grid = "grid.points=" + points;
        Work work = steps > 1 ? new Work(name, grid, "time.steps=" + steps) : new Work(name, grid);
        double seconds = work.mfg("-Xmx8g", flags).computing();
        double millions = 2e-6 * points.stream().reduce(steps, (a, b) -> a * b);
        System.out.printf(
                Locale.ROOT,
                "| `%s`, %s, %s%s | %.1f million | %.1f | %.1f |%n",
                name,
                flags.length > 0 ? "forward" : "inverted",
                points.stream().map(Object::toString).collect(Collectors.joining(" x ")),
                steps > 1 ? " x " + steps : "",
                millions,
                seconds,
                seconds / millions);
    }
}
