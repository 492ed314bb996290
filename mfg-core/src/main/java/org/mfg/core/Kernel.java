package org.mfg.core;

/** The shape of a prior's covariance: a positive definite function of distance that decays to zero. */
@FunctionalInterface
public interface Kernel {
    /** The correlation of two points {@code distance >= 0} length scales apart; 1 at distance 0. */
    double correlation(double distance);
}
