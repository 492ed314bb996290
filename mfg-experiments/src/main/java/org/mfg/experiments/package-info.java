/** The mfg command. */
@NullMarked
package org.mfg.experiments;

import org.jspecify.annotations.NullMarked;
