/** Runs a case for every combination of some values, and gathers the results. Not an API. */
@NullMarked
package org.mfg.experiments.internal.sweep;

import org.jspecify.annotations.NullMarked;
