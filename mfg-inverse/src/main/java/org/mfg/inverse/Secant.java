package org.mfg.inverse;

import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.internal.Vectors;

/** A step s between two iterates, the change y of the gradient along it, and their product. */
record Secant(double[] step, double[] change, double product) {

    static Secant between(LeastSquaresPoint from, LeastSquaresPoint to) {
        return of(Vectors.plus(to.position(), -1, from.position()), Vectors.plus(to.gradient(), -1, from.gradient()));
    }

    static Secant of(double[] step, double[] change) {
        return new Secant(step, change, Vectors.dot(step, change));
    }

    /** {@code s.y / y.y}. */
    double inverseCurvature() {
        return product / Vectors.dot(change, change);
    }
}
