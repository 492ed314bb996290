package org.mfg.core;

/**
 * Minimizes a least-squares objective. An implementation keeps nothing between calls, and usually hands its search
 * direction to {@link DescentLoop}.
 */
@FunctionalInterface
public interface InverseOptimizer {
    /** Descends from {@code start}. The result's point is {@code start} or one reached from it by moves. */
    OptimizerResult minimize(LeastSquaresPoint start, Control control);
}
