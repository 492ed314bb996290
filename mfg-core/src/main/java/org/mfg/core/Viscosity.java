package org.mfg.core;

/** A {@linkplain DiscreteMfgSystem#capability capability}: smoother neighbours of a game, for continuation. */
public interface Viscosity {
    /** The same game with {@code extra >= 0}, in length squared over time, added to its viscosity. Under a {@link GeneralHamiltonian} each axis gets it in proportion to the square of its cells' width. */
    DiscreteMfgSystem increasedBy(double extra);
}
