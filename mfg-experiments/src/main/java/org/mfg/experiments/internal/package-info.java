/** What all commands share. Not an API. */
@NullMarked
package org.mfg.experiments.internal;

import org.jspecify.annotations.NullMarked;
