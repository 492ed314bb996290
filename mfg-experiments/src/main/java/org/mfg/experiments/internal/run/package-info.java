/** One run and its folder. */
@NullMarked
package org.mfg.experiments.internal.run;

import org.jspecify.annotations.NullMarked;
