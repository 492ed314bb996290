package org.mfg.discretization.internal.jacobian;

import org.mfg.core.Coupling;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.SliceWork;
import org.mfg.discretization.internal.terms.Diagonal;

/**
 * A coupling's derivative in the user's units, in pure numbers. A plugin need not expect two threads on one slice, so
 * they take turns.
 */
record Scaled(Coupling.Derivative given, double factor, double length, Pool<SliceWork> work)
        implements Coupling.Derivative {
    static Coupling.Derivative of(Coupling.Derivative given, double factor, Equations equations) {
        // Scaled once, the commonest term costs nothing more in each product.
        return given instanceof Diagonal local
                ? new Diagonal(Vectors.times(factor, local.slope(), local.slope()))
                : new Scaled(given, factor, equations.units().ruler().length(), equations.work());
    }

    @Override
    public synchronized void addProduct(double[] change, double[] out) {
        SliceWork w = work.take();
        given.addProduct(Vectors.times(factor, change, w.scratch), out);
        work.give(w);
    }

    @Override
    public synchronized void addTransposedProduct(double[] weights, double[] out) {
        SliceWork w = work.take();
        given.addTransposedProduct(Vectors.times(factor, weights, w.scratch), out);
        work.give(w);
    }

    @Override
    public synchronized void entries(Coupling.Entries sink) {
        given.entries((row, column, value) -> sink.add(row, column, factor * value));
    }

    @Override
    public synchronized double symbol(double eigenvalue) {
        return factor * given.symbol(eigenvalue / (length * length));
    }
}
