/** The commands and their flags. */
@NullMarked
package org.mfg.experiments.internal.cli;

import org.jspecify.annotations.NullMarked;
