/** YAML and JSON, with places for errors and shapes for schemas. */
@NullMarked
package org.mfg.experiments.internal.yaml;

import org.jspecify.annotations.NullMarked;
