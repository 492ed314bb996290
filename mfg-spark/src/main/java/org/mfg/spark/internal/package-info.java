/**
 * A sweep's way to Spark's executors and back. Spark's own class loader runs {@code Isolation}, {@code RunTask} and
 * {@code Folders}, so they may use nothing of mfg's. Not an API.
 */
@NullMarked
package org.mfg.spark.internal;

import org.jspecify.annotations.NullMarked;
