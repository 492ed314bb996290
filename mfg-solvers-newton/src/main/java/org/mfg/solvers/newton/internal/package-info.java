/** The plugin that offers this solver by name. Not an API. */
@NullMarked
package org.mfg.solvers.newton.internal;

import org.jspecify.annotations.NullMarked;
