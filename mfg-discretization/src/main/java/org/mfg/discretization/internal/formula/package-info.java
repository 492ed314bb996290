/** Formulas: how they are read, evaluated, differentiated and solved. Not an API. */
@NullMarked
package org.mfg.discretization.internal.formula;

import org.jspecify.annotations.NullMarked;
