package org.mfg.inverse.internal.evidence;

/**
 * A side on which an unknown may lie further off than the objective's curvature says.
 *
 * @param index of the unknown; one past the last stands for the mean of V
 * @param sign 1 for above, and -1 for below
 * @param deviation what the curvature says
 * @param error what holds on that side
 * @param along how far each raw variable moves out there, for a unit of this unknown
 */
record Stretch(int index, int sign, double deviation, double error, double[] along) {
    double factor() {
        return error / deviation;
    }

    /** What it adds to the move of a raw variable, when the unknowns and the mean of V make these. */
    double added(int variable, double[] moves) {
        return sign * moves[index] > 0 ? (factor() - 1) * moves[index] * along[variable] : 0;
    }
}
