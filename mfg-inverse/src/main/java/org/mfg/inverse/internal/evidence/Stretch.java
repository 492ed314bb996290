package org.mfg.inverse.internal.evidence;

/**
 * A side on which an unknown may lie further off than the objective's curvature says.
 *
 * @param sign 1 for above, and -1 for below
 * @param factor on the standard error on that side
 * @param along how far each raw variable moves out there, for a unit of this unknown
 */
record Stretch(int index, int sign, double factor, double[] along) {
    /** What it adds to the move of a raw variable, when the unknowns make these. */
    double added(int variable, double[] moves) {
        return sign * moves[index] > 0 ? (factor - 1) * moves[index] * along[variable] : 0;
    }
}
