/** Measurements of speed. They run from the repository's root, and are no part of the product. */
@NullMarked
package org.mfg.benchmarks;

import org.jspecify.annotations.NullMarked;
