package org.mfg.discretization.internal.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.control.Choice;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.stencil.Slope;
import org.mfg.discretization.internal.terms.FaceValues;
import org.mfg.discretization.internal.terms.Setting;

/** Of a {@link GeneralHamiltonian}, whose slopes and speeds point outward where the stencil's point up the axis.
 *
 * @param ownName the other name of the population's own density
 */
record FaceMotion(GeneralHamiltonian.Discrete given, Units units, String ownName) implements Motion {
    private static int side(int face) {
        return face % 2 == 0 ? 1 : -1;
    }

    @Override
    public void evaluate(int slice, List<Slope> slopes, SliceWork w, boolean derivatives) {
        FaceValues faces =
                w.faces().reset(slice, (node, face) -> slopes.get(face).isOpen(node), w.crowd, derivatives);
        for (int face = 0; face < w.slopes.length; face++) {
            Vectors.times(side(face) * units.slope(face / 2), w.slopes[face], faces.slope(face));
        }
        if (given instanceof Steering steering) {
            w.choice = steering.choose(faces);
            w.choice.fill(faces);
        } else {
            given.evaluate(faces, faces);
        }
        Vectors.times(1 / units.scales().cost(), faces.h(), w.h);
        for (int face = 0; face < w.slopes.length; face++) {
            Vectors.times(-side(face) / units.speed(face / 2), faces.speed(face), w.velocity[face]);
            slopes.get(face).clearClosed(w.velocity[face]);
        }
    }

    @Override
    public Response response(int slice, List<Slope> slopes, SliceWork w) {
        FaceValues faces = w.faces();
        int count = w.slopes.length;
        double[][] stiffness = new double[count][];
        List<Mixed> mixed = new ArrayList<>();
        for (int face = 0; face < count; face++) {
            stiffness[face] = flux(curvature(face, face), faces.curvature(face, face), slopes.get(face), w);
            for (int other = face + 1; other < count; other++) {
                if (faces.hasCurvature(face, other)) {
                    double[] weight = flux(curvature(face, other), faces.curvature(face, other), slopes.get(face), w);
                    slopes.get(other).clearClosed(weight);
                    mixed.add(new Mixed(face, other, weight));
                }
            }
        }
        double cost = units.scales().cost();
        double[] crowding = null;
        List<Input> inputs = new ArrayList<>();
        for (String name : faces.inputs()) {
            double[][] speeds = faces.speedsIn(name);
            double[][] fluxes = IntStream.range(0, speeds.length)
                    .mapToObj(face -> flux(-side(face) / units.speed(face / 2), speeds[face], slopes.get(face), w))
                    .toArray(double[][]::new);
            boolean own = Setting.OWN.equals(name) || ownName.equals(name);
            if (own) {
                crowding = Vectors.plus(
                        crowding == null ? new double[w.m.length] : crowding,
                        -units.scales().density() / cost,
                        faces.hIn(name));
            }
            inputs.add(new Input(name, Vectors.times(own ? 0 : 1 / cost, faces.hIn(name)), fluxes));
        }
        return new Response(w.keptVelocity(), stiffness, null, mixed, null, crowding, inputs);
    }

    /** The factor on the derivative of one face's speed in another's slope. */
    private double curvature(int face, int other) {
        return side(face) * side(other) * units.slope(other / 2) / units.speed(face / 2);
    }

    /** Only of controls is it known where rest lies. */
    @Override
    public void lean(Response response, IntFunction<double[]> change, SliceWork w) {
        for (Choice.Chord chord : w.choice().map(Choice::chords).orElse(List.of())) {
            double[] stiffness = response.stiffness()[chord.face()];
            double[] changed = change.apply(chord.face());
            for (int j = 0; j < chord.nodes().length; j++) {
                int i = chord.nodes()[j];
                double fromRest = chord.slope()[j] / units.slope(chord.face() / 2);
                double steeper = w.m[i] * chord.speed()[j] / units.speed(chord.face() / 2) / fromRest - stiffness[i];
                stiffness[i] += fromRest > 0 && steeper > 0 ? Motion.chordShare(changed[i], fromRest) * steeper : 0;
            }
        }
    }

    private static double[] flux(double factor, double[] speed, Slope slope, SliceWork w) {
        double[] flux = Vectors.times(factor, speed);
        Vectors.multiply(w.m, flux, flux);
        slope.clearClosed(flux);
        return flux;
    }
}
