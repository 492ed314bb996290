/** From a case file to a game and an inverse problem. */
@NullMarked
package org.mfg.experiments.internal.cases;

import org.jspecify.annotations.NullMarked;
