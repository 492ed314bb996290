/** The experiments of Yan, Yang and Zhang, rerun and set beside what they printed. */
@NullMarked
package org.mfg.experiments.internal.paper;

import org.jspecify.annotations.NullMarked;
