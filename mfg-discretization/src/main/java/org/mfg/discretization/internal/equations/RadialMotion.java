package org.mfg.discretization.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.stencil.Slope;
import org.mfg.discretization.internal.terms.HamiltonianValues;
import org.mfg.discretization.internal.terms.Radial;

/** Of a Hamiltonian that sees only the sum of the squares of the slopes that the scheme keeps. */
final class RadialMotion implements Motion {
    private final Radial given;
    private final Units units;
    private final boolean shifted;

    /** The other name of the population's own density. */
    private final String ownName;

    /** The scale of that sum. */
    private final double q;

    RadialMotion(Radial given, Units units, String ownName) {
        this.ownName = ownName;
        this.given = given;
        this.units = units;
        shifted = given.isShifted();
        q = units.slope() * units.slope();
    }

    @Override
    public void evaluate(int slice, List<Slope> slopes, SliceWork w, boolean derivatives) {
        Arrays.fill(w.square, 0);
        for (int j = 0; j < w.slopes.length; j++) {
            Slope slope = slopes.get(j);
            if (shifted) {
                Arrays.fill(w.scratch, 0);
                given.addShift(slice, slope.axis(), w.crowd, w.scratch);
                Vectors.axpy(1 / units.slope(), w.scratch, w.slopes[j]);
                slope.clearClosed(w.slopes[j]);
            }
            keep(slope.upwind(), w.slopes[j], w.velocity[j]);
            Vectors.addProduct(w.velocity[j], w.velocity[j], w.square);
        }
        w.values.clear(q, derivatives);
        given.evaluate(slice, Vectors.times(q, w.square, w.square), w.crowd, w.values);
        Vectors.times(1 / units.scales().cost(), w.values.h(), w.h);
        Vectors.times(2 * q / units.scales().cost(), w.values.dq(), w.along);
        for (double[] velocity : w.velocity) {
            Vectors.multiply(w.along, velocity, velocity);
        }
    }

    private static void keep(double sign, double[] slope, double[] out) {
        double share = sign == 0 ? 1 : 0.5;
        for (int i = 0; i < out.length; i++) {
            out[i] = share * (slope[i] + sign * Math.abs(slope[i]));
        }
    }

    @Override
    public Response response(int slice, List<Slope> slopes, SliceWork w) {
        HamiltonianValues values = w.values;
        HamiltonianValues.InField own = values.others().remove(ownName);
        if (own != null) {
            Vectors.axpy(1, own.h(), values.dm());
            Vectors.axpy(1, own.dq(), values.dqm());
        }
        int n = w.m.length;
        double cost = units.scales().cost();
        double density = units.scales().density();
        double[][] stiffness = new double[w.slopes.length][n];
        Vectors.multiply(w.m, w.along, w.along);
        for (int j = 0; j < stiffness.length; j++) {
            whereActive(slopes.get(j).upwind(), w.slopes[j], w.along, stiffness[j]);
            slopes.get(j).clearClosed(stiffness[j]);
        }
        boolean congested = !Vectors.isZero(values.dm()) || !Vectors.isZero(values.dqm());
        Response response = new Response(
                w.keptVelocity(),
                stiffness,
                Vectors.isZero(values.dqq())
                        ? null
                        : field(n, i -> cost * ratio(w.m[i] * ratio(values.dqq()[i], values.dq()[i]), values.dq()[i])),
                List.of(),
                congested ? field(n, i -> 1 + density * w.m[i] * ratio(values.dqm()[i], values.dq()[i])) : null,
                congested ? Vectors.times(-density / cost, values.dm()) : null,
                new ArrayList<>());
        values.others()
                .forEach((name, in) -> response.inputs()
                        .add(new Input(
                                name,
                                Vectors.times(1 / cost, in.h()),
                                Stream.of(w.velocity)
                                        .map(velocity ->
                                                field(n, i -> w.m[i] * velocity[i] * ratio(in.dq()[i], values.dq()[i])))
                                        .toArray(double[][]::new))));
        for (int j = 0; j < stiffness.length && shifted; j++) {
            int moved = j;
            given.shiftDerivatives(slice, slopes.get(j).axis(), w.crowd)
                    .forEach((name, change) -> response.inputs()
                            .add(throughSlope(name, moved, Vectors.times(1 / units.slope(), change), response)));
        }
        return response;
    }

    /** Without {@code cross}, the stiffness is the chord's. */
    @Override
    public void lean(Response response, IntFunction<double[]> change, SliceWork w) {
        double[] cross = response.cross();
        if (cross == null) {
            return;
        }
        double[] changed = new double[cross.length];
        double[] square = new double[cross.length];
        for (int j = 0; j < w.slopes.length; j++) {
            double[] own = change.apply(j);
            for (int i = 0; i < cross.length; i++) {
                if (w.velocity[j][i] != 0) {
                    changed[i] += own[i] * own[i];
                    square[i] += w.slopes[j][i] * w.slopes[j][i];
                }
            }
        }
        for (int i = 0; i < cross.length; i++) {
            cross[i] *= cross[i] < 0 ? 1 - Motion.chordShare(Math.sqrt(changed[i]), Math.sqrt(square[i])) : 1;
        }
    }

    private static Input throughSlope(String name, int j, double[] change, Response response) {
        return new Input(
                name,
                field(change.length, i -> response.velocity()[j][i] * change[i]),
                IntStream.range(0, response.velocity().length)
                        .mapToObj(l -> field(change.length, i -> response.curvature(l, j, i) * change[i]))
                        .toArray(double[][]::new));
    }

    /** At a slope of exactly zero, the mean of the two one-sided derivatives: a flat u then still feels the density. */
    private static void whereActive(double upwind, double[] slope, double[] weight, double[] out) {
        for (int i = 0; i < out.length; i++) {
            double kept = upwind * slope[i];
            out[i] = kept < 0 ? 0 : kept > 0 || upwind == 0 ? weight[i] : weight[i] / 2;
        }
    }

    private static double ratio(double a, double b) {
        return b == 0 ? 0 : a / b;
    }

    private static double[] field(int n, IntToDoubleFunction entry) {
        double[] field = new double[n];
        Arrays.setAll(field, entry);
        return field;
    }
}
