package org.mfg.discretization.internal.stencil;

import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Stream;
import org.mfg.core.Coupling;
import org.mfg.core.internal.Vectors;

/**
 * The generator {@code L u = sum over axes of nu u''}, in which an agent crosses a face at the rate of its own node.
 *
 * @param viscosity for each axis a field, or one number if it is the same everywhere
 */
public record Diffusion(Stencil stencil, double[][] viscosity) {
    public static Diffusion uniform(Stencil stencil, double viscosity) {
        return new Diffusion(
                stencil,
                Collections.nCopies(stencil.grid().dimension(), new double[] {viscosity})
                        .toArray(double[][]::new));
    }

    /** {@code out += sign L field}, or the same with the transpose; {@code room} has three fields. */
    public void add(double sign, boolean transposed, double[] field, double[] out, double[][] room) {
        for (int a = 0; a < viscosity.length; a++) {
            double[] nu = viscosity[a];
            if (nu.length == 1 && nu[0] != 0) {
                stencil.addCurvature(a, sign * nu[0], field, out, room[0], room[1]);
            } else if (nu.length > 1 && transposed) {
                Vectors.multiply(nu, field, room[2]);
                stencil.addCurvature(a, sign, room[2], out, room[0], room[1]);
            } else if (nu.length > 1) {
                Arrays.fill(room[2], 0);
                stencil.addCurvature(a, sign, field, room[2], room[0], room[1]);
                Vectors.addProduct(nu, room[2], out);
            }
        }
    }

    /** Whether each axis has one viscosity. */
    public boolean isUniform() {
        for (double[] nu : viscosity) {
            if (nu.length > 1) {
                return false;
            }
        }
        return true;
    }

    /** Of crossing an open face along an axis. */
    public double rate(int node, int axis) {
        return viscosity[axis][viscosity[axis].length == 1 ? 0 : node] * stencil.inverseSquare(axis);
    }

    /** The entries of {@code diagonal - L}. */
    public void entries(double diagonal, Coupling.Entries sink) {
        int faces = largest() > 0 ? 2 * viscosity.length : 0;
        for (int i = 0; i < stencil.grid().size() && (faces > 0 || diagonal != 0); i++) {
            double sum = diagonal;
            for (int face = 0; face < faces; face++) {
                int j = stencil.across(i, face);
                double weight = rate(i, face / 2);
                if (j != i && weight != 0) {
                    sink.add(i, j, -weight);
                    sum += weight;
                }
            }
            sink.add(i, i, sum);
        }
    }

    /** For each axis. */
    public double[] means() {
        return Stream.of(viscosity).mapToDouble(Vectors::mean).toArray();
    }

    public double largest() {
        return Stream.of(viscosity).mapToDouble(Vectors::maxAbs).max().orElseThrow();
    }

    public double least() {
        return Stream.of(viscosity).mapToDouble(Vectors::min).min().orElseThrow();
    }
}
