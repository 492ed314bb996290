/** Self-contained pages with plots, and the report of one run. */
@NullMarked
package org.mfg.experiments.internal.report;

import org.jspecify.annotations.NullMarked;
