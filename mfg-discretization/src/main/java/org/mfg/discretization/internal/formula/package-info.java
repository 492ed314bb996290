/** Formulas and their derivatives at chosen nodes. Not an API. */
@NullMarked
package org.mfg.discretization.internal.formula;

import org.jspecify.annotations.NullMarked;
