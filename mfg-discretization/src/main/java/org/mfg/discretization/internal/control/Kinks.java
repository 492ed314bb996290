package org.mfg.discretization.internal.control;

import java.util.Arrays;
import java.util.BitSet;
import org.mfg.core.internal.Vectors;

/**
 * The nodes whose control lies where the running cost's slope jumps, as that of {@code abs(a)} does at zero. A whole range of prices holds it there.
 *
 * @param under with the control just under its value
 */
record Kinks(Calculation cost, String control, Scope under, Scope over, BitSet nodes) {
    /** How far under and over, as a share of the control's size. */
    private static final double NUDGE = 1e-12;

    /** A jump is so many times what the curvature explains, and this share of the slope. */
    private static final double ABRUPT = 1e3;

    private static final double LEAST = 1e-9;

    /** {@code gain} is the velocity's derivative in the control. */
    static Kinks at(Calculation cost, Lever lever, Scope scope, double[] gain) {
        String name = lever.control();
        if (!cost.hasPieces()) {
            return new Kinks(cost, name, scope, scope, new BitSet());
        }
        double[] value = scope.get(name);
        double[] nudge = new double[value.length];
        Arrays.setAll(nudge, i -> NUDGE * (Math.abs(value[i]) + lever.typicalSpeed() / Math.abs(gain[i])));
        Scope under = scope.with(name, Vectors.plus(value, -1, nudge));
        Scope over = scope.with(name, Vectors.plus(value, 1, nudge));
        Calculation slope = cost.in(name);
        double[] below = slope.at(under);
        double[] above = slope.at(over);
        double[] bend = Vectors.plus(slope.in(name).at(under), 1, slope.in(name).at(over));
        BitSet nodes = new BitSet();
        for (int i = 0; i < value.length; i++) {
            nodes.set(i, above[i] - below[i] > ABRUPT * Math.abs(bend[i]) * nudge[i] + LEAST * Math.abs(above[i]));
        }
        return new Kinks(cost, name, under, over, nodes);
    }

    /** The cost's slopes, but on a kink the one that a move to this side meets, 1 or -1. */
    double[] met(double[] slopes, double[] gain, int side) {
        if (nodes.isEmpty()) {
            return slopes;
        }
        double[] below = cost.in(control).at(under);
        double[] above = cost.in(control).at(over);
        double[] met = slopes.clone();
        nodes.stream().forEach(i -> met[i] = side * gain[i] > 0 ? above[i] : below[i]);
        return met;
    }

    /** Sets the control's derivative in a field at these nodes. The cost is continuous, so the kink moves by the ratio of the two jumps. */
    void follow(String field, double[] change) {
        if (!nodes.isEmpty()) {
            double[] inField = jump(field);
            double[] inControl = jump(control);
            nodes.stream().forEach(i -> change[i] = -inField[i] / inControl[i]);
        }
    }

    private double[] jump(String name) {
        return Vectors.plus(cost.in(name).at(over), -1, cost.in(name).at(under));
    }
}
