package org.mfg.discretization.internal.control;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.terms.Setting;

/** Tries a {@link Steering} in the typical crowd, over the whole range of each control, for what it assumes. */
record ControlCheck(Steering steering, Setting setting) {
    /** Shares of the way from rest to either end. */
    private static final double[] SHARES = {
        0, 1e-9, 1e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999
    };

    private static final int MOST_NODES = 200;

    void run(int slice) {
        Grid grid = setting.layout().grid();
        Map<String, double[]> typical = setting.typicalCrowd();
        int count = Math.min(MOST_NODES, grid.size());
        int[] nodes = IntStream.range(0, count)
                .map(i -> (int) (i * (grid.size() - 1L) / (count - 1)))
                .toArray();
        Scope scope =
                steering.scope(slice, name -> requireNonNull(typical.get(name))).at(nodes);
        Steering.Resting resting = steering.resting(scope);
        List<Lever.Rest> rests = resting.rests();
        for (int a = 0; a < rests.size(); a++) {
            Lever lever = steering.levers().get(a);
            Lever.Rest rest = rests.get(a);
            for (int i = 0; i < count; i++) {
                if (!Double.isFinite(rest.drift()[i])) {
                    String place = " at " + grid.describe(nodes[i]);
                    throw rest.low()[i] > rest.high()[i]
                            ? new InvalidInputException(
                                    "controls." + lever.control(), "its min is above its max" + place)
                            : new InvalidInputException(
                                    "velocity[" + a + "]",
                                    "is not finite" + place + ", or a bound of its control is not");
                }
            }
        }
        for (int a = 0; a < rests.size(); a++) {
            if (steering.levers().get(a).isControlled()) {
                check(steering.levers().get(a), rests.get(a), resting.scope(), nodes);
            }
        }
    }

    private void check(Lever lever, Lever.Rest rest, Scope resting, int[] nodes) {
        String control = lever.control();
        boolean curved = false;
        for (double[] end : List.of(rest.low(), rest.high())) {
            for (double share : SHARES) {
                double[] trial = Vectors.plus(rest.value(), share, Vectors.plus(end, -1, rest.value()));
                Scope scope = resting.with(control, trial);
                double[] value = steering.cost().at(scope);
                double[] curvature = steering.cost().in(control).in(control).at(scope);
                for (int i = 0; i < nodes.length; i++) {
                    if (Double.isNaN(value[i]) || curvature[i] < 0 || (share == 0 && Double.isInfinite(value[i]))) {
                        String place = control + " = " + Numbers.digits(trial[i], 3) + ", "
                                + setting.layout().grid().describe(nodes[i]);
                        throw new InvalidInputException(
                                "running-cost",
                                curvature[i] < 0 && !Double.isNaN(value[i])
                                        ? "is not convex in its control at " + place
                                                + "; it is minimized, so a utility needs a minus sign, and a range where it bends the other way needs a bound"
                                        : "is not finite at " + place + "; give " + control
                                                + " a min or a max that keeps it where the cost is defined");
                    }
                    curved |= curvature[i] > 0;
                }
            }
        }
        if (!curved) {
            throw new InvalidInputException(
                    "running-cost",
                    "is not strictly convex in " + control
                            + (lever.min().isPresent() && lever.max().isPresent()
                                    ? ", which would jump between its bounds"
                                    : ", which therefore has no best value")
                            + "; add a term such as " + control + "^2");
        }
    }
}
