/** An example plugin: a solver and a coupling. */
@NullMarked
package org.example.mfg;

import org.jspecify.annotations.NullMarked;
