/** Recovers a cost, and parameters, from measurements. */
@NullMarked
package org.mfg.inverse;

import org.jspecify.annotations.NullMarked;
