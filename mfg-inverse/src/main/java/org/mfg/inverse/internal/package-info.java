/** The reduced objective, the evidence and the posterior. Not an API. */
@NullMarked
package org.mfg.inverse.internal;

import org.jspecify.annotations.NullMarked;
