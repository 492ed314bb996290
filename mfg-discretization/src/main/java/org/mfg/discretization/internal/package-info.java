/** Stencils, Jacobians and their linear solves. Not an API. */
@NullMarked
package org.mfg.discretization.internal;

import org.jspecify.annotations.NullMarked;
