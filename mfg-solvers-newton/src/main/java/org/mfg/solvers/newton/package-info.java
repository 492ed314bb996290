/** Damped Newton. */
@NullMarked
package org.mfg.solvers.newton;

import org.jspecify.annotations.NullMarked;
