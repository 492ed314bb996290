package org.mfg.discretization;

/** How {@code |P + Du|^2} is formed from differences. */
public enum Scheme {
    /** Upwind: the sum over axes of {@code min(P + D+ u, 0)^2 + max(P + D- u, 0)^2}. Monotone, of first order. */
    GODUNOV,
    /** The sum over axes of {@code (P + (D+ + D-) u / 2)^2}. Of second order, for smooth solutions. */
    CENTERED
}
