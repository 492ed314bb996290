package org.mfg.experiments.internal.run;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/**
 * The people of the populations that are not closed, at each time level.
 *
 * @param out those who have left so far
 * @param in those who were there at first or have come in
 */
record Headcount(double timeStep, double[] inside, double[] out, double[] in) {
    /** Fewer than this share of all, and than one person, are the tail that diffusion always leaves. */
    private static final double STRAGGLERS = 0.005;

    static Headcount of(DiscreteMfgSystem system, State state, Observables.Values values, int doors) {
        Layout layout = system.layout();
        int[] open = IntStream.range(0, layout.populations().size())
                .filter(p -> layout.populations().get(p).group() == Layout.OPEN)
                .toArray();
        double dt = layout.isStationary() ? 1 : layout.timeStep();
        int n = layout.grid().size();
        Headcount count = new Headcount(
                dt, new double[layout.slices() + 1], new double[layout.slices() + 1], new double[layout.slices() + 1]);
        double[] initial = system.initialDensity();
        count.inside[0] = layout.isStationary()
                ? 0
                : IntStream.of(open)
                                .mapToDouble(p -> Vectors.sum(initial, p * n, (p + 1) * n))
                                .sum()
                        * layout.grid().cellVolume();
        count.in[0] = count.inside[0];
        double[] arrivals = values.arrivals();
        for (int slice = 0; slice < layout.slices(); slice++) {
            int k = slice;
            count.inside[k + 1] = layout.isStationary()
                    ? 0
                    : IntStream.of(open)
                            .mapToDouble(p -> layout.mass(state.density(), p, k))
                            .sum();
            count.out[k + 1] = count.out[k]
                    + dt
                            * IntStream.range(0, doors)
                                    .mapToDouble(d -> values.flow(d)[k])
                                    .sum();
            count.in[k + 1] = count.in[k] + dt * arrivals[k];
        }
        return count;
    }

    /** How far those inside and those out fail to add up to those who came, as a share of these. */
    static double imbalance(DiscreteMfgSystem system, State state, Observables.Values values, int doors) {
        Headcount count = of(system, state, values, doors);
        return count.all() == 0
                ? 0
                : Vectors.maxAbs(Vectors.plus(Vectors.plus(count.inside, 1, count.out), -1, count.in)) / count.all();
    }

    double all() {
        return in[in.length - 1];
    }

    void summarize(Map<String, Object> summary) {
        when(0.5).ifPresent(time -> summary.put("half-out", time));
        when(0.95).ifPresent(time -> summary.put("nearly-out", time));
    }

    /** Empty if that share of all has not left by the horizon. */
    private OptionalDouble when(double share) {
        double wanted = share * all();
        return IntStream.range(1, out.length)
                .filter(k -> out[k] >= wanted)
                .mapToDouble(k -> timeStep * (k - (out[k] - wanted) / (out[k] - out[k - 1])))
                .findFirst();
    }

    Optional<String> warning() {
        double left = inside[inside.length - 1];
        if (left < Math.min(1, STRAGGLERS * all())) {
            return Optional.empty();
        }
        boolean arriving = in[in.length - 1] - in[in.length - 2] > STRAGGLERS * all() / in.length;
        return Optional.of((all() > 2
                        ? Numbers.digits(left, 3) + " of " + Numbers.digits(all(), 4)
                        : Numbers.digits(100 * left / all(), 3) + "% of the")
                + " people are still inside at the horizon. Nobody hurries who cannot get out in time or gains"
                + " nothing by it, so the end of the run depends on the horizon and on terminal-value; "
                + (arriving
                        ? "since others still come in, disregard the last part of the run, as long as a person takes to get out"
                        : "if all should leave, raise either"));
    }
}
