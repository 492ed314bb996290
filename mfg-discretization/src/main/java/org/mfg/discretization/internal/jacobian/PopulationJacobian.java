package org.mfg.discretization.internal.jacobian;

import java.util.Arrays;
import java.util.List;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.SliceWork;

/** The part of a {@link Jacobian} that links one population to itself, over all slices. */
public record PopulationJacobian(
        Equations equations, int population, List<SliceJacobian> slices, double shift, double valueShift) {
    /** Of this population alone. */
    public Layout layout() {
        return equations.layout().plain();
    }

    /** Whether it has a lambda to itself, which then counts as part of it. */
    public boolean hasLambda() {
        return Blocks.ownsLambda(equations, population);
    }

    /** Whether it equals its mirrored transpose, as far as its couplings are symmetric. */
    public boolean isAdjoint() {
        return slices.stream().allMatch(SliceJacobian::isAdjoint);
    }

    /** Sets its rows of {@code out}; both are vectors of the whole game. */
    void apply(double[] in, double[] out, boolean mirrored) {
        Layout whole = equations.layout();
        int size = whole.size();
        equations.forEachSlice((k, w) -> {
            int start = whole.start(population, k);
            load(k, in, start, size + start, w);
            slices.get(k).addProduct(mirrored, w);
            Vectors.store(w.r, out, start);
            Vectors.store(w.s, out, size + start);
        });
    }

    /** Loads the slice whose m and u begin at these places, and starts r and s with the shift and the steps in time. */
    private void load(int k, double[] in, int m, int u, SliceWork w) {
        double rate = equations.rate();
        double[] density = slices.get(k).density();

        Vectors.load(in, m, w.m);
        Vectors.load(in, u, w.u);
        if (k + 1 < slices.size()) {
            Vectors.load(in, u + w.u.length, w.r);
        } else {
            Arrays.fill(w.r, 0);
        }
        if (k > 0) {
            Vectors.load(in, m - w.m.length, w.s);
        } else {
            Arrays.fill(w.s, 0);
        }
        Vectors.difference(rate, w.r, w.u, w.r);
        Vectors.difference(rate, w.m, w.s, w.s);
        if (shift != 0) {
            addQuotient(shift, w.m, density, w.r);
        }
        if (valueShift != 0) {
            slices.get(k).addValueShift(valueShift, w);
        }
    }

    private static void addQuotient(double factor, double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += factor * a[i] / b[i];
        }
    }

    void entries(Coupling.Entries sink) {
        Layout whole = equations.layout();
        int n = whole.grid().size();
        for (int k = 0; k < slices.size(); k++) {
            int m = whole.start(population, k);
            int u = whole.size() + m;
            SliceJacobian slice = slices.get(k);
            slice.densityEntries(shift, (i, j, value) -> sink.add(m + i, m + j, value));
            slice.hjbEntries(false, (i, j, value) -> sink.add(m + i, u + j, -value));
            slice.hjbEntries(true, (i, j, value) -> sink.add(u + j, m + i, value));
            slice.stiffnessEntries((i, j, value) -> sink.add(u + i, u + j, value));
            for (int i = 0; i < n; i++) {
                sink.add(u + i, u + i, valueShift * slice.valueMetric()[i]);
                if (k > 0) {
                    sink.add(m - n + i, u + i, equations.rate());
                    sink.add(u + i, m - n + i, -equations.rate());
                }
            }
        }
    }
}
