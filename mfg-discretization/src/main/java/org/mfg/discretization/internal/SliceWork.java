package org.mfg.discretization.internal;

/** One thread's fields for the slice at hand. Copies of the slice let every loop run from index 0, and vectorize. */
final class SliceWork {
    final double[] m;
    final double[] u;
    final double[] r;
    final double[] s;
    final double[] along;
    final double[] flux;
    final double[] square;
    final double[] scratch;
    final double[] moreScratch;

    /** One field a slope. */
    final double[][] slopes;

    final HamiltonianValues values;

    SliceWork(Stencil stencil) {
        int n = stencil.grid().size();
        m = new double[n];
        u = new double[n];
        r = new double[n];
        s = new double[n];
        along = new double[n];
        flux = new double[n];
        square = new double[n];
        scratch = new double[n];
        moreScratch = new double[n];
        slopes = new double[stencil.slopes().size()][n];
        values = new HamiltonianValues(n);
    }

    /** Copies the field that starts at {@code offset} into {@code room}, and returns that. */
    static double[] load(double[] all, int offset, double[] room) {
        System.arraycopy(all, offset, room, 0, room.length);
        return room;
    }

    static void store(double[] field, double[] all, int offset) {
        System.arraycopy(field, 0, all, offset, field.length);
    }
}
