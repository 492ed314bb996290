package org.mfg.discretization.internal.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.terms.Integrand;

/**
 * The best controls on one slice. Each face has its own, and a function of the controls is its value at rest plus the
 * change that each face brings.
 */
public final class Choice {
    /** Of the typical speed. A bound such as {@code c >= 1e-9} leaves less to a saver who has nothing. */
    private static final double STILL = 1e-4;

    /** A drift fades toward a wall if it is so many times larger one node further in. */
    private static final double FADING = 1.5;

    private final Steering steering;
    private final GeneralHamiltonian.Slice at;
    private final Scope resting;
    private final List<Lever.Rest> rests;
    private final List<Move> moves = new ArrayList<>();

    /** One less than the number of faces that move, at each node. Counting so cancels a huge cost of rest on paper. */
    private final int[] spare;

    /** By field: the derivatives of the controls at rest, an axis each, and of those of the moves. */
    private final Map<String, List<double[]>> restsIn = new HashMap<>();

    private final Map<String, List<double[]>> movesIn = new HashMap<>();

    Choice(Steering steering, Steering.Resting still, GeneralHamiltonian.Slice at) {
        this.steering = steering;
        this.at = at;
        rests = still.rests();
        resting = still.scope();
        for (int a = 0; a < rests.size(); a++) {
            Lever lever = steering.levers().get(a);
            if (lever.isControlled()) {
                double[] marginal = steering.cost().in(lever.control()).at(resting);
                Lever.Rest rest = rests.get(a);
                Kinks kinks = Kinks.at(steering.cost(), lever, resting, rest.gain());
                moves.add(new Move(
                        2 * a, lever, rest, steering.cost(), kinks.met(marginal, rest.gain(), 1), resting, at));
                moves.add(new Move(
                        2 * a + 1, lever, rest, steering.cost(), kinks.met(marginal, rest.gain(), -1), resting, at));
            }
        }
        spare = new int[resting.size()];
        Arrays.fill(spare, -1);
        for (Move move : moves) {
            for (int node : move.nodes) {
                spare[node]++;
            }
        }
    }

    /** {@code -H} is the running cost plus each face's speed times its slope. */
    public void fill(GeneralHamiltonian.Values out) {
        int faces = 2 * rests.size();
        for (int face = 0; face < faces; face++) {
            double[] drift = rests.get(face / 2).drift();
            double[] speed = out.speed(face);
            for (int i = 0; i < speed.length; i++) {
                speed[i] = drifts(i, face) ? Math.abs(drift[i]) : 0;
            }
        }
        moves.forEach(move -> move.addSpeed(out.speed(move.face)));
        sum(steering.cost()::at, j -> steering.cost().at(moves.get(j).scope), out.h());
        for (int face = 0; face < faces; face++) {
            Vectors.addProduct(out.speed(face), at.slope(face), out.h());
        }
        Vectors.times(-1, out.h(), out.h());
        if (!at.needsDerivatives()) {
            return;
        }
        for (Move move : moves) {
            double[] change = move.inSlope();
            double[] curvature = out.curvature(move.face, move.face);
            for (int j = 0; j < change.length; j++) {
                curvature[move.nodes[j]] = -move.gain()[j] * change[j];
            }
        }
        steering.inputs().forEach(name -> differentiate(name, out));
    }

    private boolean drifts(int node, int face) {
        double drift = rests.get(face / 2).drift()[node];
        return (face % 2 == 0 ? drift > 0 : drift < 0) && at.isOpen(node, face);
    }

    private void differentiate(String name, GeneralHamiltonian.Values out) {
        int faces = 2 * rests.size();
        for (int face = 0; face < faces; face++) {
            double[] ofRest = restingIn(steering.levers().get(face / 2).velocity(), name);
            double[] speed = out.speedIn(face, name);
            for (int i = 0; i < speed.length; i++) {
                speed[i] = drifts(i, face) ? (face % 2 == 0 ? ofRest[i] : -ofRest[i]) : 0;
            }
        }
        for (int j = 0; j < moves.size(); j++) {
            Move move = moves.get(j);
            double[] change = movedIn(j, move.lever.velocity(), name);
            double[] speed = out.speedIn(move.face, name);
            for (int i = 0; i < change.length; i++) {
                speed[move.nodes[i]] = move.side() * change[i];
            }
        }
        double[] h = in(steering.cost(), name, out.hIn(name));
        for (int face = 0; face < faces; face++) {
            Vectors.addProduct(out.speedIn(face, name), at.slope(face), h);
        }
        Vectors.times(-1, h, h);
    }

    /** A formula that may use the controls. */
    public Integrand integrand(Calculation formula) {
        double[] value = sum(formula::at, j -> formula.at(moves.get(j).scope), new double[spare.length]);
        Map<String, double[]> inField = new LinkedHashMap<>();
        if (!at.needsDerivatives()) {
            return new Integrand(value, inField, new double[0][]);
        }
        for (String name : steering.crowd()) {
            if (formula.uses(name) || steering.inputs().contains(name)) {
                inField.put(name, in(formula, name, new double[spare.length]));
            }
        }
        double[][] inSlope = new double[2 * rests.size()][spare.length];
        for (Move move : moves) {
            double[] change = move.inSlope();
            double[] factor = formula.in(move.lever.control()).at(move.scope);
            for (int j = 0; j < change.length; j++) {
                inSlope[move.face][move.nodes[j]] = factor[j] * change[j];
            }
        }
        return new Integrand(value, inField, inSlope);
    }

    /** At the nodes that move through a face: the speed beyond that at rest, and the slope beyond that which leaves them there. */
    public record Chord(int face, int[] nodes, double[] speed, double[] slope) {}

    public List<Chord> chords() {
        return moves.stream().map(Move::chord).toList();
    }

    /** Each control, summed as any formula is. */
    public Map<String, double[]> controls() {
        Map<String, double[]> all = new LinkedHashMap<>();
        steering.controls()
                .forEach(name -> all.put(
                        name,
                        sum(scope -> scope.get(name), j -> moves.get(j).scope.get(name), new double[spare.length])));
        return all;
    }

    /** A node at which a wall stops the velocity that is left when the control is on its bound. */
    public record Held(int node, String control, double velocity) {}

    public Stream<Held> held(Grid grid) {
        return moves.stream().flatMap(move -> {
            double[] drift = rests.get(move.face / 2).drift();
            return IntStream.range(0, drift.length)
                    .filter(i -> !at.isOpen(i, move.face) && move.side() * drift[i] > STILL * move.lever.typicalSpeed())
                    // A decay toward the wall dies out in the last half cell.
                    .filter(i -> drift[grid.neighbour(i, move.face / 2, -move.side())] / drift[i] < FADING)
                    .mapToObj(i -> new Held(i, move.lever.control(), drift[i]));
        });
    }

    /** Says where a control has no best value, if anywhere. */
    public Optional<String> runaway(Grid grid) {
        return moves.stream()
                .flatMap(move -> move.runaway().stream()
                        .mapToObj(node -> "the control " + move.lever.control() + " has no best value at "
                                + grid.describe(node) + ": more of it is always better there, so give it a bound"))
                .findFirst();
    }

    private double[] sum(Function<Scope, double[]> ofRest, IntFunction<double[]> ofMove, double[] total) {
        double[] rest = ofRest.apply(resting);
        for (int i = 0; i < total.length; i++) {
            total[i] = spare[i] == 0 ? 0 : -spare[i] * rest[i];
        }
        for (int j = 0; j < moves.size(); j++) {
            double[] moved = ofMove.apply(j);
            int[] nodes = moves.get(j).nodes;
            for (int i = 0; i < nodes.length; i++) {
                total[nodes[i]] += moved[i];
            }
        }
        return total;
    }

    /** The derivative of a summed formula in a field, through the controls too. */
    private double[] in(Calculation formula, String name, double[] out) {
        return sum(unused -> restingIn(formula, name), j -> movedIn(j, formula, name), out);
    }

    private double[] restingIn(Calculation formula, String name) {
        return chain(formula, name, resting, restsIn(name)::get);
    }

    private double[] movedIn(int index, Calculation formula, String name) {
        Move move = moves.get(index);
        List<double[]> ofRests = restsIn(name);
        List<double[]> ofMoves = movesIn.computeIfAbsent(
                name,
                unused -> moves.stream()
                        .map(each -> each.in(name, ofRests.get(each.face / 2)))
                        .toList());
        return chain(
                formula,
                name,
                move.scope,
                a -> a == move.face / 2 ? ofMoves.get(index) : Scope.gather(ofRests.get(a), move.nodes));
    }

    private List<double[]> restsIn(String name) {
        return restsIn.computeIfAbsent(
                name,
                unused -> IntStream.range(0, rests.size())
                        .mapToObj(a -> steering.levers().get(a).restIn(name, rests.get(a), resting))
                        .toList());
    }

    private double[] chain(Calculation formula, String name, Scope scope, IntFunction<double[]> ofControl) {
        double[] change = formula.in(name).at(scope);
        for (int a = 0; a < rests.size(); a++) {
            String control = steering.levers().get(a).control();
            if (formula.uses(control)) {
                double[] moved = ofControl.apply(a);
                double[] factor = formula.in(control).at(scope);
                for (int i = 0; i < change.length; i++) {
                    change[i] += moved[i] == 0 ? 0 : factor[i] * moved[i];
                }
            }
        }
        return change;
    }
}
