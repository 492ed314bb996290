/** Users' tables and arrays, and safe writing. */
@NullMarked
package org.mfg.experiments.internal.files;

import org.jspecify.annotations.NullMarked;
