package org.mfg.core.internal;

/**
 * A capability: what a game's terms are like, however its case spells them. Each holds if it does for some population.
 *
 * @param coupled whether a density acts on anyone otherwise than through an aggregate
 * @param controlled whether the Hamiltonian treats each axis by itself, so that they may be in unlike units
 */
public record Traits(boolean coupled, boolean viscous, boolean discounted, boolean controlled) {}
