package org.mfg.experiments.internal.paper;

import java.util.List;

/** What is done with a case: its true game is solved, or its cost is recovered by one of the paper's optimizers. */
enum Method {
    REFERENCE("reference", "reference"),
    GRADIENT_DESCENT("gradient-descent", "gradient descent"),
    GAUSS_NEWTON("gauss-newton", "Gauss-Newton");

    static final List<Method> OPTIMIZERS = List.of(GRADIENT_DESCENT, GAUSS_NEWTON);

    final String id;
    final String label;

    Method(String id, String label) {
        this.id = id;
        this.label = label;
    }

    String setting() {
        return this == REFERENCE ? "inverse=null" : "inverse.optimizer.type=" + id;
    }
}
