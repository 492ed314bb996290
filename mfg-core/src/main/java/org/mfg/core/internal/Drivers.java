package org.mfg.core.internal;

import java.util.Set;

/** A capability of dimensionless games: the indices of the scalars that a best response takes as given. It finds the others itself. */
public record Drivers(Set<Integer> scalars) {}
