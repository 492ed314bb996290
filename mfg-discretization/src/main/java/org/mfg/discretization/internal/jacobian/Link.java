package org.mfg.discretization.internal.jacobian;

import java.util.Arrays;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.Motion;
import org.mfg.discretization.internal.equations.SliceWork;
import org.mfg.discretization.internal.stencil.Slope;

/** Entries of a {@link Jacobian} beyond its populations' own, in the rows of one of its {@link Blocks} and the columns of one. */
interface Link {
    int rows();

    int columns();

    /** Adds its product to {@code out}, or that of its mirrored transpose; both are vectors of the whole game. */
    void add(double[] in, double[] out, boolean mirrored);

    /** Those that are sparse. */
    void entries(Coupling.Entries sink);

    /** A coupling of one population to the density of another, on one slice. */
    record Coupled(
            int rows, int columns, Layout layout, int slice, Coupling.Derivative derivative, Pool<SliceWork> work)
            implements Link {
        @Override
        public void add(double[] in, double[] out, boolean mirrored) {
            int to = layout.start(mirrored ? columns : rows, slice);
            SliceWork w = work.take();
            Vectors.load(in, layout.start(mirrored ? rows : columns, slice), w.m);
            Vectors.load(out, to, w.r);
            if (mirrored) {
                derivative.addTransposedProduct(w.m, w.r);
            } else {
                derivative.addProduct(w.m, w.r);
            }
            Vectors.store(w.r, out, to);
            work.give(w);
        }

        @Override
        public void entries(Coupling.Entries sink) {
            derivative.entries(
                    (i, j, value) -> sink.add(layout.start(rows, slice) + i, layout.start(columns, slice) + j, value));
        }
    }

    /** What the density of a population does to agents through their Hamiltonian, on one slice. */
    record Steered(int rows, int columns, Equations equations, int slice, Motion.Input input, double scale)
            implements Link {
        @Override
        public void add(double[] in, double[] out, boolean mirrored) {
            Layout layout = equations.layout();
            int density = layout.start(columns, slice);
            int hjb = layout.start(rows, slice);
            int flow = layout.size() + hjb;
            equations.onSlice(slice, (k, w) -> {
                if (mirrored) {
                    Vectors.load(in, flow, w.u);
                    Vectors.multiply(input.h(), Vectors.load(in, hjb, w.m), w.r);
                    for (int face = 0; face < input.flux().length; face++) {
                        slope(face).apply(w.u, w.flux, w.scratch);
                        Vectors.addProduct(input.flux()[face], w.flux, w.r);
                    }
                    add(-scale, out, density, w);
                } else {
                    Vectors.multiply(input.h(), Vectors.load(in, density, w.m), w.r);
                    add(-scale, out, hjb, w);
                    Arrays.fill(w.r, 0);
                    for (int face = 0; face < input.flux().length; face++) {
                        Vectors.multiply(input.flux()[face], w.m, w.flux);
                        slope(face).addTransposed(w.flux, w.r, w.scratch, w.moreScratch);
                    }
                    add(scale, out, flow, w);
                }
            });
        }

        /** Adds a multiple of {@code w.r} to the field that begins at {@code start}. */
        private static void add(double factor, double[] out, int start, SliceWork w) {
            Vectors.axpy(factor, w.r, Vectors.load(out, start, w.s));
            Vectors.store(w.s, out, start);
        }

        private Slope slope(int face) {
            return equations.terrain(rows, slice).slopes().get(face);
        }

        @Override
        public void entries(Coupling.Entries sink) {
            Layout layout = equations.layout();
            int density = layout.start(columns, slice);
            int hjb = layout.start(rows, slice);
            Coupling.Entries scaled = (i, j, value) -> {
                if (value != 0) {
                    sink.add(i, density + j, scale * value);
                }
            };
            for (int i = 0; i < input.h().length; i++) {
                scaled.add(hjb + i, i, -input.h()[i]);
            }
            for (int face = 0; face < input.flux().length; face++) {
                slope(face).entries(input.flux()[face], (i, j, value) -> scaled.add(layout.size() + hjb + j, i, value));
            }
        }
    }

    /** A factor times some values, as a scalar's column in the rows of the field that begins at {@code from} or, if {@code isRow}, the other way round. */
    record Border(
            int rows,
            int columns,
            int scalar,
            int from,
            double factor,
            double[] values,
            boolean isRow,
            boolean inSecondBlock)
            implements Link {
        @Override
        public void add(double[] in, double[] out, boolean mirrored) {
            double weight = mirrored && inSecondBlock ? -factor : factor;
            if (isRow == mirrored) {
                double share = weight * in[scalar];
                for (int i = 0; i < values.length; i++) {
                    out[from + i] += share * values[i];
                }
            } else {
                double sum = 0;
                for (int i = 0; i < values.length; i++) {
                    sum += values[i] * in[from + i];
                }
                out[scalar] += weight * sum;
            }
        }

        @Override
        public void entries(Coupling.Entries sink) {
            for (int i = 0; i < values.length; i++) {
                sink.add(isRow ? scalar : from + i, isRow ? from + i : scalar, factor * values[i]);
            }
        }
    }
}
