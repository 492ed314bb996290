/** The interfaces at which systems, solvers, optimizers and plugins meet, and their value types. */
@NullMarked
package org.mfg.core;

import org.jspecify.annotations.NullMarked;
