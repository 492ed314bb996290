package org.mfg.discretization.internal.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.terms.Setting;

/** Tries a {@link Steering} in the typical crowd, over the whole range of each control, for what it assumes. */
record ControlCheck(Steering steering, Setting setting) {
    /** Shares of the way from rest to either end. The stand-in for a missing bound lies 1e6 or 1e12 times too far. */
    private static final double[] SHARES = {
        0, 1e-16, 1e-15, 1e-14, 1e-13, 3e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 1e-4, 1e-3,
        0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999
    };

    private static final int MOST_NODES = 200;

    /** Chords are tried at shares in this ratio, from nearly rest over so many times as far. */
    private static final double CHORD_RATIO = 1.05;

    private static final double CHORD_SPAN = 1e7;

    /** Nearly rest is this share of a typical speed, or of the way to a bound. */
    private static final double SLOW = 1e-4;

    /** A cost may lie over a chord by this share of the chord's rise, and by the other of its size at a typical speed. */
    private static final double BULGE = 1e-3;

    private static final double ROUNDING = 1e-9;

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
                if (steering.cost().hasPieces()) {
                    checkChords(steering.levers().get(a), rests.get(a), resting.scope(), nodes);
                }
            }
        }
    }

    private void check(Lever lever, Lever.Rest rest, Scope resting, int[] nodes) {
        String control = lever.control();
        boolean curved = false;
        for (double[] end : List.of(rest.low(), rest.high())) {
            for (double share : SHARES) {
                double[] trial = between(rest, end, share);
                Scope scope = resting.with(control, trial);
                double[] value = steering.cost().at(scope);
                double[] curvature = steering.cost().in(control).in(control).at(scope);
                for (int i = 0; i < nodes.length; i++) {
                    if (Double.isNaN(value[i]) || curvature[i] < 0 || (share == 0 && Double.isInfinite(value[i]))) {
                        String place = place(control, trial[i], nodes[i]);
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

    /** Each piece may be convex while the whole is not, as under a fixed cost of moving. */
    private void checkChords(Lever lever, Lever.Rest rest, Scope resting, int[] nodes) {
        List<double[]> trials = new ArrayList<>(toward(lever, rest, false));
        trials.add(rest.value());
        List<double[]> upper = new ArrayList<>(toward(lever, rest, true));
        Collections.reverse(upper);
        trials.addAll(upper);
        List<double[]> costs = trials.stream()
                .map(trial -> steering.cost().at(resting.with(lever.control(), trial)))
                .toList();
        // Near rest, terms may cancel and leave only their rounding.
        double[] typical = new double[nodes.length];
        for (boolean side : new boolean[] {false, true}) {
            double[] cost = steering.cost()
                    .at(resting.with(
                            lever.control(),
                            between(rest, side ? rest.high() : rest.low(), typicalShare(lever, side))));
            Arrays.setAll(typical, i -> Math.max(typical[i], Double.isFinite(cost[i]) ? Math.abs(cost[i]) : 0));
        }
        for (int k = 1; k + 1 < trials.size(); k++) {
            for (int i = 0; i < nodes.length; i++) {
                double from = costs.get(k - 1)[i];
                double rise = costs.get(k + 1)[i] - from;
                double share =
                        (trials.get(k)[i] - trials.get(k - 1)[i]) / (trials.get(k + 1)[i] - trials.get(k - 1)[i]);
                double bulge = costs.get(k)[i] - from - share * rise;
                if (bulge > BULGE * Math.abs(rise) + ROUNDING * Math.max(typical[i], Math.abs(from))) {
                    throw new InvalidInputException(
                            "running-cost",
                            "is not convex in its control near " + place(lever.control(), trials.get(k)[i], nodes[i])
                                    + ": it jumps there, or has a kink that bends the wrong way");
                }
            }
        }
    }

    /** Controls from far out to near rest. */
    private static List<double[]> toward(Lever lever, Lever.Rest rest, boolean upper) {
        double least = SLOW * typicalShare(lever, upper);
        return DoubleStream.iterate(
                        Math.min(0.999, CHORD_SPAN * least), share -> share > least, share -> share / CHORD_RATIO)
                .mapToObj(share -> between(rest, upper ? rest.high() : rest.low(), share))
                .toList();
    }

    private static double typicalShare(Lever lever, boolean upper) {
        return (upper ? lever.max() : lever.min()).isPresent() ? 0.5 : lever.typicalSpeed() / lever.farSpeed();
    }

    private static double[] between(Lever.Rest rest, double[] end, double share) {
        return Vectors.plus(rest.value(), share, Vectors.plus(end, -1, rest.value()));
    }

    private String place(String control, double value, int node) {
        return control + " = " + Numbers.digits(value, 3) + ", "
                + setting.layout().grid().describe(node);
    }
}
