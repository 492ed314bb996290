package org.mfg.discretization.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Coupling;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.BandedLu;
import org.mfg.discretization.internal.algebra.SliceMatrix;
import org.mfg.discretization.internal.jacobian.SliceJacobian;
import org.mfg.discretization.internal.stencil.Adjacency;

/**
 * The Markov chain of a frozen policy on one slice, over some populations that switch into one another: the matrix K,
 * or the transpose of K without its discount. Vectors hold those populations' fields end to end.
 */
final class Chain {
    private final List<SliceMatrix> own;

    /** At {@code [row][column]}: the rates that link two populations, with their sign reversed. */
    private final double[][][] rates;

    private final int n;
    private @Nullable BandedLu factors;

    /** {@code diagonal} adds entries to the matrix of a member, by its place among them. */
    Chain(
            List<SliceJacobian> slices,
            int[] members,
            Adjacency places,
            boolean forward,
            ObjIntConsumer<Coupling.Entries> diagonal) {
        n = places.split().length;
        own = IntStream.range(0, members.length)
                .mapToObj(i -> {
                    SliceMatrix matrix = SliceMatrix.of(places, sink -> {
                        if (forward) {
                            slices.get(i).policyEntries(sink);
                        } else {
                            slices.get(i).hjbEntries(false, sink);
                        }
                        diagonal.accept(sink, i);
                    });
                    return forward ? matrix.transposed() : matrix;
                })
                .toList();
        rates = new double[members.length][members.length][];
        for (int i = 0; i < members.length; i++) {
            for (int j = 0; j < members.length; j++) {
                rates[i][j] = slices.get(forward ? j : i).terrain().switches()[members[forward ? i : j]];
            }
        }
    }

    int members() {
        return own.size();
    }

    /** Its LU on a line, in an order that puts a node's members side by side. */
    BandedLu banded(int[] order) {
        if (factors == null) {
            factors = new BandedLu(own.size(), order);
            entries(factors);
            factors.factor();
        }
        return factors;
    }

    void apply(double[] x, double[] out) {
        eachMember(null, x, out, (i, linked) -> {
            double[] product = new double[n];
            own.get(i).apply(Arrays.copyOfRange(x, i * n, (i + 1) * n), product);
            Vectors.axpy(-1, linked, product);
            return product;
        });
    }

    /** Each population's incomplete factors in turn. */
    void precondition(double[] rhs, double[] out) {
        Arrays.fill(out, 0);
        eachMember(rhs, out, out, (i, linked) -> {
            own.get(i).precondition(linked, linked);
            return linked;
        });
    }

    /** Gauss-Seidel sweeps, which in a monotone chain only add positive terms. */
    void relax(double[] rhs, double[] x) {
        eachMember(rhs, x, x, (i, linked) -> {
            double[] part = Arrays.copyOfRange(x, i * n, (i + 1) * n);
            own.get(i).relax(linked, part);
            return part;
        });
    }

    /** Stores what {@code step} makes of each member's part of {@code rhs} plus what the others in x bring it. */
    private void eachMember(
            double @Nullable [] rhs, double[] x, double[] out, BiFunction<Integer, double[], double[]> step) {
        for (int i = 0; i < own.size(); i++) {
            double[] linked = rhs == null ? new double[n] : Arrays.copyOfRange(rhs, i * n, (i + 1) * n);
            for (int j = 0; j < own.size(); j++) {
                for (int node = 0; node < rates[i][j].length; node++) {
                    linked[node] += rates[i][j][node] * x[j * n + node];
                }
            }
            Vectors.store(step.apply(i, linked), out, i * n);
        }
    }

    boolean isMonotone() {
        return own.stream().allMatch(SliceMatrix::isMonotone);
    }

    /** The norm of the diagonal times x: the size of the terms that a product sums. */
    double size(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double term = own.get(i / n).diagonal(i % n) * x[i];
            sum += term * term;
        }
        return Math.sqrt(sum);
    }

    void entries(Coupling.Entries sink) {
        for (int i = 0; i < own.size(); i++) {
            int offset = i * n;
            own.get(i).entries((row, column, value) -> sink.add(offset + row, offset + column, value));
            for (int j = 0; j < own.size(); j++) {
                for (int node = 0; node < rates[i][j].length; node++) {
                    sink.add(offset + node, j * n + node, -rates[i][j][node]);
                }
            }
        }
    }
}
