/** Numerics that the built-in modules share. Not an API. */
@NullMarked
package org.mfg.core.internal;

import org.jspecify.annotations.NullMarked;
