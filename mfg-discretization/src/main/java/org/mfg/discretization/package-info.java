/** Builds the finite-difference system of a game. */
@NullMarked
package org.mfg.discretization;

import org.jspecify.annotations.NullMarked;
