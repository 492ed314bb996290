package org.mfg.discretization.internal.control;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.internal.Vectors;

/** The nodes at which agents do better than rest by leaving through one face, and the controls with which they do. */
final class Move {
    final int face;
    final Lever lever;
    final int[] nodes;

    /** At those nodes, with the control chosen and the others at rest. */
    final Scope scope;

    private final Calculation cost;
    private final double[] marginal;
    private final double[] slope;
    private final double[] gain;
    private final double[] rest;
    private final double[] end;
    private double @Nullable [] ease;
    private @Nullable Kinks kinks;

    /** {@code resting} holds every control at rest, where the cost has the derivative {@code marginal} in this one. */
    Move(
            int face,
            Lever lever,
            Lever.Rest atRest,
            Calculation cost,
            double[] marginal,
            Scope resting,
            GeneralHamiltonian.Slice at) {
        this.face = face;
        this.lever = lever;
        this.cost = cost;
        this.marginal = marginal;
        double[] slopes = at.slope(face);
        int[] found = new int[slopes.length];
        int count = 0;
        for (int i = 0; i < slopes.length; i++) {
            double room = atRest.end(i, side()) - atRest.value()[i];
            if (room != 0
                    && Math.signum(room) * (marginal[i] + side() * atRest.gain()[i] * slopes[i]) <= 0
                    && at.isOpen(i, face)) {
                found[count++] = i;
            }
        }
        nodes = Arrays.copyOf(found, count);
        Scope from = resting.at(nodes);
        rest = from.get(lever.control());
        slope = Scope.gather(slopes, nodes);
        gain = new double[count];
        end = new double[count];
        double[] price = new double[count];
        for (int j = 0; j < count; j++) {
            gain[j] = side() * atRest.gain()[nodes[j]];
            end[j] = atRest.end(nodes[j], side());
            price[j] = gain[j] * slope[j];
        }
        scope = from.with(lever.control(), BestControl.find(cost, lever.control(), from, price, end));
    }

    int side() {
        return face % 2 == 0 ? 1 : -1;
    }

    /** Adds the speed that the control gives beyond that at rest. */
    void addSpeed(double[] speed) {
        double[] control = scope.get(lever.control());
        for (int j = 0; j < nodes.length; j++) {
            speed[nodes[j]] += gain[j] * (control[j] - rest[j]);
        }
    }

    Choice.Chord chord() {
        double[] control = scope.get(lever.control());
        Choice.Chord chord = new Choice.Chord(face, nodes, new double[nodes.length], new double[nodes.length]);
        Arrays.setAll(chord.speed(), j -> gain[j] * (control[j] - rest[j]));
        Arrays.setAll(chord.slope(), j -> Math.abs(marginal[nodes[j]] / gain[j] + slope[j]));
        return chord;
    }

    /** The outward speed's derivative in the control. */
    double[] gain() {
        return gain;
    }

    /** How much of the change follows the first-order condition: none on a bound, and half where rest is as good. */
    private double freedom(int j, double control) {
        return control == end[j] ? 0 : control == rest[j] ? 0.5 : 1;
    }

    /** The fall of the control for a rise in the marginal cost; none on a kink of the cost. */
    private double[] ease() {
        if (ease == null) {
            double[] control = scope.get(lever.control());
            double[] curvature = cost.in(lever.control()).in(lever.control()).at(scope);
            BitSet held = kinks().nodes();
            Arrays.setAll(curvature, j -> curvature[j] > 0 && !held.get(j) ? freedom(j, control[j]) / curvature[j] : 0);
            ease = curvature;
        }
        return ease;
    }

    private Kinks kinks() {
        if (kinks == null) {
            double[] control = scope.get(lever.control());
            kinks = Kinks.at(cost, lever, scope, gain);
            // On a bound, the control follows that instead.
            IntStream.range(0, control.length).filter(j -> control[j] == end[j]).forEach(kinks.nodes()::clear);
        }
        return kinks;
    }

    /** The control's derivative in the face's slope. */
    double[] inSlope() {
        double[] change = Vectors.times(-1, gain);
        Vectors.multiply(ease(), change, change);
        return change;
    }

    /** That in a field, given that of the control at rest on all nodes. */
    double[] in(String name, double[] ofRest) {
        double[] control = scope.get(lever.control());
        double[] change = cost.in(lever.control()).in(name).at(scope);
        Vectors.addProduct(
                Vectors.times(side(), slope),
                lever.velocity().in(lever.control()).in(name).at(scope),
                change);
        double[] ofLow = lever.boundIn(false, name, scope);
        double[] ofHigh = lever.boundIn(true, name, scope);
        double[] weight = ease();
        for (int j = 0; j < change.length; j++) {
            double free = freedom(j, control[j]);
            boolean upper = end[j] > rest[j];
            // The stand-in for a missing bound moves with the control at rest.
            double ofEnd =
                    (upper ? lever.max() : lever.min()).isEmpty() ? ofRest[nodes[j]] : upper ? ofHigh[j] : ofLow[j];
            change[j] = free == 0 ? ofEnd : (1 - free) * ofRest[nodes[j]] - weight[j] * change[j];
        }
        kinks().follow(name, change);
        return change;
    }

    /** A node at which the control has run to the stand-in for a missing bound. */
    OptionalInt runaway() {
        double[] control = scope.get(lever.control());
        return IntStream.range(0, nodes.length)
                .filter(j -> control[j] == end[j] && (end[j] > rest[j] ? lever.max() : lever.min()).isEmpty())
                .map(j -> nodes[j])
                .findFirst();
    }
}
