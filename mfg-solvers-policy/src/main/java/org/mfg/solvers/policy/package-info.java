/** Policy iteration. */
@NullMarked
package org.mfg.solvers.policy;

import org.jspecify.annotations.NullMarked;
