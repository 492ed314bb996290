package org.mfg.discretization.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mfg.core.internal.BoxTransform;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;

/**
 * A convolution on a box that wraps round along every axis, by Hartley's transform. That turns the part of the kernel that is odd along
 * some axes into a product with the waves reflected in them.
 */
final class CyclicConvolution {
    /** A part of the kernel under this share of the largest is the rounding of zero. */
    private static final double NEGLIGIBLE = 1e-14;

    private final int[] shape;
    private final int size;
    private final int[] places;
    private final BoxTransform transform;
    private final List<Part> parts = new ArrayList<>();
    private final Pool<double[][]> scratch;

    /** {@code from} is the wave that each wave is reflected to; {@code sign} is the part's under transposition. */
    private record Part(double[] factors, int[] from, int sign) {}

    /** Of fields whose entries lie at these {@code places} of the box, which is empty elsewhere. */
    CyclicConvolution(int[] shape, double[] kernel, int[] places) {
        this.shape = shape;
        this.places = places;
        size = kernel.length;
        transform = new BoxTransform(shape, axis -> true);
        scratch = new Pool<>(() -> new double[2][size]);
        double[] waves = Vectors.times(Math.sqrt(size), kernel);
        transform.forward(waves, 1);
        for (int odd = 0; odd < 1 << shape.length; odd++) {
            double[] part = part(waves, odd);
            if (odd == 0 || Vectors.maxAbs(part) > NEGLIGIBLE * Vectors.maxAbs(waves)) {
                parts.add(new Part(part, reflection(odd), Integer.bitCount(odd) % 2 == 0 ? 1 : -1));
            }
        }
    }

    static int stride(int[] shape, int axis) {
        return IntStream.of(shape).skip(axis + 1L).reduce(1, (a, b) -> a * b);
    }

    /** The factors on the waves of the kernel's even part. */
    double[] even() {
        return parts.get(0).factors();
    }

    /** {@code odd} has a bit for each axis along which the part is odd. */
    private double[] part(double[] waves, int odd) {
        double[] part = waves;
        for (int a = 0; a < shape.length; a++) {
            int[] mirror = reflection(1 << a);
            int sign = (odd >> a & 1) == 1 ? -1 : 1;
            double[] whole = part;
            part = new double[size];
            Arrays.setAll(part, i -> (whole[i] + sign * whole[mirror[i]]) / 2);
        }
        return part;
    }

    private int[] reflection(int axes) {
        int[] to = new int[size];
        for (int a = 0; a < shape.length; a++) {
            int stride = stride(shape, a);
            for (int i = 0; i < size; i++) {
                int index = i / stride % shape[a];
                to[i] += stride * ((axes >> a & 1) == 1 ? (shape[a] - index) % shape[a] : index);
            }
        }
        return to;
    }

    /** {@code out += K field}, or the same with the transpose. */
    void add(double[] field, double[] out, boolean transposed) {
        double[][] room = scratch.take();
        double[] waves = room[0];
        double[] sum = room[1];
        Arrays.fill(waves, 0);
        for (int i = 0; i < places.length; i++) {
            waves[places[i]] = field[i];
        }
        transform.forward(waves, 1);
        Vectors.multiply(even(), waves, sum);
        for (Part part : parts.subList(1, parts.size())) {
            int sign = transposed ? part.sign() : 1;
            for (int i = 0; i < size; i++) {
                sum[i] += sign * part.factors()[i] * waves[part.from()[i]];
            }
        }
        transform.inverse(sum, 1);
        for (int i = 0; i < places.length; i++) {
            out[i] += sum[places[i]];
        }
        scratch.give(room);
    }
}
