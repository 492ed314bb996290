/** The tests of mfg check. */
@NullMarked
package org.mfg.experiments.internal.check;

import org.jspecify.annotations.NullMarked;
