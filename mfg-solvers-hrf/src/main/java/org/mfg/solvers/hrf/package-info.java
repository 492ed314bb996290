/** The Hessian Riemannian flow. */
@NullMarked
package org.mfg.solvers.hrf;

import org.jspecify.annotations.NullMarked;
