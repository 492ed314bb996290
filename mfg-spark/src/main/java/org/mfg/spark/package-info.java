/** Runs {@code mfg sweep} on Apache Spark. */
@NullMarked
package org.mfg.spark;

import org.jspecify.annotations.NullMarked;
