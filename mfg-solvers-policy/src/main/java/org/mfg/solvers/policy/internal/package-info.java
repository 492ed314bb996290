/** The plugin that offers this solver by name. Not an API. */
@NullMarked
package org.mfg.solvers.policy.internal;

import org.jspecify.annotations.NullMarked;
